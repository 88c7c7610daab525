// What the program says on standard error while it runs, and Ctrl-C.
#pragma once

#include <string>

#include "engine/base/monitor.h"

namespace stationlayout::cli {

/// Lines of text and, on a terminal, a progress bar below them. SIGINT and SIGTERM cancel the run;
/// a second one ends the program at once.
class Console : public engine::Monitor {
 public:
  /// With `asEvents`, each message is a line of JSON, for another program to read.
  explicit Console(bool asEvents);
  ~Console() override;

  void inform(const std::string& message) override;
  void fail(const std::string& message);
  /// Takes the progress bar away.
  void clearLine();

  const engine::Words& information() const { return information_; }
  static bool wasInterrupted();

 private:
  Request poll() override;
  void showStep(const std::string& text) override;
  void showProgress(double percent) override;
  void showBestCount(int stations) override;
  void showWarning(const std::string& message) override;

  void say(const char* event, const std::string& prefix, const std::string& message);
  void drawBar();

  bool asEvents_;
  bool hasBar_;
  std::string step_;
  std::string status_;
  std::string drawn_;
  int percent_ = -1;
  engine::Words information_;
};

}  // namespace stationlayout::cli
