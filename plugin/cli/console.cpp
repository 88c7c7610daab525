#include "cli/console.h"

#include <fmt/format.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include "cli/description.h"

namespace stationlayout::cli {
namespace {

std::atomic<bool> interrupted = false;

extern "C" void interrupt(int signal) {
  interrupted = true;
  std::signal(signal, SIG_DFL);
}

}  // namespace

Console::Console(bool asEvents)
    : asEvents_(asEvents), hasBar_(!asEvents && isatty(fileno(stderr)) != 0) {
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
#ifdef SIGXFSZ
  // A limit on the size of files should be an error like a full disk, which leaves no part behind.
  std::signal(SIGXFSZ, SIG_IGN);
#endif
}

Console::~Console() { clearLine(); }

bool Console::wasInterrupted() { return interrupted; }

Request Console::poll() { return interrupted ? Request::cancel : Request::proceed; }

void Console::inform(const std::string& message) {
  information_.push_back(message);
  say("info", "", message);
}

void Console::showWarning(const std::string& message) {
  say("warning", engine::tr("Warning: "), message);
}

void Console::fail(const std::string& message) {
  hasBar_ = false;
  say("error", engine::tr("Error: "), message);
}

void Console::showStep(const std::string& text) {
  status_ = step_ = text;
  if (asEvents_) std::cerr << eventOf("step", text);
}

void Console::showBestCount(int stations) {
  status_ = engine::tr("%1: %2 so far", step_, stations);
}

void Console::showProgress(double percent) {
  const int whole = static_cast<int>(percent);
  if (asEvents_ && whole != percent_) std::cerr << eventOf("progress", whole);
  percent_ = whole;
  drawBar();
}

void Console::say(const char* event, const std::string& prefix, const std::string& message) {
  clearLine();
  // A name in a user's file must not steer their terminal.
  std::cerr << (asEvents_ ? eventOf(event, message) : prefix + engine::printable(message) + '\n');
}

void Console::drawBar() {
  constexpr int kWidth = 20;
  if (!hasBar_) return;
  const std::string line = fmt::format("{:3}% [{:<{}}] {}", percent_,
                                       std::string(percent_ * kWidth / 100, '#'), kWidth, status_);
  if (line == drawn_) return;
  std::cerr << fmt::format("\r{:<{}}", line, drawn_.size());
  drawn_ = line;
}

void Console::clearLine() {
  if (!drawn_.empty()) std::cerr << fmt::format("\r{:{}}\r", "", drawn_.size());
  drawn_.clear();
}

}  // namespace stationlayout::cli
