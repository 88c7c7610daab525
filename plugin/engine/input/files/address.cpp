#include "engine/input/files/address.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <memory>

#include "engine/base/text.h"
#include "engine/base/unicode.h"

namespace stationlayout::engine {
namespace {

std::string bytesOf(const std::string& path, std::size_t length, bool fromEnd) {
  // Asking a server for the ends of its answer would fetch it again.
  static const Pattern remote(R"(^(/vsicurl|\w{2,}:))");
  if (remote.isIn(path)) return {};
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "rb"),
                                                           VSIFCloseL);
  if (!file) return {};
  if (fromEnd && VSIFSeekL(file.get(), 0, SEEK_END) == 0) {
    const vsi_l_offset size = VSIFTellL(file.get());
    if (VSIFSeekL(file.get(), size > length ? size - length : 0, SEEK_SET) != 0) return {};
  }
  std::string bytes(length, '\0');
  bytes.resize(VSIFReadL(bytes.data(), 1, length, file.get()));
  return bytes;
}

}  // namespace

Address::Address(const std::string& text)
    : path(text.substr(0, text.find('|'))), otherOptions(text.substr(path.size())) {
  // A subset may itself hold a "|", so it runs to the next known option.
  static const Pattern option(
      R"((?s)^\|(?:(subset)=(.*?)(?=\|layer(?:name|id)=|$)|(layername|layerid)=([^|]*)))");
  for (Words found; !(found = option.find(otherOptions)).empty();) {
    const std::string name = found[1] + found[3];
    (name == "subset" ? subset : name == "layerid" ? layerId : layerName) = found[2] + found[4];
    otherOptions.erase(0, found[0].size());
  }
}

std::string Address::file() const {
  static const Pattern inArchive(
      R"((?i)^/vsi(?:zip|tar|gzip)/(.*?\.(?:zip|tar\.gz|tgz|tar|gz))(?:/.*)?$)");
  return inArchive.replaced(path, "$1");
}

std::string withoutPassword(const std::string& address) {
  static const Pattern inUrl(
      R"((?i)(://|%3A%2F%2F)[^/@\s]*?(:|%3A)(?!\d+/)[^\s'"]*(@|%40)(?=[\w\[]))");
  static const Pattern inOracle(R"((?i)^(OCI:|ODBC:)[^/@]*/[^@]*@)");
  static const Pattern asOption(
      R"((?i)(?:\b|(?<=%20|%26|_))(password|passwd|pwd|token|api_?key|secret)\s*(=|%3D)\s*)"
      R"(('(\\.|[^'\\])*'|"(\\.|[^"\\])*"|\{[^}]*\}|(\\.|[^\s;&|'])*)\s*)");
  return asOption.replaced(inOracle.replaced(inUrl.replaced(address, "$1"), "$1"), "");
}

bool exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatL(path.c_str(), &status) == 0;
}

bool isFolder(const std::string& path) {
  VSIStatBufL status;
  return VSIStatL(path.c_str(), &status) == 0 && VSI_ISDIR(status.st_mode);
}

std::string endingOf(std::string_view path) {
  const std::string_view name = path.substr(path.find_last_of("/\\") + 1);
  const std::size_t dot = name.rfind('.');
  return dot == name.npos || dot == 0 ? "" : lowerCase(name.substr(dot));
}

std::string sibling(const std::string& path, const char* ending) {
  const std::string stem = path.substr(0, path.size() - endingOf(path).size());
  for (const std::string& name : {stem + ending, stem + CPLString(ending).toupper()}) {
    if (exists(name)) return name;
  }
  return {};
}

std::string startOf(const std::string& path, std::size_t length) {
  return bytesOf(path, length, false);
}

std::string endOf(const std::string& path, std::size_t length) {
  return bytesOf(path, length, true);
}

}  // namespace stationlayout::engine
