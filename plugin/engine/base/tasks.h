// Parallel loops that honour a `Control`.
#pragma once

#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "stationlayout/control.h"

namespace stationlayout::engine {

/// Throws `Cancelled` if the caller has asked for it.
void throwIfCancelled(const Control& control);

class Tasks {
 public:
  Tasks() = default;
  explicit Tasks(Control control) : control_(std::move(control)) {}

  void checkpoint() const { throwIfCancelled(control_); }

  /// The same for a serial loop of cheap steps: it looks only once in a while.
  void checkpoint(std::size_t step) const {
    if (step % 4096 == 0) checkpoint();
  }

  void report(double fraction) const;

  /// Calls `body` for each index below `count`, with a checkpoint before every `batch` of them.
  void forEach(std::size_t count, std::size_t batch,
               const std::function<void(std::size_t)>& body) const;

  /// What `body(index, results)` appends, in the order of the indices whatever the threads.
  template <class T, class Body>
  std::vector<T> collect(std::size_t count, std::size_t batch, const Body& body) const {
    std::vector<std::vector<T>> batches((count + batch - 1) / batch);
    forEach(count, batch, [&](std::size_t index) { body(index, batches[index / batch]); });
    std::size_t total = 0;
    for (const std::vector<T>& results : batches) total += results.size();
    std::vector<T> all;
    all.reserve(total);
    for (std::vector<T>& results : batches) {
      all.insert(all.end(), std::make_move_iterator(results.begin()),
                 std::make_move_iterator(results.end()));
      results = std::vector<T>();
    }
    return all;
  }

 private:
  Control control_;
};

}  // namespace stationlayout::engine
