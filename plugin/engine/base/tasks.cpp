#include "engine/base/tasks.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace stationlayout::engine {

void throwIfCancelled(const Control& control) {
  if (control.poll && control.poll() == Request::cancel) throw Cancelled();
}

void Tasks::report(double fraction) const {
  checkpoint();
  if (control_.report) control_.report({.fraction = fraction});
}

void Tasks::forEach(std::size_t count, std::size_t batch,
                    const std::function<void(std::size_t)>& body) const {
  const std::size_t batches = (count + batch - 1) / batch;
  const auto runBatch = [&](std::size_t number) {
    checkpoint();
    const std::size_t end = std::min(count, (number + 1) * batch);
    for (std::size_t index = number * batch; index < end; ++index) body(index);
  };
  if (batches <= 1 || control_.threads == 1) {
    for (std::size_t number = 0; number < batches; ++number) runBatch(number);
    return;
  }
  const int cores = tbb::info::default_concurrency();
  const int threads = control_.threads > 0 ? std::min(control_.threads, cores) : cores;
  // A context of its own: a loop inside a cancelled one must throw, not return half done.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const auto runAll = [&] { tbb::parallel_for(std::size_t{0}, batches, runBatch, context); };
  if (tbb::this_task_arena::max_concurrency() == threads) {
    runAll();
  } else {
    tbb::task_arena(threads).execute(runAll);
  }
}

}  // namespace stationlayout::engine
