// How a run fails for a reason that the user can mend.
#pragma once

#include <stdexcept>

namespace stationlayout::engine {

/// `what()` is a translated message that names the cause, then the remedy.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace stationlayout::engine
