// Coordinate reference systems and the conversions between them, by PROJ.
//
// An object is for one thread at a time. Points are easting or longitude first.
#pragma once

#include <proj.h>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/input/metric_crs.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// A PROJ object with a context of its own.
struct ProjObject {
  struct Destroy {
    void operator()(PJ* object) const { proj_destroy(object); }
    void operator()(PJ_CONTEXT* context) const { proj_context_destroy(context); }
  };
  using Pointer = std::unique_ptr<PJ, Destroy>;

  ProjObject();
  ProjObject(ProjObject&&) = default;
  /// Member by member, it would destroy a context before its object.
  ProjObject& operator=(ProjObject&&) = delete;
  ~ProjObject() = default;

  std::unique_ptr<PJ_CONTEXT, Destroy> context;
  Pointer object;
};

/// The horizontal part of a geographic or projected CRS.
class Crs {
 public:
  /// Empty if PROJ cannot read it, or if it is neither geographic nor projected.
  static std::optional<Crs> read(const std::string& definition);
  static Crs wgs84();
  /// A conformal projection that is true at `centre`, be that a pole.
  static Crs centredOn(LonLat centre);

  bool isGeographic() const;
  bool isInMetres() const;
  /// Half a turn in the unit of a geographic CRS: 180 for degrees.
  double halfTurn() const;
  /// Whether a place is within `margin` degrees of those the CRS is made for, if it names any.
  bool isMadeFor(LonLat place, double margin) const;

  /// Whether a datum shift is part of its definition, as TOWGS84.
  bool holdsShift() const;
  bool isSameAs(const Crs& other) const;
  bool sharesDatumWith(const Crs& other) const;
  /// Whether its ellipsoid is that of WGS 84 or GRS 80. Such datums lie within metres of WGS 84.
  bool isEarthCentred() const;

  std::string name() const;
  /// "EPSG:32635", or empty.
  std::string code() const;
  /// For messages: its code, or else its name.
  std::string label() const { return code().empty() ? name() : code(); }
  std::string wkt() const;
  const PJ* get() const { return proj_.object.get(); }

 private:
  Crs() = default;
  /// The size of the first axis's unit, in metres or radians.
  double unit() const;

  ProjObject proj_;
  /// The same without any datum shift bound to it.
  ProjObject::Pointer bare_;
};

class Transform {
 public:
  /// PROJ's own choice. Empty if it knows no way.
  static std::optional<Transform> between(const Crs& from, const Crs& to);
  /// Empty if PROJ cannot set it up, as when it lacks a grid.
  static std::optional<Transform> ofPipeline(const std::string& pipeline, PJ_DIRECTION direction);

  /// The identity.
  Transform() = default;
  /// For another thread.
  Transform clone() const;
  void append(Transform next);

  bool isIdentity() const { return steps_.empty(); }
  /// A point that cannot be converted is no longer finite.
  void apply(std::span<Point> points) const;
  Point operator()(Point point) const;
  /// In metres, as PROJ states it for the operations that it uses at that point. Infinite if one
  /// of them only pretends that two datums are the same.
  double accuracyAt(Point point) const;

 private:
  struct Step {
    ProjObject proj;
    PJ_DIRECTION direction = PJ_FWD;
  };

  std::vector<Step> steps_;
};

}  // namespace stationlayout::engine
