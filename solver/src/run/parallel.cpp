#include "run/parallel.h"

#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

namespace stationlayout {
namespace {

#ifndef STATIONLAYOUT_PLAIN_THREADS

void runLimited(int threads, const std::function<void()>& work) {
  tbb::task_arena(threads).execute(work);
}

void runEach(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) task(index);
  };
  const auto workers = std::min<std::size_t>(count, tbb::this_task_arena::max_concurrency());
  tbb::task_group group;
  for (std::size_t worker = 1; worker < workers; ++worker) group.run(work);
  work();
  group.wait();
}

#else

// ThreadSanitizer cannot see a prebuilt TBB hand work over, and would report each hand-over as a
// race. It gets plain threads instead, with fixed shares, so that neighbouring tasks always run on
// different threads and a race between them shows whatever the timing.

thread_local int threadLimit = tbb::info::default_concurrency();

void runLimited(int threads, const std::function<void()>& work) {
  struct Restore {
    int limit;
    ~Restore() { threadLimit = limit; }
  } const restore{std::exchange(threadLimit, threads)};
  work();
}

void runEach(std::size_t count, const std::function<void(std::size_t)>& task) {
  const int limit = threadLimit;
  const auto workers = std::min<std::size_t>(count, limit);
  const auto work = [&](std::size_t first) {
    threadLimit = limit;
    for (std::size_t index = first; index < count; index += workers) task(index);
  };
  std::vector<std::jthread> threads;
  for (std::size_t worker = 1; worker < workers; ++worker) threads.emplace_back(work, worker);
  work(0);
}

#endif

}  // namespace

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  runEach(count, [&](std::size_t index) {
    if (failed) return;
    try {
      task(index);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void parallelBatches(std::size_t count, const std::function<void(std::size_t, std::size_t)>& task) {
  constexpr std::size_t kBatch = 256;
  parallelFor((count + kBatch - 1) / kBatch, [&](std::size_t batch) {
    task(batch * kBatch, std::min(count, (batch + 1) * kBatch));
  });
}

void withThreads(int threads, const std::function<void()>& work) {
  const int available = tbb::info::default_concurrency();
  runLimited(threads > 0 ? std::min(threads, available) : available, work);
}

}  // namespace stationlayout
