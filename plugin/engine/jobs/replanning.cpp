#include "engine/jobs/replanning.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/fieldwork/returns.h"
#include "engine/input/files/address.h"
#include "engine/input/package_reader.h"
#include "engine/jobs/messages.h"

namespace stationlayout::engine {
namespace {

StationRows rowsOf(const Source& source, const SiteRequest& request, const Scene& scene,
                   Monitor& monitor) {
  Attributes attributes;
  Layer layer = readLayer(source, Role::stations, {}, monitor, &attributes);
  if (layer.crs.empty()) layer.crs = request.inputCrs;
  if (!layer.withoutGeometry.empty()) {
    throw Refusal(tr("%1: stations in “%2” have no position: %3 (%4). Give each one, or delete it.",
                     source.parameter, source.label, layer.withoutGeometry.size(),
                     listOf(layer.withoutGeometry)));
  }
  StationRows read = readStations(spotsOf(std::move(layer), scene), attributes);
  if (!read.badLength.empty()) throw Refusal(tr("“%1”: %2", source.label, read.badLength));
  const std::vector<LonLat> places = toLonLat(scene.crs, positionsOf(read.rows));
  for (std::size_t i = 0; i < places.size(); ++i) read.rows[i].place = places[i];
  return read;
}

/// A column of the user's may have the name of ours.
void setChanges(Roster& roster) {
  Ledger& ledger = roster.ledger;
  const auto lists = {&roster.stations, &ledger.rejected};
  const std::set<std::string> ours = {"", "kept", "moved", "added", "rejected"};
  bool isUsers = false;
  for (auto* list : lists) {
    for (StationRecord& station : *list)
      isUsers = isUsers || !ours.contains(textOf(station.fields["change"]));
  }
  if (isUsers) std::ranges::find(ledger.columns, "change", &Column::name)->name = "src_change";
  mergeColumn(ledger.columns, {"change"});
  for (auto* list : lists) {
    for (StationRecord& station : *list) {
      if (isUsers) station.fields["src_change"] = station.fields["change"];
      station.fields["change"] =
          std::string(nameOf(list == &ledger.rejected ? Change::rejected : station.change));
    }
  }
}

}  // namespace

SiteRequest withUsualSizes(SiteRequest request) {
  if (request.stationTypes || (request.range && request.setback)) return request;
  Monitor quiet;
  Attributes attributes;
  std::vector<Spot> spots;
  for (const Feature& feature :
       readLayer(*request.stations, Role::stations, {}, quiet, &attributes).features)
    spots.push_back({feature.id});
  StationRows read = readStations(spots, attributes);
  std::erase_if(read.rows, [](const StationRow& row) { return row.hasStatus("existing"); });
  if (!request.range) request.range = mostCommon(read.rows, &StationRow::range);
  if (!request.setback) request.setback = mostCommon(read.rows, &StationRow::setback);
  if (request.range && request.setback) return request;
  throw Refusal(tr("%1 has no value, and the stations have no %2. Give it one.",
                   request.range ? "SETBACK" : "RANGE", request.range ? "setback_m" : "range_m"));
}

Replanning::Replanning(const ReplanRequest& request, const SiteRequest& site,
                       const LoadedSite& loaded, Monitor& monitor)
    : loaded_(loaded) {
  Scene& scene = *loaded.scene;
  std::vector<Return> files;
  int lastNumber = 0;
  std::vector<SharedSource> sources = {site.stations};
  sources.insert(sources.end(), request.returned.begin(), request.returned.end());
  for (const SharedSource& source : sources) {
    const PackageContents package = packageOf(*source);
    lastNumber = std::max(lastNumber, package.lastNumber);
    files.push_back({Address(source->label).path, rowsOf(*source, site, scene, monitor)});
    if (package.asSent) files.back().asSent = rowsOf(*package.asSent, site, scene, monitor);
  }
  StationRows merged = mergeReturns(files, lastNumber);
  roster_ = rosterOf(merged, site, loaded, request.overruled);
  roster_.ledger.lastNumber = lastNumber;
  roster_.ledger.isReplanned = true;
  const double setback = std::ranges::min(scene.rules.types, {}, &StationType::setback).setback;
  for (const Words& warnings : {merged.warnings, datumWarnings(scene.datumDoubts, setback)}) {
    for (const std::string& warning : warnings) monitor.warn(warning);
  }
  appendExisting(roster_, existingOf(existingRowsOf(loaded), site, loaded, monitor));
  numberTheRest(roster_);
  reject(request.rejectRadius);
  fitSiteTo(roster_, scene, request.rejectRadius);
  listPlanned(monitor);
}

void Replanning::reject(double radius) {
  const auto isRefused = [](const StationRecord& station) { return station.status == "problem"; };
  for (StationRecord& station : roster_.stations) {
    if (!isRefused(station)) continue;
    station.change = Change::rejected;
    mergeColumn(roster_.ledger.columns, {"reject_m", Column::Type::real});
    station.fields["reject_m"] = radius;
    roster_.ledger.rejected.push_back(station);
  }
  std::erase_if(roster_.stations, isRefused);
}

void Replanning::listPlanned(Monitor& monitor) {
  const Scene& scene = *loaded_.scene;
  std::map<int, Violation> faults;
  monitor.work([&](const Control& control) {
    for (const Violation& violation :
         Auditor(loaded_.scene, control).violationsOf(roster_.stations, control))
      faults.emplace(violation.station, violation);
  });
  for (std::size_t i = 0; i < roster_.stations.size(); ++i) {
    const StationRecord& station = roster_.stations[i];
    if (station.existing) continue;
    const std::vector<StationType>& types = scene.rules.types;
    const auto type = std::ranges::find_if(types, [&](const StationType& each) {
      return std::abs(each.range - station.range) < 1e-6 &&
             std::abs(each.setback - station.setback) < 1e-6 &&
             (!scene.site.sight || each.mount == station.mount);
    });
    const bool isFaulty = faults.contains(station.number);
    if (type == types.end() && isFaulty) {
      throw Refusal(
          tr("%1 It cannot be moved, as its range and setback are its own. Move it by "
             "hand, or give RANGE and SETBACK.",
             explain(faults.at(station.number))));
    }
    if (type == types.end()) {
      if (!withOthers_) withOthers_ = scene.site;
      withOthers_->existing.push_back(
          {station.position,
           scene.crs.mapRange(station.range) -
               (scene.site.sight ? 0 : scene.crs.mapSetback(station.tolerance)),
           scene.crs.mapMount(station.mount)});
      continue;
    }
    const bool isSurveyed = station.status == "surveyed";
    const auto isBeside = [&](const StationRecord& refused) {
      return distance(refused.position, station.position) < rejectRadiusOf(refused) - kTolerance;
    };
    planned_.push_back(
        {{station.position, static_cast<std::size_t>(type - types.begin())},
         isSurveyed,
         isFaulty || (!isSurveyed && std::ranges::any_of(roster_.ledger.rejected, isBeside))});
    indexes_.push_back(i);
  }
}

std::vector<StationRecord> Replanning::fixed() const {
  std::vector<StationRecord> others;
  for (std::size_t i = 0; i < roster_.stations.size(); ++i) {
    if (!std::ranges::binary_search(indexes_, i)) others.push_back(roster_.stations[i]);
  }
  return others;
}

Roster Replanning::rosterAfter(const Repair& mended) const {
  Roster roster = roster_;
  std::set<std::size_t> homeless(indexes_.begin(), indexes_.end());
  for (std::size_t i = 0; i < mended.origins.size(); ++i) {
    const Station& placed = mended.layout.stations[i];
    const std::optional<std::size_t> origin = mended.origins[i];
    if (!origin) {
      placeAt(placed, loaded_, roster.stations.emplace_back(StationRecord{.change = Change::added}),
              roster.ledger);
      continue;
    }
    homeless.erase(indexes_[*origin]);
    StationRecord& station = roster.stations[indexes_[*origin]];
    if (placed.position == station.position && placed.type == planned_[*origin].station.type)
      continue;
    station.change = Change::moved;
    station.movedFrom = station.position;
    placeAt(placed, loaded_, station, roster.ledger);
  }
  if (!homeless.empty()) {
    throw Refusal(
        tr("Station %1 must move, and there is no permitted position for it. Set its status "
           "to “problem”, or lower the setback.",
           roster.stations[*homeless.begin()].number));
  }
  setChanges(roster);
  return roster;
}

}  // namespace stationlayout::engine
