#include "engine/input/datum.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "engine/base/refusal.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

using Pointer = ProjObject::Pointer;

/// Datums that are centred on the Earth differ by up to this many metres, as plates drift.
constexpr double kDrift = 2;
/// What EPSG states where it knows no accuracy. Newer versions of PROJ report none instead.
constexpr double kUnknownAccuracy = 999;

std::string pipelineOf(PJ_CONTEXT* context, const PJ* operation) {
  const Pointer eastingFirst(proj_normalize_for_visualization(context, operation));
  const char* text =
      eastingFirst ? proj_as_proj_string(context, eastingFirst.get(), PJ_PROJ_5, nullptr) : nullptr;
  return text ? text : "";
}

/// Empty unless the text names an operation between two CRSs.
std::optional<DatumShift> shiftNamed(const std::string& code) {
  const ProjObject proj;
  PJ_CONTEXT* context = proj.context.get();
  const std::size_t colon = code.find(':');
  if (colon == code.npos) return {};
  const Pointer operation(proj_create_from_database(context, code.substr(0, colon).c_str(),
                                                    code.substr(colon + 1).c_str(),
                                                    PJ_CATEGORY_COORDINATE_OPERATION, 0, nullptr));
  if (!operation) return {};
  const Pointer from(proj_get_source_crs(context, operation.get()));
  const Pointer to(proj_get_target_crs(context, operation.get()));
  if (!from || !to) return {};
  return DatumShift{proj_as_wkt(context, from.get(), PJ_WKT2_2019, nullptr),
                    proj_as_wkt(context, to.get(), PJ_WKT2_2019, nullptr),
                    pipelineOf(context, operation.get())};
}

/// A pipeline states none, so it is looked up among the operations that PROJ knows. 0 if not there.
double statedAccuracyOf(const DatumShift& shift) {
  const ProjObject proj;
  PJ_CONTEXT* context = proj.context.get();
  const std::unique_ptr<PJ_OPERATION_FACTORY_CONTEXT, void (*)(PJ_OPERATION_FACTORY_CONTEXT*)>
      search(proj_create_operation_factory_context(context, nullptr),
             proj_operation_factory_context_destroy);
  proj_operation_factory_context_set_spatial_criterion(context, search.get(),
                                                       PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
  const std::unique_ptr<PJ_OBJ_LIST, void (*)(PJ_OBJ_LIST*)> known(
      proj_create_operations(context, Crs::read(shift.from).value().get(),
                             Crs::read(shift.to).value().get(), search.get()),
      proj_list_destroy);
  for (int i = 0; known && i < proj_list_get_count(known.get()); ++i) {
    const Pointer operation(proj_list_get(context, known.get(), i));
    if (pipelineOf(context, operation.get()) != shift.pipeline) continue;
    if (proj_coordoperation_has_ballpark_transformation(context, operation.get()) != 0)
      return kInfinity;
    const double accuracy = proj_coordoperation_get_accuracy(context, operation.get());
    const char* authority = proj_get_id_auth_name(operation.get(), 0);
    const bool isOfEpsg = authority != nullptr && std::string(authority) == "EPSG";
    return accuracy >= 0 ? accuracy : isOfEpsg ? kUnknownAccuracy : 0;
  }
  return 0;
}

/// One direction of a chosen shift.
struct Crossing {
  const DatumShift* shift;
  Crs from;
  Crs to;
  PJ_DIRECTION direction;
};

std::vector<Crossing> crossingsOf(std::span<const DatumShift> shifts) {
  std::vector<Crossing> crossings;
  for (const PJ_DIRECTION direction : {PJ_FWD, PJ_INV}) {
    for (const DatumShift& shift : shifts) {
      std::optional<Crs> from = Crs::read(direction == PJ_FWD ? shift.from : shift.to);
      std::optional<Crs> to = Crs::read(direction == PJ_FWD ? shift.to : shift.from);
      if (from && to) crossings.push_back({&shift, std::move(*from), std::move(*to), direction});
    }
  }
  return crossings;
}

/// The first of those with the highest score. Null if none scores above 0.
template <class Score>
const Crossing* bestOf(const std::vector<Crossing>& crossings, const Score& score) {
  const auto best = std::ranges::max_element(crossings, {}, score);
  return best != crossings.end() && score(*best) > 0 ? &*best : nullptr;
}

/// 2 for the CRS itself, 1 for another on its datum, and else 0.
int likeness(const Crs& a, const Crs& b) {
  return a.isSameAs(b) ? 2 : a.sharesDatumWith(b) ? 1 : 0;
}

/// One crossing between the two datums. Failing that, each end's own way to WGS 84, as a project
/// draws both in a CRS of its own.
std::vector<const Crossing*> wayBetween(const Crs& from, const Crs& to,
                                        const std::vector<Crossing>& crossings) {
  const Crossing* direct = bestOf(crossings, [&](const Crossing& crossing) {
    return likeness(from, crossing.from) * likeness(to, crossing.to);
  });
  const bool isOneDatum = from.sharesDatumWith(to);
  if (direct && (!isOneDatum || (from.isSameAs(direct->from) && to.isSameAs(direct->to))))
    return {direct};
  if (isOneDatum) return {};
  const Crs world = Crs::wgs84();
  const auto leadsToWorld = [&](const Crs& end, const Crs& near, const Crs& far) {
    const bool isNearer =
        far.sharesDatumWith(world) || (far.isEarthCentred() && !end.isEarthCentred());
    return isNearer && !end.sharesDatumWith(world) ? likeness(end, near) : 0;
  };
  std::vector way = {
      bestOf(crossings, [&](const Crossing& out) { return leadsToWorld(from, out.from, out.to); }),
      bestOf(crossings, [&](const Crossing& in) { return leadsToWorld(to, in.to, in.from); })};
  std::erase(way, nullptr);
  return way;
}

std::string labelOf(const std::string& definition) { return Crs::read(definition).value().label(); }

}  // namespace

std::vector<DatumShift> parseShifts(const std::string& text) {
  Words parts;
  std::istringstream list(text);
  for (std::string part; std::getline(list, part, '|');) parts.push_back(trimmed(part));
  std::vector<DatumShift> shifts;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (std::optional<DatumShift> named = shiftNamed(parts[i])) {
      shifts.push_back(std::move(*named));
    } else if (i + 2 < parts.size() && Crs::read(parts[i]) && Crs::read(parts[i + 1])) {
      shifts.push_back({parts[i], parts[i + 1], parts[i + 2]});
      i += 2;
    } else {
      throw Refusal(
          tr("DATUM_TRANSFORMATION: “%1” is no transformation. Give the code of one, such as "
             "EPSG:15865, or two CRSs and a pipeline: “EPSG:4284|EPSG:4326|+proj=pipeline …”.",
             parts[i]));
    }
  }
  return shifts;
}

std::optional<Conversion> conversionBetween(const Crs& from, const Crs& to,
                                            std::span<const DatumShift> shifts) {
  Conversion conversion;
  const Crs* here = &from;
  const auto goTo = [&](const Crs& next) {
    std::optional<Transform> step = Transform::between(*here, next);
    if (step) conversion.transform.append(std::move(*step));
    return step.has_value();
  };
  const std::vector<Crossing> crossings = crossingsOf(shifts);
  for (const Crossing* crossing :
       crossings.empty() ? std::vector<const Crossing*>() : wayBetween(from, to, crossings)) {
    auto step = Transform::ofPipeline(crossing->shift->pipeline, crossing->direction);
    if (!step || !goTo(crossing->from)) failToShift(*crossing->shift);
    conversion.transform.append(std::move(*step));
    conversion.chosen.push_back(*crossing->shift);
    here = &crossing->to;
  }
  if (!goTo(to)) return {};
  return conversion;
}

void failToShift(const DatumShift& shift) {
  throw Refusal(
      tr("The datum transformation from %1 to %2 fails here. If it needs a grid, install that. "
         "Otherwise choose another, in the project's properties or as DATUM_TRANSFORMATION.",
         labelOf(shift.from), labelOf(shift.to)));
}

LonLatConverter::LonLatConverter(const MetricCrs& crs) {
  const Crs map = Crs::read(crs.wkt).value();
  const Crs world = Crs::wgs84();
  toDegrees_.append(conversionBetween(map, world, crs.shifts).value().transform);
  if (!map.isEarthCentred() || map.holdsShift() || !crs.shifts.empty())
    back_.emplace(conversionBetween(world, map, crs.shifts).value().transform);
}

LonLat LonLatConverter::operator()(Point point) const {
  Point degrees = toDegrees_(point);
  if (back_) {
    // A shift drops the height that it makes, so there and back is off by a millimetre or two.
    constexpr double kLargestSlip = 0.1;
    const Point slip = minus((*back_)(degrees), point);
    if (norm(slip) < kLargestSlip) degrees = toDegrees_(minus(point, slip));
  }
  return {degrees.x, degrees.y};
}

std::optional<DatumDoubt> doubtAbout(const Crs& from, const Crs& to, Point place,
                                     std::span<const DatumShift> shifts) {
  if (from.sharesDatumWith(to)) return {};
  const std::optional<Conversion> conversion = conversionBetween(from, to, shifts);
  if (!conversion) return {};
  if (!conversion->chosen.empty() && !isFinite(conversion->transform(place)))
    failToShift(conversion->chosen[0]);
  double metres = conversion->transform.accuracyAt(place);
  for (const DatumShift& shift : conversion->chosen) metres += statedAccuracyOf(shift);
  if (std::isinf(metres) && from.isEarthCentred() && to.isEarthCentred()) metres = kDrift;
  return DatumDoubt{"", from.label(), to.label(), metres};
}

Words datumWarnings(std::span<const DatumDoubt> doubts, double setback) {
  Words warnings;
  for (const auto& [layer, from, to, error] : doubts) {
    if (error <= kDrift || error < setback / 2) continue;
    const std::string what = layer.empty() ? tr("longitudes and latitudes") : layer;
    warnings.push_back(
        std::isinf(error)
            ? tr("No datum shift is known from %1 to %2, so %3 may be off by 100 m or more. Choose "
                 "a transformation in the project's properties or as DATUM_TRANSFORMATION, or "
                 "assign a CRS that holds its shift (+towgs84).",
                 from, to, what)
            : tr("The datum shift from %1 to %2 is coarse beside the setback of %4: %3 may be off "
                 "by %5. Choose a finer transformation in the project's properties or as "
                 "DATUM_TRANSFORMATION, or add that much to the setback.",
                 from, to, what, metres(setback), metres(error)));
  }
  return warnings;
}

}  // namespace stationlayout::engine
