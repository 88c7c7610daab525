// Theorem 2: does a cover exist?
//
// It does if every point of the area has a legal position in range. Away from the border that is
// the paper's test, that no square fits inside the keep-out; at the border less keep-out is enough
// to leave a point out of reach.
#pragma once

#include <optional>
#include <span>

#include "paper/discrete_problem.h"
#include "paper/legal_rows.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// A point that is neither in range of legal ground nor `covered` already, if there is one.
std::optional<Spot> findUnreachable(const LegalRows& ground, Length range,
                                    std::span<const Rect> covered, Watch& watch);

/// The same where stations stand on given positions only.
std::optional<Spot> findUnreachable(const DiscreteProblem& problem, std::span<const Rect> covered,
                                    Watch& watch);

}  // namespace stationlayout::paper
