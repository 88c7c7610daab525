#include "formats/report.h"

#include <algorithm>
#include <cmath>

#include "formats/layers.h"
#include "formats/report/drawings.h"
#include "formats/report/html.h"
#include "formats/text.h"
#include "formats/version.h"

namespace stationlayout::formats {
namespace {

using html::element;

std::string headline(const Run& run) {
  const engine::Figures& figures = run.findings.figures;
  const int count = figures.newStations + figures.existingStations;
  const std::string share = percent(figures.coveredPercent);
  if (run.scene.site.sight)
    return tr("%1 in sight of %2 of the open ground", engine::stationsText(count), share);
  if (figures.demandPercent)
    return tr("%1 of the demand is served by %2", percent(*figures.demandPercent),
              engine::stationsText(count));
  if (figures.existingStations > 0) {
    return tr("%1 new and %2 existing stations cover %3 of the area", number(figures.newStations),
              number(figures.existingStations), share);
  }
  return count == 1 ? tr("%1 station covers %2 of the area", count, share)
                    : tr("%1 stations cover %2 of the area", number(count), share);
}

std::string figure(const std::string& label, const std::string& value,
                   const std::string& remark = {}, bool bad = false) {
  return (bad ? "<div class=\"bad\">" : "<div>") + element("dt", label) + "<dd>" + escaped(value) +
         element("small", remark) + "</dd></div>";
}

std::string boundRemark(const Run& run) {
  if (run.layout == nullptr || !run.layout->lowerBound) return {};
  const int bound = *run.layout->lowerBound;
  return bound == run.findings.figures.newStations
             ? tr("no layout can have fewer")
             : tr("no layout can have fewer than %1", number(bound));
}

std::string figures(const Run& run) {
  const engine::Findings& findings = run.findings;
  const engine::Figures& figures = findings.figures;
  std::string cards =
      run.layout != nullptr
          ? figure(tr("New stations"), number(figures.newStations), boundRemark(run))
          : figure(tr("Stations"), number(findings.stations.size()));
  if (run.layout != nullptr &&
      (run.layout->totalCost != figures.newStations || run.layout->costBound)) {
    cards += figure(tr("Total cost"), number(run.layout->totalCost, 2),
                    run.layout->costBound ? tr("no layout can cost less than %1",
                                               engine::costBoundText(*run.layout->costBound))
                                          : "");
  }
  if (run.foundRange)
    cards +=
        figure(tr("Least range found"), tr("%1 m", number(run.scene.rules.types.front().range, 3)));
  cards +=
      figure(tr("Covered"), percent(figures.coveredPercent), tr("of %1", areaText(figures.area)));
  if (figures.demandPercent) cards += figure(tr("Demand covered"), percent(*figures.demandPercent));
  if (run.layout != nullptr && run.layout->bestPossibleShare) {
    cards += figure(tr("Best possible"), engine::percentUp(*bestPossiblePercentOf(*run.layout)),
                    tr("no layout within the budget covers more"));
  }
  cards += figure(
      tr("Gaps"), number(findings.gaps.size()),
      findings.gaps.empty() ? std::string() : tr("%1 in all", areaText(figures.uncoveredArea)),
      !findings.gaps.empty() && !figures.demandPercent);
  cards += figure(tr("Violations"), number(findings.violations.size()), {},
                  !findings.violations.empty());
  if (run.layout != nullptr && !run.layout->survey.feasible && run.layout->survey.neededRange) {
    cards +=
        figure(tr("Needed range"), metres(std::ceil(*neededRangeOf(run.layout->survey, run.scene))),
               tr("to reach all the ground"));
  }
  return "<dl class=\"figures\">" + cards + "</dl>\n";
}

std::string warnings(const Words& warnings) {
  if (warnings.empty()) return {};
  std::string items;
  for (const std::string& warning : warnings) items += element("li", warning);
  return html::section(tr("Warnings"), "<ul class=\"warnings\">" + items + "</ul>\n");
}

std::string reasonText(engine::Gap::Reason reason) {
  using enum engine::Gap::Reason;
  switch (reason) {
    case uncovered:
      return tr("No station is in range");
    case unreachable:
      return tr("Unreachable: no permitted position is in range");
    case fringe:
      return tr("On the fringe of unreachable ground");
    case tooFewStations:
      return tr("Too few stations are in range");
    case tooFewCanReach:
      return tr("Too few permitted positions are in range");
    case outOfSight:
      return tr("Out of sight, or out of range");
    case budget:
      return tr("Beyond the budget or the target share");
    case overCapacity:
      return tr("The stations in range are full");
  }
  return {};
}

/// Rounded up, so that moving a station this far mends it.
std::string shortfallText(double length) { return metres(std::ceil(length * 100 - 1e-4) / 100); }

std::string violationText(const engine::Violation& violation) {
  using enum engine::Violation::Kind;
  const engine::FeatureId feature = violation.feature.value_or(0);
  const std::string required = violation.tolerance > 0
                                   ? tr("%1 with the tolerance", metres(violation.required))
                                   : metres(violation.required);
  const std::string distance = metres(std::abs(violation.distance));
  switch (violation.kind) {
    case setback:
      return violation.distance < 0
                 ? tr("%1 inside building %2, whose setback is %3", distance, feature, required)
                 : tr("%1 from building %2, whose setback is %3", distance, feature, required);
    case outsideArea:
    case noGo:
    case courtyard:
    case road:
    case notAllowed:
      return tr("It is %1", groundFaultOf(violation));
    case separation:
      return tr("%1 from station %2, where %3 is required", distance,
                violation.otherStation.value_or(0), required);
    case overlap:
      return tr("More stations reach this place than allowed");
  }
  return {};
}

std::string violations(const engine::Findings& findings) {
  if (findings.violations.empty()) return element("p", tr("No station breaks a rule."));
  const std::map<int, std::string> names = namesOf(findings);
  return html::table(
      "violation",
      {{tr("Station"), true},
       {tr("Name")},
       {tr("What is wrong")},
       {tr("Missed by"), true},
       {tr("Place"), true}},
      findings.violations.size(), [&](std::size_t i) -> Words {
        const engine::Violation& violation = findings.violations[i];
        const auto name = names.find(violation.station);
        return {std::to_string(violation.station),
                name == names.end() ? std::string() : name->second, violationText(violation),
                violation.shortfall > 0 ? shortfallText(violation.shortfall) : std::string(),
                placeText(violation.place)};
      });
}

std::string unserved(const std::vector<engine::Unserved>& entries) {
  if (entries.empty()) return element("p", tr("All of the demand is served."));
  constexpr std::size_t kMostListed = 100;
  return html::table(
      "demand",
      {{tr("Feature"), true},
       {tr("Weight"), true},
       {tr("Unserved"), true},
       {tr("Reason")},
       {tr("Place"), true}},
      entries.size(),
      [&](std::size_t i) -> Words {
        const engine::Unserved& entry = entries[i];
        return {std::to_string(entry.feature), engine::plain(entry.weight, 7),
                engine::plain(entry.missed, 7), reasonText(entry.reason), placeText(entry.place)};
      },
      kMostListed);
}

std::string gaps(const engine::Findings& findings) {
  const std::vector<engine::Gap>& gaps = findings.gaps;
  if (gaps.empty()) return element("p", tr("Every point of the area is covered."));
  // Where buildings block, nearly all are specks.
  const std::size_t most =
      gaps.front().reason == engine::Gap::Reason::outOfSight ? 100 : html::kMostRows;
  return html::table(
      "gap", {{tr("Gap"), true}, {tr("Area"), true}, {tr("Reason")}, {tr("Place"), true}},
      gaps.size(),
      [&](std::size_t i) -> Words {
        const bool isForDemand =
            findings.figures.demandPercent && gaps[i].reason == engine::Gap::Reason::budget;
        return {std::to_string(i + 1), areaText(gaps[i].area),
                isForDemand ? tr("Only the demand counts") : reasonText(gaps[i].reason),
                placeText(gaps[i].place)};
      },
      most);
}

std::string stations(const engine::Findings& findings, const Site& site) {
  if (findings.stations.empty()) return element("p", tr("There are no stations."));
  constexpr int kTypeColumn = 3;
  const bool typed = std::ranges::any_of(findings.stations,
                                         [](const auto& station) { return !station.type.empty(); });
  std::vector<html::Heading> headings = {
      {tr("Station"), true},         {tr("Name")},        {tr("Status")},
      {tr("Place"), true},           {tr("Range"), true}, {tr("Setback"), true},
      {tr("Nearest building"), true}};
  const bool hasRoom = std::ranges::any_of(
      findings.stations, [](const auto& station) { return station.room.has_value(); });
  if (hasRoom) headings.insert(headings.end(), {{tr("Room"), true}, {tr("Pinned by")}});
  const bool hasLoads = greatestLoadOf(findings).has_value();
  if (hasLoads) headings.insert(headings.end(), {{tr("Load"), true}, {tr("Capacity"), true}});
  if (typed) headings.insert(headings.begin() + kTypeColumn, {tr("Type")});
  const std::map<int, std::string> names = namesOf(findings);
  return html::table("station", headings, findings.stations.size(), [&](std::size_t i) {
    const engine::StationRecord& station = findings.stations[i];
    Words cells = {std::to_string(station.number),
                   station.name.empty() ? names.at(station.number) : station.name,
                   std::string(statusOf(station)),
                   placeText(station.place),
                   rangeOf(station, site) ? metres(station.range) : std::string(),
                   metres(station.setback),
                   station.clearance ? metres(*station.clearance) : std::string()};
    if (hasRoom)
      cells.insert(cells.end(), {station.room ? metres(*station.room) : "", station.pinnedBy});
    if (hasLoads)
      cells.insert(cells.end(), {engine::plain(*station.load, 7),
                                 station.capacity ? engine::plain(*station.capacity, 7) : ""});
    if (typed) cells.insert(cells.begin() + kTypeColumn, station.type);
    return cells;
  });
}

std::string changes(const engine::Findings& findings) {
  const std::vector<engine::ChangeNote> notes = changesOf(findings);
  if (notes.empty()) return element("p", tr("No station is moved, added or rejected."));
  const std::map<int, std::string> names = namesOf(findings);
  return html::table("change",
                     {{tr("Station"), true}, {tr("Name")}, {tr("Change")}, {tr("Place"), true}},
                     notes.size(), [&](std::size_t i) -> Words {
                       const auto& [station, text] = notes[i];
                       return {std::to_string(station->number), names.at(station->number), text,
                               placeText(station->place)};
                     });
}

std::string parameters(const Run& run) {
  std::vector<Parameter> rows = run.parameters;
  rows.push_back({{}, tr("Measured in"), crsText(run.scene.crs)});
  if (run.layout != nullptr) {
    rows.push_back({{}, tr("Resolution used"), metres(run.layout->survey.resolution)});
  }
  return html::table(
      "parameter", {{tr("Parameter")}, {tr("Value")}, {tr("In commands"), true}}, rows.size(),
      [&](std::size_t i) -> Words { return {rows[i].label, rows[i].value, rows[i].name}; });
}

}  // namespace

void writeReport(StagedFile& file, const Run& run, const Control& control) {
  const std::string title =
      run.layout != nullptr ? tr("Station layout") : tr("Audit of a station layout");
  std::string body =
      "<header>" + element("p", title, "kicker") + element("h1", headline(run)) +
      element("p",
              run.scene.site.sight
                  ? tr("This report checks distances and lines of sight on flat ground. It does "
                       "not model propagation, and does not certify radio exposure.")
              : run.scene.site.serviceAreas
                  ? tr("This report takes the service areas as they were given. It does not model "
                       "propagation, and does not certify radio exposure.")
                  : tr("This report checks distances only. It does not model "
                       "propagation, and does not certify radio exposure."),
              "note") +
      "</header>\n" + figures(run);
  body += html::section(tr("Map"), mapHtml(run, control));
  body += warnings(run.warnings);
  if (run.findings.ledger.isReplanned) body += html::section(tr("Changes"), changes(run.findings));
  body += plotHtml(run);
  body += html::section(tr("Violations"), violations(run.findings));
  if (run.findings.figures.demandPercent)
    body += html::section(tr("Unserved demand"), unserved(run.findings.unserved));
  body += html::section(tr("Gaps"), gaps(run.findings));
  body += html::section(tr("Parameters"), parameters(run));
  body += html::section(tr("Stations"), stations(run.findings, run.scene.site));
  body +=
      element("footer", tr("Made by Station Layout %1. Places are in WGS 84.", pluginVersion()));
  file.write(html::page(title + ": " + headline(run), body));
}

}  // namespace stationlayout::formats
