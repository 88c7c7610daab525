#include "processing/messages.h"

#include <qgsexception.h>

#include <QObject>
#include <QStringList>
#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <system_error>

#include "export/text.h"

namespace stationlayout::processing {
namespace {

QString plain(double number) { return QString::number(number, 'g', 10); }
QString fixed(double number, int decimals) { return QString::number(number, 'f', decimals); }

QString distanceInWords(double metres) {
  return metres < 2000 ? lengthInWords(metres) : QObject::tr("%1 km").arg(fixed(metres / 1000, 0));
}

QString howToAssignCrs(const site::BadInput::Facts& facts) {
  if (facts.layer == site::Role::area) {
    return QObject::tr(
        "Assign the true CRS to the layer with “Assign projection”, or write it after an extent: "
        "“xmin,xmax,ymin,ymax [EPSG:32635]”.");
  }
  return QObject::tr(
      "Assign the CRS that the coordinates are really in, with “Assign projection” in the toolbox "
      "or with “ogr2ogr -a_srs EPSG:code”.");
}

QString explainCrs(const site::BadInput& bad) {
  using enum site::BadInput::Kind;
  const site::BadInput::Facts& facts = bad.facts;
  const QString layer = parameterOf(facts.layer);
  const QString crs = QString::fromStdString(facts.crs);
  const QString at = plain(facts.x) + ", " + plain(facts.y);
  QString cause;
  if (bad.kind == missingCrs) {
    cause = QObject::tr("%1 has no CRS, so its distances are unknown.").arg(layer);
  } else if (bad.kind == notDegrees) {
    cause =
        QObject::tr("%1 is said to be in degrees (%2), but the coordinates %3 cannot be degrees.")
            .arg(layer, crs, at);
  } else if (bad.kind == looksLikeDegrees) {
    cause = QObject::tr(
                "%1 is said to be in the projected CRS %2, but the coordinates %3 look "
                "like degrees.")
                .arg(layer, crs, at);
  } else if (bad.kind == outsideCrs) {
    cause = QObject::tr("%1 is said to be in the CRS %2, but the coordinates %3 cannot be in it.")
                .arg(layer, crs, at);
  } else {
    cause = QObject::tr("%1 is in the CRS %2, which cannot be converted to the metric CRS.")
                .arg(layer, crs);
  }
  return cause + ' ' + howToAssignCrs(facts);
}

QString explainWrongGeometry(const site::BadInput::Facts& facts) {
  QString message;
  switch (facts.layer) {
    case site::Role::buildings:
    case site::Role::area:
    case site::Role::noGo:
      message = QObject::tr(
          "%1 needs polygons, but feature %2 has another geometry type. Choose a "
          "polygon layer, or buffer this one first.");
      break;
    case site::Role::lines:
      message = QObject::tr(
          "%1 needs lines, but feature %2 has another geometry type. Choose a "
          "line layer.");
      break;
    case site::Role::demand:
      message = QObject::tr(
          "%1 needs points or polygons, but feature %2 has another geometry "
          "type. Choose another layer, or buffer this one first.");
      break;
    case site::Role::existing:
    case site::Role::candidates:
    case site::Role::stations:
      message = QObject::tr(
          "%1 needs points, but feature %2 has another geometry type. Choose a "
          "point layer, or take the centroids of this one.");
      break;
  }
  return message.arg(parameterOf(facts.layer)).arg(facts.feature);
}

QString explainBadValue(const site::BadInput::Facts& facts) {
  QString message = QObject::tr("DEMAND_WEIGHT is %2 for feature %1. A weight is 0 or more.");
  if (facts.layer == site::Role::buildings) {
    message = QObject::tr(
        "SETBACK_EXPRESSION gives %2 for feature %1. A setback is 0 or more "
        "metres, or NULL for the usual one.");
  } else if (facts.layer == site::Role::existing) {
    message = QObject::tr(
        "EXISTING_RANGE is %2 for feature %1. A range is above 0 metres, or NULL "
        "for the usual one.");
  }
  return message.arg(facts.feature).arg(plain(facts.value));
}

QString explain(const site::BadInput& bad) {
  using enum site::BadInput::Kind;
  const site::BadInput::Facts& facts = bad.facts;
  const QString layer = parameterOf(facts.layer);
  const QString crs = QString::fromStdString(facts.crs);
  const QString better = QString::fromStdString(facts.betterCrs);
  switch (bad.kind) {
    case missingCrs:
    case notDegrees:
    case looksLikeDegrees:
    case outsideCrs:
    case noTransformation:
      return explainCrs(bad);
    case crsNotMetric:
      return QObject::tr(
                 "METRIC_CRS (%1) is not a projected CRS in metres. Choose one that is, or "
                 "leave it empty to have one chosen.")
          .arg(crs);
    case crsUntrue:
      if (!std::isfinite(facts.value)) {
        return QObject::tr("METRIC_CRS (%1) does not reach the site. Use %2, or leave it empty.")
            .arg(crs, better);
      }
      return QObject::tr(
                 "METRIC_CRS (%1) is untrue at the site: its lengths are off by %2%, and at "
                 "most 1% is accepted. Use %3, or leave it empty.")
          .arg(crs, fixed(facts.value, 1), better);
    case siteTooLarge:
      return QObject::tr(
                 "%1 spans %2, too far to measure in one metric CRS. Check its CRS and look "
                 "for stray features, or plan one district at a time with AREA.")
          .arg(layer, distanceInWords(facts.value));
    case unreadableGeometry:
      return QObject::tr("%1: the geometry of feature %2 cannot be read. Redraw or delete it.")
          .arg(layer)
          .arg(facts.feature);
    case wrongGeometry:
      return explainWrongGeometry(facts);
    case badValue:
      return explainBadValue(facts);
    case emptyArea:
      if (facts.layer == site::Role::stations || facts.layer == site::Role::lines) {
        return QObject::tr("%1 is empty. Check the layer and its filter.").arg(layer);
      }
      return QObject::tr(
                 "The area is empty: %1 encloses no ground. Give an AREA with polygons, or "
                 "an EXTENT with a width and a height, and check any filter.")
          .arg(layer);
    case emptyDemand:
      return QObject::tr(
          "DEMAND has no features, or all of them weigh 0. Check the layer, its "
          "filter and DEMAND_WEIGHT.");
  }
  return bad.what();
}

QString outOfMemory() {
  return QObject::tr(
      "There is not enough memory for this run. Give a coarser RESOLUTION or a "
      "smaller area, or ask for fewer outputs.");
}

}  // namespace

QString lengthInWords(double metres) {
  const double steps = metres < 20 ? 100 : 1;
  return QObject::tr("%1 m").arg(plain(std::ceil(metres * steps - 1e-9) / steps + 0.0));
}

QString inWords(std::span<const site::FeatureId> features) {
  constexpr std::size_t kMostNamed = 20;
  QStringList names;
  for (const site::FeatureId id : features.first(std::min(features.size(), kMostNamed))) {
    names << QString::number(id);
  }
  if (features.size() <= kMostNamed) return names.join(", ");
  return QObject::tr("%1 and %2 more").arg(names.join(", ")).arg(features.size() - kMostNamed);
}

QString parameterOf(site::Role role) {
  constexpr std::array kNames = {"BUILDINGS",  "AREA",   "NO_GO",    "EXISTING",
                                 "CANDIDATES", "DEMAND", "STATIONS", "LINES"};
  return role == site::Role::area ? QObject::tr("AREA or EXTENT")
                                  : QString(kNames.at(static_cast<std::size_t>(role)));
}

QString explain(const site::Warning& warning) {
  using enum site::Warning::Kind;
  const QString layer = parameterOf(warning.layer);
  const QString count = QString::number(warning.features.size());
  const QString features = inWords(warning.features);
  switch (warning.kind) {
    case repaired:
      return (warning.layer == site::Role::buildings
                  ? QObject::tr("%1: invalid footprints were repaired, and keep their setback: %2 "
                                "(feature ids %3).")
                  : QObject::tr("%1: invalid features were repaired: %2 (feature ids %3)."))
          .arg(layer, count, features);
    case noGeometry:
      return QObject::tr("%1: features with no geometry were skipped: %2 (feature ids %3).")
          .arg(layer, count, features);
    case strayFootprints:
      return QObject::tr(
                 "%1: stray footprints lie %4 or more from all others, and are left out of "
                 "the area: %2 (feature ids %3). Give AREA or EXTENT to choose the area "
                 "yourself.")
          .arg(layer, count, features, distanceInWords(warning.value));
    case farFromArea:
      return QObject::tr(
                 "%1: every feature lies far from the area, about %2 or more. Check that "
                 "it is the right layer, and that both have the right CRS.")
          .arg(layer, distanceInWords(warning.value));
    case scaleCorrected:
      return QObject::tr(
                 "METRIC_CRS is off by up to %1% at the site. Range and setback are "
                 "corrected to the safe side.")
          .arg(fixed(warning.value, 2));
  }
  return {};
}

QString explain(const site::Violation& violation) {
  using enum site::Violation::Kind;
  const QString station = QString::number(violation.station);
  const QString place = exports::placeText(violation.place);
  const QString feature = QString::number(violation.feature.value_or(0));
  const QString shortfall = lengthInWords(violation.shortfall);
  switch (violation.kind) {
    case setback:
      return QObject::tr("Station %1 at %2 is %3 too near building %4, whose setback is %5 m.")
          .arg(station, place, shortfall, feature, plain(violation.required));
    case outsideArea:
      return QObject::tr("Station %1 at %2 is %3 outside the area.").arg(station, place, shortfall);
    case noGo:
      return QObject::tr("Station %1 at %2 is on no-go ground (feature %3).")
          .arg(station, place, feature);
    case courtyard:
      return QObject::tr("Station %1 at %2 is in a courtyard.").arg(station, place);
    case separation:
      return QObject::tr("Station %1 at %2 is %3 too near station %4.")
          .arg(station, place, shortfall, QString::number(violation.otherStation.value_or(0)));
    case overlap:
      return QObject::tr("More stations than MAX_OVERLAP reach %2. Station %1 is one of them.")
          .arg(station, place);
  }
  return {};
}

// In solver_errors.cpp.
QString explainCause(const Error& error, const QString& rangeThatWouldFit);

QString explain(const Error& error, const site::Frame& frame) {
  QString cause = explainCause(error, lengthInWords(frame.groundRange(error.wouldFit.value_or(0))));
  if (!error.where) return cause;
  const site::LonLat place = site::toLonLat(frame, {&*error.where, 1}).front();
  return cause + ' ' + QObject::tr("The place is %1.").arg(exports::placeText(place));
}

QString explainCurrentException() {
  try {
    throw;
  } catch (const QgsException& error) {
    return error.what();
  } catch (const Cancelled&) {
    return QObject::tr("The run was cancelled. No output was changed.");
  } catch (const site::BadInput& bad) {
    return explain(bad);
  } catch (const std::bad_alloc&) {
    return outOfMemory();
  } catch (const std::system_error& error) {
    // That is how a thread fails to get its stack.
    const bool isMemory = error.code() == std::errc::resource_unavailable_try_again;
    return isMemory ? outOfMemory() : QString::fromUtf8(error.what());
  } catch (const std::runtime_error& error) {
    return QString::fromUtf8(error.what());
  } catch (const std::exception& error) {
    return QObject::tr("Station Layout failed (%1). This is a fault of its own: please report it.")
        .arg(QString::fromUtf8(error.what()));
  } catch (...) {
    return QObject::tr("Station Layout failed for an unknown reason. Please report it.");
  }
}

}  // namespace stationlayout::processing
