#include "export/report/shares.h"

#include <QImage>
#include <QPainter>
#include <algorithm>
#include <cmath>
#include <queue>
#include <span>
#include <utility>

#include "export/drawing.h"
#include "export/error.h"

namespace stationlayout::exports {
namespace {

/// For each sample point in the area, how many more stations have to reach it.
class Needs {
 public:
  Needs(const engine::Scene& scene, const engine::Findings& findings) : scene_(scene) {
    for (const Polygon& part : scene.site.area) bounds_.add(part);
    const double samples = std::max(2e5, 200.0 * findings.stations.size());
    step_ = std::max({std::sqrt(findings.figures.area / samples),
                      std::sqrt(bounds_.width() * bounds_.height() / 1.6e7),
                      std::max(bounds_.width(), bounds_.height()) / 3e4});
    needs_ = QImage(static_cast<int>(bounds_.width() / step_) + 1,
                    static_cast<int>(bounds_.height() / step_) + 1, QImage::Format_Alpha8);
    needs_.fill(0);
    QPainter painter(&needs_);
    for (const Polygon& part : scene.site.area) {
      painter.fillPath(painterPathOf(part, [&](Point point) { return cellOf(point); }), Qt::black);
    }
    painter.end();
    for (int y = 0; y < needs_.height(); ++y) {
      for (uchar& need : std::span(needs_.scanLine(y), needs_.width())) {
        if (need == 0) continue;
        need = scene.site.redundancy;
        ++samples_;
      }
    }
  }

  bool empty() const { return samples_ == 0; }
  double share() const { return static_cast<double>(covered_) / samples_; }

  int gainOf(const engine::StationRecord& station) {
    int gain = 0;
    forEachNeedInRange(station, [&](uchar& /*need*/) { ++gain; });
    return gain;
  }

  void build(const engine::StationRecord& station) {
    forEachNeedInRange(station, [&](uchar& need) {
      if (--need == 0) ++covered_;
    });
  }

 private:
  QPointF cellOf(Point point) const {
    return {(point.x - bounds_.low().x) / step_, (point.y - bounds_.low().y) / step_};
  }

  template <class Visit>
  void forEachNeedInRange(const engine::StationRecord& station, const Visit& visit) {
    // Samples are the centres of cells.
    const QPointF centre = cellOf(station.position) - QPointF(0.5, 0.5);
    const double range = scene_.crs.mapRange(station.range) / step_;
    const auto within = [](double index, int size) {
      return static_cast<int>(std::clamp<double>(std::ceil(index), 0, size));
    };
    const int end = within(centre.y() + range, needs_.height());
    for (int y = within(centre.y() - range, needs_.height()); y < end; ++y) {
      const double rise = scene_.site.shape == Shape::circle ? y - centre.y() : 0;
      const double half = std::sqrt(std::max(0.0, range * range - rise * rise));
      uchar* row = needs_.scanLine(y);
      for (uchar& need : std::span(row + within(centre.x() - half, needs_.width()),
                                   row + within(centre.x() + half, needs_.width()))) {
        if (need > 0) visit(need);
      }
    }
  }

  const engine::Scene& scene_;
  Bounds bounds_;
  double step_ = 1;
  QImage needs_;
  int samples_ = 0;
  int covered_ = 0;
};

}  // namespace

std::vector<ShareAtCount> sharesWhileBuilding(const engine::Scene& scene,
                                              const engine::Findings& findings,
                                              const Control& control) {
  if (scene.site.area.empty() || findings.figures.area <= 0) return {};
  Needs needs(scene, findings);
  if (needs.empty()) return {};

  // Gains only fall, so a stale one is an upper bound, and only the top of the queue is renewed.
  std::priority_queue<std::pair<int, std::size_t>> byGain;
  for (std::size_t i = 0; i < findings.stations.size(); ++i) {
    throwIfCancelled(control);
    if (findings.stations[i].existing) {
      needs.build(findings.stations[i]);
    } else {
      byGain.emplace(needs.gainOf(findings.stations[i]), i);
    }
  }
  std::vector<ShareAtCount> shares = {{0, needs.share()}};
  while (!byGain.empty()) {
    throwIfCancelled(control);
    const auto [staleGain, index] = byGain.top();
    byGain.pop();
    const int gain = needs.gainOf(findings.stations[index]);
    if (gain < staleGain) {
      byGain.emplace(gain, index);
      continue;
    }
    needs.build(findings.stations[index]);
    shares.push_back({static_cast<int>(shares.size()), needs.share()});
  }
  return shares;
}

}  // namespace stationlayout::exports
