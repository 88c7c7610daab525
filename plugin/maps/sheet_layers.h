// What the PDF's maps draw.
#pragma once

#include <QList>
#include <QString>
#include <map>
#include <memory>
#include <vector>

#include "engine/fieldwork/plan.h"
#include "formats/table.h"
#include "formats/xml.h"

class QgsMapLayer;
class QgsVectorLayer;

namespace stationlayout::maps {

class SheetLayers {
 public:
  /// `base` goes beneath all else. Buildings and roads outside `shown` are left out.
  SheetLayers(const engine::FieldPlan& plan, const engine::Box& shown, QList<QgsMapLayer*> base,
              const Control& control);
  ~SheetLayers();

  QList<QgsMapLayer*> forOverview() const;
  QList<QgsMapLayer*> forCloseUp() const;

  /// Has the close-up show only this station's tape lines and what it sees. Returns their corners:
  /// A, B and C.
  const std::vector<Point>& showTiesOf(const engine::Stop& stop);

  static std::string letterOf(std::size_t tie) { return {static_cast<char>('A' + tie)}; }

 private:
  using Layer = std::unique_ptr<QgsVectorLayer>;

  Layer styled(const formats::Table& table, std::vector<formats::Xml> style) const;
  void addStops(const engine::FieldPlan& plan);
  void addTies(const engine::FieldPlan& plan);
  void addTown(const engine::FieldPlan& plan, const engine::Box& shown);

  QString crs_;
  QList<QgsMapLayer*> base_;
  const Control& control_;
  std::map<int, std::vector<Point>> ties_;
  Layer numbered_;
  Layer named_;
  Layer routes_;
  Layer zones_;
  Layer siting_;
  Layer seen_;
  Layer tapes_;
  Layer corners_;
  Layer buildings_;
  Layer roads_;
  Layer namedRoads_;
};

}  // namespace stationlayout::maps
