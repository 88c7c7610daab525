#include "processing/site_parameters.h"

#include <QObject>
#include <map>
#include <stdexcept>

#include "stationlayout/control.h"
#include "stationlayout/site.h"

namespace stationlayout::processing {
namespace {

Parameter groundParameter(const QString& name) {
  if (name == "BUILDINGS") {
    return optional(
        source({name, QObject::tr("Buildings"),
                QObject::tr("Footprints, in any CRS. Those just outside the area count too, and "
                            "broken ones are repaired. Without them the ground is open.")},
               {compat::kPolygonSource}));
  }
  if (name == "AREA") {
    return optional(
        source({name, QObject::tr("Area"),
                QObject::tr("The polygons to cover, and the only ground where a new station may "
                            "stand. Without an area or an extent, it is the buildings' bounding "
                            "box.")},
               {compat::kPolygonSource}));
  }
  if (name == "EXTENT") {
    return optional(
        withHelp(new QgsProcessingParameterExtent(name, QObject::tr("Extent, instead of an area")),
                 QObject::tr("A rectangle to cover: “xmin,xmax,ymin,ymax [EPSG:32635]”. Without "
                             "a CRS, it is in that of the buildings.")));
  }
  if (name == "RESOLUTION") {
    return advanced(optional(
        metres({name, QObject::tr("Resolution"),
                QObject::tr("The side of a keep-out cell, in metres. Finer cells find narrower "
                            "places to stand, and "
                            "take longer. If empty, it is chosen from the range and the area.")})));
  }
  if (name == "METRIC_CRS") {
    return advanced(optional(withHelp(
        new QgsProcessingParameterCrs(name, QObject::tr("Metric CRS")),
        QObject::tr(
            "The CRS to work and write in. It must be in metres, and true to 1% at the site. If "
            "empty, it is the buildings' own where that is true to 0.1%, or else the UTM zone."))));
  }
  if (name == "NO_GO") {
    return advanced(optional(source(
        {name, QObject::tr("No-go ground"),
         QObject::tr("Polygons that need cover but take no station, such as water or railways.")},
        {compat::kPolygonSource})));
  }
  if (name == "AVOID_COURTYARDS") {
    return advanced(withHelp(
        new QgsProcessingParameterBoolean(name, QObject::tr("Avoid courtyards"), false),
        QObject::tr(
            "Put no station on ground that buildings enclose. It is still covered from outside.")));
  }
  return nullptr;
}

Parameter stationParameter(const QString& name) {
  if (name == "RANGE") {
    return metres({name, QObject::tr("Range"),
                   QObject::tr("How far a station reaches, in metres on the ground.")},
                  StationType{}.range);
  }
  if (name == "SETBACK") {
    return metres(
        {name, QObject::tr("Setback"),
         QObject::tr("The least distance from a station to any building, in metres. It must be "
                     "below the range. The default is an example, not a safety rule.")},
        StationType{}.setback);
  }
  if (name == "SHAPE") {
    return advanced(
        choice({name, QObject::tr("Shape"),
                QObject::tr("The form of a station's range and of its hazard zone. A square is "
                            "axis-parallel, and its half side is the range or the setback.")},
               {"circle", "square"}, "circle"));
  }
  if (name == "SETBACK_EXPRESSION") {
    return advanced(optional(withHelp(
        new QgsProcessingParameterExpression(name, QObject::tr("Setback for each building"), {},
                                             "BUILDINGS"),
        QObject::tr(
            "A field or an expression that gives each building's setback in metres, such as "
            "if(\"building\" = 'school', 50, NULL). NULL means the usual setback."))));
  }
  if (name == "STATION_TYPES") {
    return advanced(optional(source({name, QObject::tr("Station types"),
                                     QObject::tr("A table or CSV file with the columns name, "
                                                 "range, setback and cost. It takes the place "
                                                 "of the range and the setback, and the total cost "
                                                 "is minimised instead of the count.")},
                                    {compat::kTableSource})));
  }
  if (name == "EXISTING") {
    return advanced(
        optional(source({name, QObject::tr("Existing stations"),
                         QObject::tr("Stations that stand already. They count towards cover "
                                     "wherever they are. A package or a field package will do.")},
                        {compat::kPointSource})));
  }
  if (name == "EXISTING_RANGE") {
    return advanced(
        optional(field({name, QObject::tr("Range of existing stations"),
                        QObject::tr("The field with each existing station's range in metres. "
                                    "Without it, or where it is NULL, the usual range applies.")},
                       "EXISTING")));
  }
  if (name == "CANDIDATES") {
    return advanced(
        optional(source({name, QObject::tr("Candidate positions"),
                         QObject::tr("The only permitted positions, such as lamp posts. Unsafe "
                                     "ones are counted and left out. A station gets the "
                                     "attributes of its candidate.")},
                        {compat::kPointSource})));
  }
  return nullptr;
}

Parameter goalParameter(const QString& name) {
  if (name == "DEMAND") {
    return advanced(
        optional(source({name, QObject::tr("Demand"),
                         QObject::tr("Points or polygons to count instead of ground, such as "
                                     "addresses or census blocks.")},
                        {compat::kPointSource, compat::kPolygonSource})));
  }
  if (name == "DEMAND_WEIGHT") {
    return advanced(
        optional(field({name, QObject::tr("Weight of demand"),
                        QObject::tr("The field with each feature's weight, such as its "
                                    "population. Without it, each weighs 1. NULL weighs 0.")},
                       "DEMAND")));
  }
  if (name == "REDUNDANCY") {
    return advanced(integer({name, QObject::tr("Redundancy"),
                             QObject::tr("How many different stations must reach each point.")},
                            1, 1, Limits::redundancy));
  }
  if (name == "SEPARATION") {
    return advanced(
        metres({name, QObject::tr("Separation"),
                QObject::tr("With a redundancy above 1, the least distance in metres from a new "
                            "station to any other.")},
               Site{}.separation));
  }
  if (name == "MAX_OVERLAP") {
    return advanced(
        optional(integer({name, QObject::tr("Most stations in range of one point"),
                          QObject::tr("No point of the area may be in range of more stations "
                                      "than this, existing ones included.")},
                         {}, 1)));
  }
  return nullptr;
}

Parameter resultParameter(const QString& name) {
  if (name == "KEEP_OUT") {
    return sink({name, QObject::tr("Keep-out"),
                 QObject::tr("The axis-parallel polygons where no station may stand: every cell "
                             "that no-go ground, or a footprint grown by its setback, touches.")},
                compat::kPolygonSource);
  }
  if (name == "REPORT") {
    return outputFile({name, QObject::tr("Report"),
                       QObject::tr("One HTML page that needs no network, with a map, the figures, "
                                   "the parameters, the stations, the gaps and the violations.")},
                      QObject::tr("HTML files (*.html)"));
  }
  return nullptr;
}

}  // namespace

Parameter siteParameter(const QString& name) {
  for (const auto group : {groundParameter, stationParameter, goalParameter, resultParameter}) {
    if (Parameter parameter = group(name)) return parameter;
  }
  throw std::invalid_argument(name.toStdString());
}

QgsProcessingOutputDefinition* siteValue(const QString& name) {
  if (name == "FEASIBLE") {
    return new QgsProcessingOutputBoolean(name, QObject::tr("All of the area can be covered"));
  }
  const std::map<QString, QString> titles = {
      {"COVERED_PERCENT", QObject::tr("Share of the area covered (%)")},
      {"UNCOVERED_AREA", QObject::tr("Uncovered area (m²)")},
      {"DEMAND_PERCENT", QObject::tr("Share of the demand covered (%)")},
      {"NEEDED_RANGE", QObject::tr("Least range that reaches all of the area (m)")}};
  return new QgsProcessingOutputNumber(name, titles.at(name));
}

}  // namespace stationlayout::processing
