// From one datum to another: by the shift that the user has chosen, or else by PROJ's own.
//
// A shift that is chosen between two CRSs holds for all CRSs on their datums, in both directions.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/text.h"
#include "engine/input/crs.h"

namespace stationlayout::engine {

/// Reads DATUM_TRANSFORMATION: codes of operations, and triples of two CRSs and a pipeline, all
/// parted by "|". Throws `Refusal`.
std::vector<DatumShift> parseShifts(const std::string& text);

struct Conversion {
  Transform transform;
  /// Those of the user's shifts that are part of it.
  std::vector<DatumShift> chosen;
};

/// Empty if there is no way. Throws `Refusal` if a shift that applies cannot be set up.
std::optional<Conversion> conversionBetween(const Crs& from, const Crs& to,
                                            std::span<const DatumShift> shifts);

/// For a chosen shift that gives no result at the site.
[[noreturn]] void failToShift(const DatumShift& shift);

/// To WGS 84, such that reading the degrees back gives the very point. For one thread at a time.
class LonLatConverter {
 public:
  explicit LonLatConverter(const MetricCrs& crs);
  LonLat operator()(Point point) const;

 private:
  Transform toDegrees_;
  /// Only between different datums.
  std::optional<Transform> back_;
};

/// How far a change of datum may put things from their true places.
struct DatumDoubt {
  /// The layer's parameter; empty for the way out to degrees.
  std::string layer;
  std::string from;
  std::string to;
  /// Infinite if no shift is known.
  double metres = 0;
};

/// At `place`, which is in `from`. Empty where the datum stays the same. Throws `Refusal`.
std::optional<DatumDoubt> doubtAbout(const Crs& from, const Crs& to, Point place,
                                     std::span<const DatumShift> shifts);

/// One for each doubt that is large beside the setback, with its remedy.
Words datumWarnings(std::span<const DatumDoubt> doubts, double setback);

}  // namespace stationlayout::engine
