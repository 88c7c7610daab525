#include "engine/input/crs.h"

#include <proj_experimental.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <locale>
#include <mutex>
#include <numbers>
#include <sstream>
#include <stdexcept>

namespace stationlayout::engine {
namespace {

using Pointer = ProjObject::Pointer;

std::string textOf(const char* text) { return text == nullptr ? "" : text; }

Pointer horizontalPart(PJ_CONTEXT* context, Pointer crs) {
  if (crs && proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS) {
    crs.reset(proj_crs_get_sub_crs(context, crs.get(), 0));
  }
  if (!crs || proj_is_crs(crs.get()) == 0) return nullptr;
  return Pointer(proj_crs_demote_to_2D(context, nullptr, crs.get()));
}

}  // namespace

ProjObject::ProjObject() : context(proj_context_create()) {
  if (!context) throw std::bad_alloc();
  proj_log_level(context.get(), PJ_LOG_NONE);
}

std::optional<Crs> Crs::read(const std::string& definition) {
  // One context reads them all, since it remembers what it has found in PROJ's database.
  static const ProjObject reader;
  static std::mutex reading;
  const std::scoped_lock lock(reading);
  PJ_CONTEXT* context = reader.context.get();
  Crs crs;
  const std::string text = definition.starts_with('+') ? definition + " +type=crs" : definition;
  crs.proj_.object = horizontalPart(context, Pointer(proj_create(context, text.c_str())));
  const PJ* whole = crs.proj_.object.get();
  if (whole == nullptr) return std::nullopt;
  const bool bound = proj_get_type(whole) == PJ_TYPE_BOUND_CRS;
  crs.bare_ = horizontalPart(
      context, Pointer(bound ? proj_get_source_crs(context, whole) : proj_clone(context, whole)));
  if (!crs.bare_) return std::nullopt;
  if (!crs.isGeographic() && proj_get_type(crs.bare_.get()) != PJ_TYPE_PROJECTED_CRS) {
    return std::nullopt;
  }
  for (PJ* object : {crs.proj_.object.get(), crs.bare_.get()})
    proj_assign_context(object, crs.proj_.context.get());
  return crs;
}

Crs Crs::wgs84() {
  std::optional<Crs> crs = read("EPSG:4326");
  if (!crs) throw std::runtime_error("PROJ cannot find its database, proj.db.");
  return std::move(*crs);
}

Crs Crs::centredOn(LonLat centre) {
  // PROJ reads a decimal point whatever the user's locale.
  std::ostringstream definition;
  definition.imbue(std::locale::classic());
  definition << "+proj=stere +datum=WGS84 +units=m +lat_0=" << std::round(centre.lat * 100) / 100
             << " +lon_0=" << std::round(centre.lon * 100) / 100;
  const Crs unnamed = read(definition.str()).value();
  PJ_CONTEXT* context = unnamed.proj_.context.get();
  const Pointer named(proj_alter_name(context, unnamed.bare_.get(), "Local stereographic"));
  return read(textOf(proj_as_wkt(context, named.get(), PJ_WKT2_2019, nullptr))).value();
}

bool Crs::isGeographic() const { return proj_get_type(bare_.get()) == PJ_TYPE_GEOGRAPHIC_2D_CRS; }

double Crs::unit() const {
  const Pointer axes(proj_crs_get_coordinate_system(proj_.context.get(), bare_.get()));
  double size = 0;
  proj_cs_get_axis_info(proj_.context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &size,
                        nullptr, nullptr, nullptr);
  return size;
}

bool Crs::isInMetres() const { return !isGeographic() && unit() == 1; }

double Crs::halfTurn() const { return std::round(std::numbers::pi / unit() * 1e6) / 1e6; }

bool Crs::isMadeFor(LonLat place, double margin) const {
  constexpr double kUnknown = -1000;
  double west = kUnknown, south = 0, east = 0, north = 0;
  proj_get_area_of_use(proj_.context.get(), bare_.get(), &west, &south, &east, &north, nullptr);
  if (west == kUnknown) return true;
  if (east < west) east += 360;
  const double offCentre = std::abs(std::remainder(place.lon - (west + east) / 2, 360));
  return place.lat >= south - margin && place.lat <= north + margin &&
         offCentre <= (east - west) / 2 + margin;
}

bool Crs::holdsShift() const { return proj_get_type(get()) == PJ_TYPE_BOUND_CRS; }

bool Crs::isSameAs(const Crs& other) const {
  return proj_is_equivalent_to_with_ctx(proj_.context.get(), get(), other.get(),
                                        PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS) != 0;
}

bool Crs::sharesDatumWith(const Crs& other) const {
  PJ_CONTEXT* context = proj_.context.get();
  const Pointer own(proj_crs_get_datum_forced(context, bare_.get()));
  const Pointer others(proj_crs_get_datum_forced(context, other.bare_.get()));
  return proj_is_equivalent_to_with_ctx(context, own.get(), others.get(), PJ_COMP_EQUIVALENT) != 0;
}

bool Crs::isEarthCentred() const {
  const Pointer ellipsoid(proj_get_ellipsoid(proj_.context.get(), bare_.get()));
  double equator = 0;
  double pole = 0;
  proj_ellipsoid_get_parameters(proj_.context.get(), ellipsoid.get(), &equator, &pole, nullptr,
                                nullptr);
  return equator == 6378137 && std::abs(pole - 6356752.314) < 0.01;
}

std::string Crs::name() const { return textOf(proj_get_name(bare_.get())); }

std::string Crs::code() const {
  const std::string authority = textOf(proj_get_id_auth_name(bare_.get(), 0));
  return authority.empty() ? "" : authority + ":" + textOf(proj_get_id_code(bare_.get(), 0));
}

std::string Crs::wkt() const {
  return textOf(proj_as_wkt(proj_.context.get(), proj_.object.get(), PJ_WKT2_2019, nullptr));
}

std::optional<Transform> Transform::between(const Crs& from, const Crs& to) {
  Transform transform;
  ProjObject proj;
  PJ_CONTEXT* context = proj.context.get();
  if (proj_is_equivalent_to_with_ctx(context, from.get(), to.get(), PJ_COMP_EQUIVALENT) != 0) {
    return transform;
  }
  const Pointer official(
      proj_create_crs_to_crs_from_pj(context, from.get(), to.get(), nullptr, nullptr));
  if (official) proj.object.reset(proj_normalize_for_visualization(context, official.get()));
  if (!proj.object) return std::nullopt;
  transform.steps_.push_back({std::move(proj)});
  return transform;
}

std::optional<Transform> Transform::ofPipeline(const std::string& pipeline,
                                               PJ_DIRECTION direction) {
  ProjObject proj;
  proj.object.reset(proj_create(proj.context.get(), pipeline.c_str()));
  if (!proj.object || proj_is_crs(proj.object.get()) != 0) return std::nullopt;
  Transform transform;
  transform.steps_.push_back({std::move(proj), direction});
  return transform;
}

Transform Transform::clone() const {
  Transform copy;
  for (const auto& [original, direction] : steps_) {
    ProjObject proj;
    proj.object.reset(proj_clone(proj.context.get(), original.object.get()));
    if (!proj.object) throw std::runtime_error("PROJ cannot copy a transformation.");
    copy.steps_.push_back({std::move(proj), direction});
  }
  return copy;
}

void Transform::append(Transform next) {
  for (Step& step : next.steps_) steps_.push_back(std::move(step));
}

void Transform::apply(std::span<Point> points) const {
  if (points.empty()) return;
  for (const auto& [proj, direction] : steps_) {
    proj_trans_generic(proj.object.get(), direction, &points.front().x, sizeof(Point),
                       points.size(), &points.front().y, sizeof(Point), points.size(), nullptr, 0,
                       0, nullptr, 0, 0);
  }
}

double Transform::accuracyAt(Point point) const {
  apply({&point, 1});
  double metres = 0;
  for (const auto& [proj, direction] : steps_) {
    const Pointer used(proj_trans_get_last_used_operation(proj.object.get()));
    if (!used) continue;
    if (proj_coordoperation_has_ballpark_transformation(proj.context.get(), used.get()) != 0)
      return std::numeric_limits<double>::infinity();
    metres += std::max(0.0, proj_coordoperation_get_accuracy(proj.context.get(), used.get()));
  }
  return metres;
}

Point Transform::operator()(Point point) const {
  apply({&point, 1});
  return point;
}

}  // namespace stationlayout::engine
