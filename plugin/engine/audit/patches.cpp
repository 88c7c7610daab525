#include "engine/audit/patches.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "engine/geometry/box_index.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

constexpr int kDiscSides = 800;
static_assert(std::numbers::pi * std::numbers::pi / (2 * kDiscSides * kDiscSides) < kChordError);

constexpr double kAffordableVertices = 2e6;

/// A loop as a ring: anticlockwise around ground, clockwise around a hole in it.
struct Contour {
  Ring ring;
  double signedArea = 0;
};

/// The area between an arc of the unit circle and its chord.
double segmentArea(double angle) {
  return std::abs(angle) < 1e-3 ? angle * angle * angle / 12 : (angle - std::sin(angle)) / 2;
}

/// Adds all but the last vertex. They lie at fixed angles, so that the chords of two nearly equal
/// circles do not cross; those of a square are its corners.
void addOutline(const Zone& zone, const CurvePart& part, int discSides, Contour& contour) {
  const bool round = zone.shape == Shape::circle;
  const double step = 2 * std::numbers::pi / (round ? discSides : 4);
  const int first = static_cast<int>(std::floor(std::min(part.from, part.to) / step - 0.5)) + 1;
  const int last = static_cast<int>(std::ceil(std::max(part.from, part.to) / step - 0.5)) - 1;
  std::vector<double> angles{part.from};
  for (int i = first; i <= last; ++i) angles.push_back((i + 0.5) * step);
  if (part.to < part.from) std::reverse(angles.begin() + 1, angles.end());
  // Two short arcs still make a polygon.
  if (round && angles.size() == 1) angles.push_back((part.from + part.to) / 2);
  angles.push_back(part.to);
  for (std::size_t i = 0; i + 1 < angles.size(); ++i) {
    contour.ring.push_back(zone.pointAt(angles[i]));
    if (round) {
      contour.signedArea += zone.radius * zone.radius * segmentArea(angles[i + 1] - angles[i]);
    }
  }
}

int discSidesFor(const std::vector<Loop>& loops, std::size_t zoneCount, double mostVertices) {
  constexpr double kFewestSides = 32;
  double turns = 1;
  for (const Loop& loop : loops) {
    for (const CurvePart& part : loop) {
      if (part.curve < zoneCount) turns += std::abs(part.to - part.from) / (2 * std::numbers::pi);
    }
  }
  return static_cast<int>(std::clamp<double>(mostVertices / turns, kFewestSides, kDiscSides));
}

Contour contourOf(const Loop& loop, const Region& region, std::span<const Zone> zones,
                  int discSides) {
  Contour contour;
  for (const CurvePart& part : loop) {
    if (part.curve < zones.size()) {
      addOutline(zones[part.curve], part, discSides, contour);
    } else {
      contour.ring.push_back(region.edges()[part.curve - zones.size()].segment.at(part.from));
    }
  }
  contour.signedArea += signedArea(contour.ring);
  return contour;
}

/// Layouts are full of circles through one point and of squares in line. A different slack for each
/// zone parts them; should three curves still meet, the boundary says so and other slacks are
/// tried.
std::vector<Contour> contoursOf(const Region& region, std::span<const Zone> zones, double slack,
                                Depths depths, double mostVertices, const Tasks& tasks) {
  constexpr int kAttempts = 16;
  double share = 0;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    std::vector<Zone> parted(zones.begin(), zones.end());
    for (Zone& zone : parted) {
      // Multiples of the golden ratio keep as far from each other as any sequence can.
      share = std::fmod(share + std::numbers::phi, 1.0);
      zone.radius += slack * (1 + share * share);
    }
    std::erase_if(parted, [](const Zone& zone) { return zone.radius <= 0; });
    const auto loops = traceBoundary(region, parted, depths, tasks);
    if (!loops) continue;
    const int discSides = discSidesFor(*loops, parted.size(), mostVertices);
    return tasks.collect<Contour>(loops->size(), 64, [&](std::size_t i, auto& contours) {
      contours.push_back(contourOf((*loops)[i], region, parted, discSides));
    });
  }
  throw std::runtime_error("The audit could not trace the outline of the covered ground.");
}

/// A hole may touch its shell, so a few of its edges vote.
bool liesIn(const Ring& hole, const Ring& shell) {
  int votes = 0;
  for (std::size_t third = 0; third < 3; ++third) {
    if (contains(shell, edgeOf(hole, hole.size() * third / 3).at(0.5))) ++votes;
  }
  return votes >= 2;
}

/// Gives each hole to the smallest shell around it.
std::vector<Patch> nest(std::vector<Contour> contours, const Tasks& tasks) {
  std::ranges::stable_sort(contours, {}, &Contour::signedArea);
  const auto firstShell = std::ranges::upper_bound(contours, 0.0, {}, &Contour::signedArea);
  std::vector<Patch> patches;
  std::vector<Box> boxes;
  for (auto shell = firstShell; shell != contours.end(); ++shell) {
    boxes.push_back(boxOf(shell->ring));
    patches.push_back({{{std::move(shell->ring)}}, shell->signedArea});
  }
  const BoxIndex index(boxes.size(), [&](std::size_t i) { return boxes[i]; }, tasks);
  for (auto hole = contours.begin(); hole != firstShell; ++hole) {
    tasks.checkpoint();
    std::vector<std::size_t> around = index.meeting(boxOf(hole->ring));
    std::erase_if(around, [&](std::size_t i) {
      return firstShell[static_cast<std::ptrdiff_t>(i)].signedArea < -hole->signedArea;
    });
    if (around.empty()) continue;
    // One of them is around it, so the last needs no test.
    Patch& patch = patches[*std::find_if(around.begin(), around.end() - 1, [&](std::size_t i) {
      return liesIn(hole->ring, patches[i].outline.rings.front());
    })];
    patch.outline.rings.push_back(std::move(hole->ring));
    patch.area += hole->signedArea;
  }
  return patches;
}

/// A ring may touch itself, and a chord may cut a corner of the region.
void addValid(Patch patch, std::vector<Patch>& patches) {
  const geos::Geometry outline = geos::from(patch.outline);
  std::vector<Polygon> parts;
  if (!geos::isValid(outline)) parts = geos::polygonsIn(geos::madeValid(outline));
  double area = 0;
  for (const Polygon& part : parts) area += areaOf(part);
  if (area <= 0) return patches.push_back(std::move(patch));
  for (Polygon& part : parts) {
    const double share = areaOf(part) / area;
    patches.push_back({std::move(part), patch.area * share});
  }
}

}  // namespace

std::vector<Patch> patchesOf(const Region& region, std::span<const Zone> zones, double slack,
                             Depths depths, Chords chords, const Tasks& tasks) {
  const double mostVertices = chords == Chords::fine ? kInfinity : kAffordableVertices;
  std::vector<Patch> patches =
      nest(contoursOf(region, zones, slack, depths, mostVertices, tasks), tasks);
  return tasks.collect<Patch>(patches.size(), 16, [&](std::size_t i, auto& valid) {
    addValid(std::move(patches[i]), valid);
  });
}

double areaAt(const Region& region, std::span<const Zone> zones, double slack, Depths depths,
              const Tasks& tasks) {
  double area = 0;
  for (const Contour& contour : contoursOf(region, zones, slack, depths, 0, tasks)) {
    area += contour.signedArea;
  }
  return area;
}

}  // namespace stationlayout::engine
