#include "parallel.h"

#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace stationlayout {
namespace {

/// Hands out indices in order. Its atomics also order every hand-over between threads, so that
/// ThreadSanitizer, which cannot see inside a prebuilt TBB, finds the same order that TBB keeps.
class Loop {
 public:
  Loop(std::size_t count, const std::function<void(std::size_t)>& task)
      : count_(count), task_(task) {
    next_ = 0;
  }

  void work() {
    for (std::size_t index = next_++; index < count_; index = next_++) {
      try {
        task_(index);
      } catch (...) {
        const std::scoped_lock lock(failing_);
        if (!failure_) failure_ = std::current_exception();
        next_ += count_;
      }
    }
    ++next_;
  }

  void finish() {
    ++next_;
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::atomic<std::size_t> next_;
  std::size_t count_;
  const std::function<void(std::size_t)>& task_;
  std::mutex failing_;
  std::exception_ptr failure_;
};

}  // namespace

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& task) {
  Loop loop(count, task);
  const auto workers = std::min<std::size_t>(count, tbb::this_task_arena::max_concurrency());
  tbb::task_group group;
  for (std::size_t worker = 1; worker < workers; ++worker) group.run([&loop] { loop.work(); });
  loop.work();
  group.wait();
  loop.finish();
}

void withThreads(int threads, const std::function<void()>& work) {
  const int available = tbb::info::default_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, available) : available).execute(work);
}

}  // namespace stationlayout
