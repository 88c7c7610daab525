#include "gui/plan_form.h"

#include <qgscollapsiblegroupbox.h>
#include <qgsfilewidget.h>

#include <QFormLayout>
#include <QLabel>
#include <QVBoxLayout>
#include <algorithm>

#include "gui/area_picker.h"
#include "gui/layer_box.h"
#include "gui/widgets.h"

namespace stationlayout::gui {

PlanForm::PlanForm(QgsMapCanvas& canvas)
    : area_(new AreaPicker(canvas)), folder_(new QgsFileWidget) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  auto* basics = new QFormLayout;
  column->addLayout(basics);
  parameters_.addRow(*basics, "BUILDINGS", tr("Buildings"));
  auto* openGround = new QLabel(tr("No buildings: stations may stand anywhere."));
  openGround->setWordWrap(true);
  basics->addRow(openGround);
  basics->addRow(tr("Area"), area_);
  parameters_.addRow(*basics, "RANGE", tr("Range"));
  parameters_.addRow(*basics, "SETBACK", tr("Setback"));
  parameters_.addRow(*basics, "TOLERANCE");
  parameters_.addRow(*basics, "ROADS");
  parameters_.addRow(*basics, "EFFORT", tr("Effort"));

  addGroup(tr("Where stations may stand"),
           {"ROAD_WIDTH", "SETBACK_EXPRESSION", "NO_GO", "ALLOWED", "AVOID_COURTYARDS",
            "CANDIDATES", "SERVICE_AREAS", "SERVICE_KEY"});
  addGroup(tr("Line of sight"), {"LINE_OF_SIGHT", "BLOCKED_RANGE", "BUILDING_HEIGHT",
                                 "STATION_HEIGHT", "RECEIVER_HEIGHT"});
  addGroup(tr("Existing stations and types"), {"EXISTING", "EXISTING_RANGE", "STATION_TYPES"});
  addGroup(tr("Demand and capacity"), {"DEMAND", "DEMAND_WEIGHT", "CAPACITY"});
  addGroup(tr("Budget or share"), {"MAX_STATIONS", "TARGET_PERCENT"})
      .addRow(newButton("leastRange", tr("Find the least range"),
                        tr("Find how far that many stations must carry to cover everything."), this,
                        &PlanForm::leastRangeWanted));
  addGroup(tr("Redundancy and overlap"), {"REDUNDANCY", "SEPARATION", "MAX_OVERLAP"});
  // Whatever else `place` takes, now or later.
  QStringList others = parameters_.inputsLeft();
  others.removeAll("AREA");
  others.removeAll("EXTENT");
  addGroup(tr("Advanced"), others).addRow(tr("Results folder"), folder_);
  column->addStretch();

  folder_->setObjectName("resultsFolder");
  folder_->setStorageMode(QgsFileWidget::GetDirectory);
  folder_->setToolTip(tr("Each layout is saved here, in a GeoPackage of its own."));

  connect(&buildings(), &LayerBox::changed, openGround,
          [this, openGround] { openGround->setVisible(!buildings().layer()); });
  connect(&parameters_, &ParameterForm::changed, this, &PlanForm::changed);
  connect(area_, &AreaPicker::changed, this, &PlanForm::changed);
  connect(folder_, &QgsFileWidget::fileChanged, this, &PlanForm::changed);
}

QFormLayout& PlanForm::addGroup(const QString& title, const QStringList& parameters) {
  auto* group = new QgsCollapsibleGroupBoxBasic(title);
  auto* rows = new QFormLayout(group);
  rows->setRowWrapPolicy(QFormLayout::WrapAllRows);
  for (const QString& name : parameters) parameters_.addRow(*rows, name);
  layout()->addWidget(group);
  group->setCollapsed(true);

  // An option must not act unseen from a collapsed group.
  connect(&parameters_, &ParameterForm::changed, group, [=, this] {
    const Request set = parameters_.changedValues();
    const auto count =
        std::ranges::count_if(parameters, [&](const QString& name) { return set.contains(name); });
    group->setTitle(count == 0 ? title : tr("%1 (%2 set)").arg(title).arg(count));
  });
  return *rows;
}

Request PlanForm::request() const {
  Request request = parameters_.changedValues();
  // A layout's record must not depend on the defaults of a later version.
  for (const char* name : {"RANGE", "SETBACK"}) request[name] = parameters_.values().value(name);
  request.insert(area_->request());
  return withSelectionsFixed(request);
}

QString PlanForm::resultsFolder() const {
  const QString chosen = choices().folder;
  return chosen.isEmpty() ? defaultResultsFolder() : chosen;
}

LayerBox& PlanForm::buildings() const { return *parameters_.layerBox("BUILDINGS"); }

LayerBox& PlanForm::roads() const { return *parameters_.layerBox("ROADS"); }

Choices PlanForm::choices() const {
  return {parameters_.values(), area_->state(), folder_->filePath().trimmed()};
}

void PlanForm::setChoices(const Choices& choices) {
  parameters_.setValues(choices.parameters);
  area_->setState(choices.area);
  folder_->setFilePath(choices.folder);
}

void PlanForm::takeNumbers(const Request& rules) {
  Request values = parameters_.values();
  for (const algorithms::Parameter& parameter : algorithms::place().parameters) {
    const QString name = QString::fromStdString(parameter.name);
    const bool isPlain = parameter.isNumber() || !parameter.choices.empty() ||
                         parameter.type == algorithms::Parameter::Type::flag;
    if (isPlain) values.remove(name);
    if (isPlain && rules.contains(name)) values[name] = rules[name];
  }
  parameters_.setValues(values);
}

void PlanForm::showDefaultFolder() {
  folder_->lineEdit()->setPlaceholderText(defaultResultsFolder());
}

}  // namespace stationlayout::gui
