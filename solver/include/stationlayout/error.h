// Why the solver refused a site or found no layout.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "stationlayout/geometry.h"
#include "stationlayout/method.h"

namespace stationlayout {

/// `what()` is an English sentence that names the cause and the remedy in the terms of `Site` and
/// `Options`. A front end that has other names for them words the error from `facts`.
struct Error : std::runtime_error {
  enum class Kind {
    invalidInput,
    /// `wouldFit` is a resolution.
    tooManyCells,
    /// `wouldFit` is a range.
    tooManyStations,
    /// The method cannot honour an option, or two options have no meaning together.
    unsupportedOption,
    areaNotRectangle,
    noCoverExists,
    keepOutNotThin,
    /// The search found no layout within the overlap cap or the separation. One may still exist.
    noLayoutFound
  };

  /// One value for each refusal whose remedy is to change a named option.
  enum class Cause {
    /// `what()` can be shown as it is.
    other,
    /// The area has more than `Limits::cells` cells. Sets `wouldFit`.
    gridTooLarge,
    /// The area would take more than `Limits::stations`. Sets `wouldFit`.
    rangeTooShort,
    budgetWithTargetShare,
    budgetWithSeveralTypes,
    overlapCapBelowRedundancy,
    existingExceedOverlapCap,
    noLayoutWithinOverlapCap,
    noLayoutWithSeparation,

    // The paper's methods. Each of these sets `Facts::method`.
    /// Sets `Facts::option`.
    methodLacksOption,
    methodNeedsRectangle,
    /// Sets `Facts::halfSide`, `Facts::inscribed` and `Facts::onCandidates`.
    methodFindsNoCover,
    /// Sets `Facts::halfSide`, `Facts::inscribed` and both stretches.
    keepOutTooThick,
    /// Sets `wouldFit`.
    keepOutHasTooManyCorners,
    checkerboardTableTooLarge,

    /// Sets `wouldFit`, which the tolerance must be below.
    toleranceTooLarge,
    toleranceWithOverlapCap,
    /// Sets `wouldFit`, a range.
    tooLargeForSight
  };

  /// A member of `Site` or `Options` that a method may be unable to honour.
  enum class Option {
    types,
    redundancy,
    maxStations,
    targetShare,
    maxOverlap,
    demand,
    existing,
    candidates,
    allowed,
    sight
  };

  /// The longest unbroken keep-out along a strip.
  struct Stretch {
    double length = 0;
    bool atBorder = false;
  };

  struct Facts {
    Cause cause = Cause::other;
    Method method = Method::search;
    std::optional<Option> option;
    /// Half the side of the square that the method counts on a station to reach.
    double halfSide = 0;
    /// That square is inscribed in a circular reach.
    bool inscribed = false;
    /// The positions were `Site::candidates`.
    bool onCandidates = false;
    Stretch westToEast;
    Stretch southToNorth;
  };

  Error(Kind kind, const std::string& message, std::optional<Point> where = {},
        std::optional<double> wouldFit = {})
      : std::runtime_error(message), kind(kind), where(where), wouldFit(wouldFit) {}
  /// The kind and the message follow from the facts. Requires a cause that is not `other`.
  explicit Error(const Facts& facts, std::optional<Point> where = {},
                 std::optional<double> wouldFit = {});

  Kind kind;
  std::optional<Point> where;
  std::optional<double> wouldFit;
  Facts facts;
};

}  // namespace stationlayout
