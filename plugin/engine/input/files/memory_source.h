// Features that a reader has gathered, each with whichever attributes it has.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/input/source.h"

namespace stationlayout::engine {

class MemorySource : public Source {
 public:
  using Cells = std::vector<std::pair<Column, Value>>;

  explicit MemorySource(const std::string& name);

  /// Features get the ids 1, 2 and so on. A column that is given with two types holds text.
  void add(std::vector<unsigned char> wkb, const Cells& cells = {});

 private:
  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override;

  std::map<std::string, std::size_t> indexes_;
  std::vector<std::pair<std::vector<unsigned char>, Values>> features_;
};

}  // namespace stationlayout::engine
