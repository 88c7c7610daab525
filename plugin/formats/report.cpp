#include "formats/report.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "formats/report/html.h"
#include "formats/report/map.h"
#include "formats/report/plot.h"
#include "formats/text.h"
#include "formats/version.h"

namespace stationlayout::formats {
namespace {

using html::element;

QString headline(const Run& run) {
  const engine::Figures& figures = run.findings.figures;
  const int count = figures.newStations + figures.existingStations;
  const QString share = percent(figures.coveredPercent);
  if (figures.existingStations > 0) {
    return QObject::tr("%1 new and %2 existing stations cover %3 of the area")
        .arg(number(figures.newStations), number(figures.existingStations), share);
  }
  return (count == 1 ? QObject::tr("%1 station covers %2 of the area")
                     : QObject::tr("%1 stations cover %2 of the area"))
      .arg(number(count), share);
}

QString figure(const QString& label, const QString& value, const QString& remark = {},
               bool bad = false) {
  return (bad ? "<div class=\"bad\">" : "<div>") + element("dt", label) + "<dd>" + escaped(value) +
         element("small", remark) + "</dd></div>";
}

QString boundRemark(const Run& run) {
  if (run.layout == nullptr || !run.layout->lowerBound) return {};
  const int bound = *run.layout->lowerBound;
  return bound == run.findings.figures.newStations
             ? QObject::tr("no layout can have fewer")
             : QObject::tr("no layout can have fewer than %1").arg(number(bound));
}

QString figures(const Run& run) {
  const engine::Findings& findings = run.findings;
  const engine::Figures& figures = findings.figures;
  QString cards =
      run.layout != nullptr
          ? figure(QObject::tr("New stations"), number(figures.newStations), boundRemark(run))
          : figure(QObject::tr("Stations"), number(findings.stations.size()));
  if (run.layout != nullptr && run.layout->totalCost != figures.newStations) {
    cards += figure(QObject::tr("Total cost"), number(run.layout->totalCost, 2));
  }
  cards += figure(QObject::tr("Covered"), percent(figures.coveredPercent),
                  QObject::tr("of %1").arg(areaText(figures.area)));
  if (figures.demandPercent)
    cards += figure(QObject::tr("Demand covered"), percent(*figures.demandPercent));
  cards +=
      figure(QObject::tr("Gaps"), number(findings.gaps.size()),
             findings.gaps.empty() ? QString()
                                   : QObject::tr("%1 in all").arg(areaText(figures.uncoveredArea)),
             !findings.gaps.empty());
  cards += figure(QObject::tr("Violations"), number(findings.violations.size()), {},
                  !findings.violations.empty());
  if (run.layout != nullptr && !run.layout->survey.feasible && run.layout->survey.neededRange) {
    cards += figure(QObject::tr("Needed range"),
                    metres(std::ceil(run.scene.crs.groundRange(*run.layout->survey.neededRange))),
                    QObject::tr("to reach all the ground"));
  }
  return "<dl class=\"figures\">" + cards + "</dl>\n";
}

QString warnings(const QStringList& warnings) {
  if (warnings.isEmpty()) return {};
  QString items;
  for (const QString& warning : warnings) items += element("li", warning);
  return html::section(QObject::tr("Warnings"), "<ul class=\"warnings\">" + items + "</ul>\n");
}

QString reasonText(engine::Gap::Reason reason) {
  using enum engine::Gap::Reason;
  switch (reason) {
    case uncovered:
      return QObject::tr("No station is in range");
    case unreachable:
      return QObject::tr("Unreachable: no permitted position is in range");
    case fringe:
      return QObject::tr("On the fringe of unreachable ground");
    case tooFewStations:
      return QObject::tr("Too few stations are in range");
    case tooFewCanReach:
      return QObject::tr("Too few permitted positions are in range");
    case budget:
      return QObject::tr("Beyond the budget or the target share");
  }
  return {};
}

/// Rounded up, so that moving a station this far mends it.
QString shortfallText(double length) { return metres(std::ceil(length * 100 - 1e-4) / 100); }

QString violationText(const engine::Violation& violation) {
  using enum engine::Violation::Kind;
  const QString feature = QString::number(violation.feature.value_or(0));
  const QString distance = metres(std::abs(violation.distance));
  switch (violation.kind) {
    case setback:
      return (violation.distance < 0 ? QObject::tr("%1 inside building %2, whose setback is %3")
                                     : QObject::tr("%1 from building %2, whose setback is %3"))
          .arg(distance, feature, metres(violation.required));
    case outsideArea:
      return QObject::tr("Outside the area");
    case noGo:
      return QObject::tr("On no-go ground, feature %1").arg(feature);
    case courtyard:
      return QObject::tr("In a courtyard");
    case separation:
      return QObject::tr("%1 from station %2, where %3 is required")
          .arg(distance, QString::number(violation.otherStation.value_or(0)),
               metres(violation.required));
    case overlap:
      return QObject::tr("More stations reach this place than allowed");
  }
  return {};
}

QString violations(const engine::Findings& findings) {
  if (findings.violations.empty()) return element("p", QObject::tr("No station breaks a rule."));
  const std::map<int, QString> names = namesOf(findings);
  return html::table("violation",
                     {{QObject::tr("Station"), true},
                      {QObject::tr("Name")},
                      {QObject::tr("What is wrong")},
                      {QObject::tr("Missed by"), true},
                      {QObject::tr("Place"), true}},
                     findings.violations.size(), [&](std::size_t i) -> QStringList {
                       const engine::Violation& violation = findings.violations[i];
                       const auto name = names.find(violation.station);
                       return {
                           QString::number(violation.station),
                           name == names.end() ? QString() : name->second, violationText(violation),
                           violation.shortfall > 0 ? shortfallText(violation.shortfall) : QString(),
                           placeText(violation.place)};
                     });
}

QString gaps(const std::vector<engine::Gap>& gaps) {
  if (gaps.empty()) return element("p", QObject::tr("Every point of the area is covered."));
  return html::table("gap",
                     {{QObject::tr("Gap"), true},
                      {QObject::tr("Area"), true},
                      {QObject::tr("Reason")},
                      {QObject::tr("Place"), true}},
                     gaps.size(), [&](std::size_t i) -> QStringList {
                       return {QString::number(i + 1), areaText(gaps[i].area),
                               reasonText(gaps[i].reason), placeText(gaps[i].place)};
                     });
}

QString stations(const engine::Findings& findings) {
  if (findings.stations.empty()) return element("p", QObject::tr("There are no stations."));
  constexpr int kTypeColumn = 3;
  const bool typed = std::ranges::any_of(findings.stations,
                                         [](const auto& station) { return !station.type.empty(); });
  std::vector<html::Heading> headings = {{QObject::tr("Station"), true},
                                         {QObject::tr("Name")},
                                         {QObject::tr("Status")},
                                         {QObject::tr("Place"), true},
                                         {QObject::tr("Range"), true},
                                         {QObject::tr("Setback"), true},
                                         {QObject::tr("Nearest building"), true}};
  if (typed) headings.insert(headings.begin() + kTypeColumn, {QObject::tr("Type")});
  const std::map<int, QString> names = namesOf(findings);
  return html::table("station", headings, findings.stations.size(), [&](std::size_t i) {
    const engine::StationRecord& station = findings.stations[i];
    QStringList cells = {
        QString::number(station.number),
        station.name.empty() ? names.at(station.number) : QString::fromStdString(station.name),
        station.existing ? QObject::tr("existing") : QObject::tr("new"),
        placeText(station.place),
        metres(station.range),
        metres(station.setback),
        station.clearance ? metres(*station.clearance) : QString()};
    if (typed) cells.insert(kTypeColumn, QString::fromStdString(station.type));
    return cells;
  });
}

QString parameters(const Run& run) {
  std::vector<Parameter> rows = run.parameters;
  rows.push_back({{}, QObject::tr("Measured in"), crsText(run.scene.crs)});
  if (run.layout != nullptr) {
    rows.push_back({{}, QObject::tr("Resolution used"), metres(run.layout->survey.resolution)});
  }
  return html::table(
      "parameter",
      {{QObject::tr("Parameter")}, {QObject::tr("Value")}, {QObject::tr("In commands"), true}},
      rows.size(),
      [&](std::size_t i) -> QStringList { return {rows[i].label, rows[i].value, rows[i].name}; });
}

}  // namespace

void writeReport(StagedFile& file, const Run& run, const Control& control) {
  const QString title = run.layout != nullptr ? QObject::tr("Station layout")
                                              : QObject::tr("Audit of a station layout");
  QString body = "<header>" + element("p", title, "kicker") + element("h1", headline(run)) +
                 element("p",
                         QObject::tr("This report checks distances only. It does not model "
                                     "propagation, and does not certify radio exposure."),
                         "note") +
                 "</header>\n" + figures(run);
  body += html::section(QObject::tr("Map"), mapHtml(run, control));
  body += warnings(run.warnings);
  body += plotHtml(run, control);
  body += html::section(QObject::tr("Violations"), violations(run.findings));
  body += html::section(QObject::tr("Gaps"), gaps(run.findings.gaps));
  body += html::section(QObject::tr("Parameters"), parameters(run));
  body += html::section(QObject::tr("Stations"), stations(run.findings));
  body +=
      element("footer",
              QObject::tr("Made by Station Layout %1. Places are in WGS 84.").arg(pluginVersion()));
  file.write(html::page(title + ": " + headline(run), body).toUtf8());
}

}  // namespace stationlayout::formats
