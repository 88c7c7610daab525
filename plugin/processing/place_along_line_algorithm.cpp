// `placealongline`: the optimal layout on each road, railway or tunnel.
#include "export/run.h"
#include "export/text.h"
#include "processing/algorithm.h"
#include "processing/messages.h"
#include "processing/provider.h"
#include "processing/site_loader.h"
#include "processing/site_parameters.h"
#include "processing/station_records.h"
#include "engine/lines/along_lines.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::processing {
namespace {

using exports::LayerKind;
using Type = exports::Column::Type;

exports::Table stationTable(const LoadedSite& loaded, const engine::LineFindings& findings) {
  exports::Table table = exports::tableOf(LayerKind::stations, {*loaded.scene, findings.audit});
  exports::appendColumns(table.columns, {{"line", Type::longInteger}, {"chainage", Type::real}});
  exports::appendColumns(table.columns, loaded.lines.columns);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const engine::FeatureId line = *findings.audit.stations[i].source;
    table.rows[i].values << qlonglong{line} << findings.chainages[i]
                         << loaded.lines.values.at(line);
  }
  return table;
}

exports::Table gapTable(const LoadedSite& loaded, const engine::LineFindings& findings) {
  exports::Table table{exports::Table::Geometry::line,
                       {{"gap", Type::integer},
                        {"length_m", Type::real},
                        {"reason", Type::text},
                        {"lon", Type::real},
                        {"lat", Type::real},
                        {"line", Type::longInteger},
                        {"from_m", Type::real},
                        {"to_m", Type::real}}};
  exports::appendColumns(table.columns, loaded.lines.columns);
  const QString reason = std::string(engine::nameOf(engine::Gap::Reason::unreachable)).c_str();
  for (const engine::LineGap& gap : findings.gaps) {
    const int number = static_cast<int>(table.rows.size()) + 1;
    const QVariantList values = {number,         gap.length,          reason,   gap.middle.lon,
                                 gap.middle.lat, qlonglong{gap.line}, gap.from, gap.to};
    table.rows.push_back({engine::toWkb(gap.vertices), values + loaded.lines.values.at(gap.line)});
  }
  return table;
}

void describe(const engine::LineFindings& findings, double range, Monitor& monitor) {
  monitor.inform(QObject::tr("Stations: %1 on %2 of line. Each line has the fewest that cover it.")
                     .arg(findings.chainages.size())
                     .arg(exports::metres(findings.length)));
  if (findings.gaps.empty()) return;
  const engine::LineGap& longest = findings.gaps.front();
  monitor.warn(
      QObject::tr(
          "%1 of line cannot be covered: no permitted position is within %2 along it. Gaps: "
          "%3, the longest at %4, on feature %5 from chainage %6 (see GAPS).")
          .arg(exports::metres(findings.uncoveredLength), exports::metres(range),
               QString::number(findings.gaps.size()), exports::placeText(longest.middle),
               QString::number(longest.line), exports::metres(longest.from)));
}

class PlaceAlongLineAlgorithm : public Algorithm {
 public:
  QString name() const override { return "placealongline"; }
  QString displayName() const override { return QObject::tr("Place stations along lines"); }
  QStringList tags() const override {
    return QObject::tr("road,railway,tunnel,corridor,chainage,coverage").split(',');
  }
  QString shortDescription() const override {
    return QObject::tr("Covers each road, railway or tunnel with the fewest stations.");
  }
  QString shortHelpString() const override {
    return QObject::tr(
        "Places the fewest stations that cover each line. They stand on the line, and none within "
        "the setback of a building. The range is measured along the line, so no cover is counted "
        "on across a bend. Stretches that no permitted position reaches become gaps.\n"
        "Each feature is covered on its own. Dissolve a road that is split into many features "
        "first: the parts of one feature are joined where they meet end to end.");
  }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new PlaceAlongLineAlgorithm; }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    add(source({"LINES", QObject::tr("Lines"),
                QObject::tr("The roads, railways or tunnels to cover, in any CRS. They may be "
                            "closed, or have several parts.")},
               {compat::kLineSource}));
    for (const char* name :
         {"BUILDINGS", "RANGE", "SETBACK", "METRIC_CRS", "SETBACK_EXPRESSION", "NO_GO"}) {
      add(siteParameter(name));
    }
    add(sink({"STATIONS", exports::titleOf(LayerKind::stations),
              QObject::tr("A point for each station, with its chainage (the distance in metres "
                          "from the start of its line) and the line's attributes.")},
             compat::kPointSource, InDialog::created));
    add(sink({"GAPS", exports::titleOf(LayerKind::gaps),
              QObject::tr("The stretches that no permitted position reaches, as lines.")},
             compat::kLineSource, InDialog::created));
    addOutput(new QgsProcessingOutputNumber("STATION_COUNT", QObject::tr("New stations")));
    addOutput(
        new QgsProcessingOutputNumber("UNCOVERED_LENGTH", QObject::tr("Uncovered length (m)")));
    addOutput(new QgsProcessingOutputBoolean("FEASIBLE", QObject::tr("All lines can be covered")));
  }

  QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) override {
    const LoadedSite loaded = loadSite(inputs, monitor, 50, engine::validateLines);
    const engine::Scene& scene = *loaded.scene;

    monitor.beginStep(QObject::tr("Placing and auditing stations"), 90);
    engine::LineFindings findings;
    workOn(scene, monitor, [&](const Control& control) {
      findings = engine::placeAlongLines(loaded.scene, control);
    });
    if (!findings.audit.violations.empty()) {
      throw QgsProcessingException(
          QObject::tr("The layout failed its own audit, so nothing was written. Please report "
                      "this fault. %1")
              .arg(explain(findings.audit.violations.front())));
    }
    forgetClearances(findings.audit.stations, loaded.buildingsKnownWithin);
    describe(findings, scene.rules.types.front().range, monitor);

    monitor.beginStep(QObject::tr("Writing"), 100);
    if (outputs.wanted("STATIONS")) {
      outputs.setLayer("STATIONS", LayerKind::stations, stationTable(loaded, findings),
                       scene.crs);
    }
    if (outputs.wanted("GAPS")) {
      outputs.setLayer("GAPS", LayerKind::gaps, gapTable(loaded, findings), scene.crs);
    }
    return {{"STATION_COUNT", static_cast<int>(findings.chainages.size())},
            {"UNCOVERED_LENGTH", findings.uncoveredLength},
            {"FEASIBLE", findings.gaps.empty()}};
  }
};

}  // namespace

QgsProcessingAlgorithm* newPlaceAlongLineAlgorithm() { return new PlaceAlongLineAlgorithm; }

}  // namespace stationlayout::processing
