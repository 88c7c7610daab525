// The solver's only use of threads.
#pragma once

#include <cstddef>
#include <functional>

namespace stationlayout {

/// Calls `task(0)` to `task(count - 1)` side by side, lower indices first, and rethrows an
/// exception of theirs. Results stay repeatable as long as each task writes only to a place of its
/// own.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same for tasks too small to be handed out one by one: calls `task(begin, end)` for ranges
/// that depend on `count` alone.
void parallelBatches(std::size_t count, const std::function<void(std::size_t, std::size_t)>& task);

/// Runs `work`, and every `parallelFor` within it, on at most `threads` threads (0: all).
void withThreads(int threads, const std::function<void()>& work);

}  // namespace stationlayout
