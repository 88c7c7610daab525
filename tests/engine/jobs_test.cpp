#include "engine/jobs/jobs.h"

#include <gmock/gmock.h>

#include <utility>

#include "engine/geometry/shapes.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using namespace std::string_literals;
using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

class MemorySource : public Source {
 public:
  MemorySource(const char* name, const Words& fields) {
    parameter = name;
    crs = kPlainCrs;
    for (const std::string& field : fields) columns.push_back({field});
  }

  template <class Geometry>
  void add(const Geometry& geometry, Values values = {}) {
    rows_.emplace_back(toWkb(geometry), std::move(values));
  }

 private:
  void forEach(const Query& /*query*/, const std::function<void(Record&)>& visit) const override {
    FeatureId id = 0;
    for (const auto& [wkb, values] : rows_) {
      Record record{++id, wkb, values};
      visit(record);
    }
  }

  std::vector<std::pair<std::vector<unsigned char>, Values>> rows_;
};

std::shared_ptr<MemorySource> sourceOf(const char* name, const Words& fields = {}) {
  return std::make_shared<MemorySource>(name, fields);
}

SiteRequest openSquare() {
  return {.extent = Extent{{{0, 0}, {300, 300}}, kPlainCrs},
          .range = 60,
          .setback = 8,
          .resolution = 1};
}

/// Its large block holds ground that is unreachable, or that too few stations can reach.
PlaceRequest randomRequest(unsigned seed) {
  Dice dice(seed);
  const Box town{{0, 0}, {300, 300}};
  const auto scatter = [&](const char* name, int count, double radius) {
    auto source = sourceOf(name);
    for (int i = 0; i < count; ++i) {
      radius > 0 ? source->add(dice.star(dice.pointIn(town), radius, 6))
                 : source->add(dice.pointIn(town));
    }
    return source;
  };
  PlaceRequest request{openSquare(), {.effort = Effort::fast, .seed = seed}};
  const auto buildings = scatter("BUILDINGS", 12, 20);
  buildings->add(dice.star({150, 150}, 110, 9));
  request.site.buildings = buildings;
  request.site.shape = seed % 3 == 0 ? Shape::square : Shape::circle;
  request.site.redundancy = 1 + static_cast<int>(seed % 2);
  if (request.site.redundancy > 1) request.site.separation = 2;
  if (dice.below(2) == 0) request.site.noGo = scatter("NO_GO", 2, 60);
  if (dice.below(2) == 0) request.site.existing = scatter("EXISTING", 3, 0);
  if (dice.below(3) == 0) {
    // One in each cell of a grid: two within the separation might both be needed.
    const auto poles = sourceOf("CANDIDATES");
    for (int x = 15; x < 300; x += 30) {
      for (int y = 15; y < 300; y += 30)
        poles->add(dice.pointIn(Box::around({1.0 * x, 1.0 * y}, 9)));
    }
    request.site.candidates = poles;
  }
  return request;
}

std::vector<std::pair<Gap::Reason, double>> verdictOf(const AuditResult& result) {
  std::vector<std::pair<Gap::Reason, double>> gaps;
  gaps.reserve(result.findings.gaps.size());
  for (const Gap& gap : result.findings.gaps) gaps.emplace_back(gap.reason, gap.area);
  return gaps;
}

TEST(Jobs, PlaceAuditAndTheLiveCheckGiveOneVerdict) {
  std::size_t gaps = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    Monitor quiet;
    const PlaceRequest request = randomRequest(seed);
    const AuditResult placed = place(request, quiet).audit;
    const auto stations = sourceOf("STATIONS", {"status", "range_m", "setback_m"});
    for (const StationRecord& station : placed.findings.stations) {
      stations->add(station.position,
                    {std::string(statusOf(station)), station.range, station.setback});
    }
    EXPECT_EQ(verdictOf(LiveCheck(request, quiet).check(*stations, false, quiet)),
              verdictOf(placed))
        << seed;

    // The layer alone tells the sizes, and which stations stand already.
    AuditRequest asked{request.site};
    asked.site.stations = stations;
    asked.site.range = asked.site.setback = std::nullopt;
    asked.site.existing = nullptr;
    EXPECT_EQ(verdictOf(audit(asked, quiet)), verdictOf(placed)) << seed;
    gaps += placed.findings.gaps.size();
  }
  EXPECT_GE(gaps, 12);
}

/// With roads, and in turn a tolerance and ground to stand on that juts out of the area.
PlaceRequest streetRequest(unsigned seed) {
  PlaceRequest request = randomRequest(seed);
  request.site.candidates = nullptr;
  const auto roads = sourceOf("ROADS");
  const std::vector<Point> road = {{-20, 40}, {200, 70}, {260, 320}};
  roads->add(std::span(road));
  request.site.roads = roads;
  request.site.tolerance = seed % 4 < 2 ? 0 : 1.5;
  if (seed % 5 == 0) {
    const auto allowed = sourceOf("ALLOWED");
    allowed->add(Polygon{{Box{{-30, -30}, {270, 330}}.ring()}});
    request.site.allowed = allowed;
  }
  return request;
}

TEST(Jobs, AllStationsMayStandAnywhereInTheirPolygonsAtOnce) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Monitor quiet;
    Dice dice(seed);
    const auto [placed, layout] = place(streetRequest(seed), quiet);
    const Auditor auditor(placed.scene);
    for (int round = 0; round < 8; ++round) {
      std::vector<StationRecord> moved = placed.findings.stations;
      for (StationRecord& station : moved) {
        if (station.existing) continue;
        EXPECT_GE(station.room.value(), station.tolerance - 1e-3) << seed;
        const Ring& ring = station.siting.rings.front();
        const Point corner = ring[dice.below(static_cast<int>(ring.size()))];
        station.position =
            Segment{station.position, corner}.at(round % 2 == 0 ? 1 : dice.below(100) / 100.0);
        station.tolerance = 0;
      }
      EXPECT_FALSE(breachOfContract(auditor.judge(moved, {.survey = &layout.survey}))) << seed;
    }
  }
}

TEST(Jobs, AReplanMakesUpForARefusedSiteAndOtherwiseChangesNothing) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Monitor quiet;
    ReplanRequest request{streetRequest(seed)};
    const std::vector<StationRecord> planned = place(request.place, quiet).audit.findings.stations;
    const auto replanned = [&](int refused) {
      const auto stations = sourceOf("STATIONS", {"station", "status", "range_m", "setback_m"});
      for (const StationRecord& station : planned) {
        const std::string status(station.number == refused ? "problem" : statusOf(station));
        stations->add(station.position, {station.number, status, station.range, station.setback});
      }
      request.place.site.stations = stations;
      return replan(request, quiet).audit.findings;
    };
    EXPECT_THAT(changesOf(replanned(0)), testing::IsEmpty()) << seed;

    const Findings mended = replanned(3);
    ASSERT_EQ(mended.ledger.rejected.size(), 1);
    for (const StationRecord& station : mended.stations) {
      EXPECT_EQ(station.change == Change::added, station.number > std::ssize(planned)) << seed;
      if (!station.existing) {
        EXPECT_GE(distance(station.position, planned[2].position), 15) << seed;
      }
    }
  }
}

TEST(Jobs, AllNameTheSameBadLength) {
  for (const Value& bad : Values{"far"s, 0.0, -5.0, "nan"s}) {
    const auto stations = sourceOf("STATIONS", {"RANGE_M"});
    stations->add(Point{10, 10}, {"80"s});
    stations->add(Point{90, 10}, {bad});
    const auto namesIt = HasSubstr("range_m is “" + textOf(bad) + "” for feature 2");
    Monitor monitor;
    AuditRequest request{openSquare()};
    LiveCheck live({request.site}, monitor);
    request.site.stations = stations;
    EXPECT_THAT([&] { audit(request, monitor); }, ThrowsMessage<Refusal>(namesIt));
    EXPECT_THAT([&] { live.check(*stations, false, monitor); }, ThrowsMessage<Refusal>(namesIt));
    EXPECT_THAT(planExport({{.stations = stations}}, monitor).warnings, Contains(namesIt));
  }
}

TEST(Jobs, ALineOfThreeSegmentsIsCoveredAndAudited) {
  const auto lines = sourceOf("LINES");
  const std::vector<Point> road = {{0, 0}, {300, 0}, {300, 200}, {600, 200}};
  lines->add(std::span(road));
  Monitor quiet;
  const LineFindings findings =
      placeAlongLines({.range = 100, .setback = 0, .lines = lines}, quiet).findings;
  EXPECT_THAT(findings.chainages,
              testing::Pointwise(testing::DoubleNear(1e-3), {100, 300, 500, 700}));
  EXPECT_THAT(findings.gaps, testing::IsEmpty());
}

TEST(Jobs, EndWhenTheMonitorCancels) {
  class Impatient : public Monitor {
    Request poll() override { return percent_ >= 10 ? Request::cancel : Request::proceed; }
    void showProgress(double percent) override { percent_ = percent; }
    double percent_ = 0;
  } monitor;
  EXPECT_THROW(place({openSquare()}, monitor), Cancelled);
}

}  // namespace
}  // namespace stationlayout::engine
