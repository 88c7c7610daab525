// Lemma 2: finitely many positions that are enough, at the price of a factor of four.
#pragma once

#include <vector>

#include "paper/legal_rows.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// Each quarter of a legal square holds a candidate, whose square covers that quarter.
inline constexpr int kCandidateRatio = 4;

/// Z0 and Z1, each position once, from south to north.
///
/// Z0 is the legal points of a lattice of lines one range apart, the border among them. Z1 is the
/// vertices of the legal ground's outline, and the points where the lattice's lines cross it.
std::vector<Spot> candidateSet(const LegalRows& ground, Length range, Watch& watch);

}  // namespace stationlayout::paper
