// A last step that the paper does not take. It can only lower a count, so each guarantee stands.
#pragma once

#include <span>

#include "paper/discrete_problem.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// `chosen` less the stations, tried from last to first, that cover nothing of their own.
Choice withoutSpareStations(const DiscreteProblem& problem, const Choice& chosen,
                            std::span<const Rect> covered, Watch& watch);

}  // namespace stationlayout::paper
