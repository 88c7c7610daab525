// The ways of solving: this project's search, and the paper's three.
#pragma once

namespace stationlayout {

enum class Method { search, greedy, checkerboard, strips };

}  // namespace stationlayout
