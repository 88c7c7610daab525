#include "gui/parameter_form.h"

#include <qgsdoublespinbox.h>
#include <qgsfieldcombobox.h>
#include <qgsfieldexpressionwidget.h>
#include <qgsprojectionselectionwidget.h>
#include <qgsvectorlayer.h>

#include <QCheckBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <algorithm>

#include "engine/input/numbers.h"
#include "gui/layer_box.h"
#include "gui/widgets.h"
#include "maps/features.h"

namespace stationlayout::gui {
namespace {

using algorithms::Parameter;
using Editor = ParameterForm::Editor;

QVariant unlessEmpty(const QString& text) { return text.isEmpty() ? QVariant() : text; }

/// Choices are fixed names on the command line, which are never translated.
QString titleOfChoice(const QString& name) {
  const QMap<QString, QString> titles{
      {"fast", QObject::tr("Fast")},         {"balanced", QObject::tr("Balanced")},
      {"thorough", QObject::tr("Thorough")}, {"circle", QObject::tr("Circle")},
      {"square", QObject::tr("Square")},     {"search", QObject::tr("Search")},
      {"greedy", QObject::tr("Greedy")},     {"checkerboard", QObject::tr("Checkerboard")},
      {"strips", QObject::tr("Strips")}};
  return titles.value(name, name);
}

/// Shows 200 as “200”, and 0.25 as “0.25”.
class NumberBox : public QgsDoubleSpinBox {
  QString textFromValue(double value) const override {
    return locale()
        .toString(value, 'f', QLocale::FloatingPointShortest)
        .remove(locale().groupSeparator());
  }
};

Editor numberEditor(const Parameter& number, ParameterForm& form) {
  const bool isWhole = number.type == Parameter::Type::integer;
  const double unset = number.least - 1;
  auto* box = new NumberBox;
  box->setDecimals(isWhole ? 0 : 3);
  box->setRange(number.isOptional() ? unset : number.least,
                std::min<double>(number.largest(), std::numeric_limits<int>::max()));
  if (number.type == Parameter::Type::metres) box->setSuffix(QObject::tr(" m"));
  if (number.isOptional()) {
    const bool isChosenForUser = number.name == "RESOLUTION" || number.name == "THREADS";
    box->setClearValue(unset, isChosenForUser ? QObject::tr("Automatic") : QObject::tr("Not set"));
  } else {
    box->setClearValue(*engine::numberOf(number.standard));
  }
  QObject::connect(box, qOverload<double>(&QDoubleSpinBox::valueChanged), &form,
                   &ParameterForm::changed);
  return {box,
          [=]() -> QVariant {
            if (box->value() == unset) return {};
            return isWhole ? QVariant(qRound(box->value())) : QVariant(box->value());
          },
          [=](const QVariant& value) { box->setValue(value.isNull() ? unset : value.toDouble()); }};
}

Editor choiceEditor(const Parameter& choice, ParameterForm& form) {
  auto* box = new QComboBox;
  for (const auto& name : choice.choices) box->addItem(titleOfChoice(name.c_str()), name.c_str());
  QObject::connect(box, qOverload<int>(&QComboBox::currentIndexChanged), &form,
                   &ParameterForm::changed);
  return {box, [=] { return box->currentData(); },
          [=](const QVariant& value) { box->setCurrentIndex(box->findData(value)); }};
}

Editor flagEditor(const Parameter& flag, ParameterForm& form) {
  auto* box = new QCheckBox(flag.title.c_str());
  QObject::connect(box, &QCheckBox::toggled, &form, &ParameterForm::changed);
  return {box, [=] { return QVariant(box->isChecked()); },
          [=](const QVariant& value) { box->setChecked(value.toBool()); }};
}

Editor sourceEditor(const Parameter& source, ParameterForm& form) {
  const auto kind =
      source.geometries.size() == 1 ? source.geometries[0] : engine::GeometryKind::table;
  auto* box = new LayerBox(kind, LayerBox::Selection::offered);
  QObject::connect(box, &LayerBox::changed, &form, &ParameterForm::changed);
  return {box, [=] { return box->value(); }, [=](const QVariant& value) { box->setValue(value); }};
}

/// Keeps the fields that `editor` offers those of the layer in `parent`.
template <typename FieldEditor>
void followLayer(FieldEditor* editor, const LayerBox* parent) {
  if (!parent) return;
  const auto follow = [=] {
    if (editor->layer() != parent->layer()) editor->setLayer(parent->layer());
    editor->setEnabled(parent->layer() != nullptr);
  };
  QObject::connect(parent, &LayerBox::changed, editor, follow);
  follow();
}

Editor fieldEditor(const Parameter& field, ParameterForm& form) {
  auto* box = new QgsFieldComboBox;
  box->setAllowEmptyFieldName(true);
  followLayer(box, form.layerBox(field.parent.c_str()));
  QObject::connect(box, &QgsFieldComboBox::fieldChanged, &form, &ParameterForm::changed);
  return {box, [=] { return box->isEnabled() ? unlessEmpty(box->currentField()) : QVariant(); },
          [=](const QVariant& value) { box->setField(value.toString()); }};
}

Editor expressionEditor(const Parameter& expression, ParameterForm& form) {
  auto* box = new QgsFieldExpressionWidget;
  box->setAllowEmptyFieldName(true);
  box->setExpressionDialogTitle(expression.title.c_str());
  followLayer(box, form.layerBox(expression.parent.c_str()));
  const QString standard = QString::fromStdString(engine::textOf(expression.standard));
  QObject::connect(form.layerBox(expression.parent.c_str()), &LayerBox::changed, box, [=] {
    if (box->currentText().isEmpty()) box->setExpression(standard);
  });
  QObject::connect(box, qOverload<const QString&>(&QgsFieldExpressionWidget::fieldChanged), &form,
                   &ParameterForm::changed);
  return {box,
          [=] {
            const bool isSet = box->isEnabled() && !box->currentText().trimmed().isEmpty();
            return isSet ? QVariant(box->asExpression()) : QVariant();
          },
          [=](const QVariant& value) { box->setExpression(value.toString()); }};
}

Editor crsEditor(const Parameter& crs, ParameterForm& form) {
  auto* box = new QgsProjectionSelectionWidget;
  box->setOptionVisible(QgsProjectionSelectionWidget::CrsNotSet, true);
  box->setNotSetText(crs.name == "METRIC_CRS" ? QObject::tr("Automatic") : QObject::tr("Not set"));
  QObject::connect(box, &QgsProjectionSelectionWidget::crsChanged, &form, &ParameterForm::changed);
  return {
      box, [=] { return unlessEmpty(textOf(box->crs())); },
      [=](const QVariant& value) { box->setCrs(QgsCoordinateReferenceSystem(value.toString())); }};
}

Editor textEditor(ParameterForm& form) {
  auto* box = new QLineEdit;
  QObject::connect(box, &QLineEdit::textChanged, &form, &ParameterForm::changed);
  return {box, [=] { return unlessEmpty(box->text().trimmed()); },
          [=](const QVariant& value) { box->setText(value.toString()); }};
}

Editor editorFor(const Parameter& parameter, ParameterForm& form) {
  using enum Parameter::Type;
  if (parameter.type == source) return sourceEditor(parameter, form);
  if (parameter.type == choice) return choiceEditor(parameter, form);
  if (parameter.type == flag) return flagEditor(parameter, form);
  if (parameter.type == field) return fieldEditor(parameter, form);
  if (parameter.type == expression) return expressionEditor(parameter, form);
  if (parameter.type == text) return textEditor(form);
  return parameter.type == crs ? crsEditor(parameter, form) : numberEditor(parameter, form);
}

}  // namespace

QStringList ParameterForm::inputsLeft() const {
  QStringList names;
  for (const Parameter& parameter : algorithm_.parameters) {
    const QString name = QString::fromStdString(parameter.name);
    if (!parameter.isOutput() && std::ranges::count(rows_, name, &Row::name) == 0) names << name;
  }
  return names;
}

void ParameterForm::addRow(QFormLayout& rows, const QString& name, const QString& title) {
  const Parameter& parameter = *algorithm_.find(name.toStdString());
  const Editor editor = editorFor(parameter, *this);
  editor.widget->setObjectName(name);
  editor.widget->setToolTip(toolTipOf(parameter.help.c_str()));
  editor.setValue(maps::variantOf(parameter.standard, engine::Column::Type::integer));
  // An expression has no value while it has no layer.
  const bool hasText = std::holds_alternative<std::string>(parameter.standard);
  rows_.push_back(
      {name, hasText ? QString::fromStdString(engine::textOf(parameter.standard)) : editor.value(),
       editor});

  if (qobject_cast<QCheckBox*>(editor.widget)) return rows.addRow(editor.widget);
  auto* label = new QLabel(title.isEmpty() ? parameter.title.c_str() : title);
  label->setToolTip(editor.widget->toolTip());
  label->setBuddy(editor.widget);
  rows.addRow(label, editor.widget);
}

LayerBox* ParameterForm::layerBox(const QString& name) const {
  const auto row = std::ranges::find(rows_, name, &Row::name);
  return row == rows_.end() ? nullptr : qobject_cast<LayerBox*>(row->editor.widget);
}

Request ParameterForm::values() const {
  Request values;
  for (const Row& row : rows_) {
    if (const QVariant value = row.editor.value(); value.isValid()) values[row.name] = value;
  }
  return values;
}

Request ParameterForm::changedValues() const {
  Request changed = values();
  for (const Row& row : rows_) {
    if (changed.value(row.name) == row.standard) changed.remove(row.name);
  }
  return changed;
}

void ParameterForm::setValues(const Request& values) {
  for (const Row& row : rows_) row.editor.setValue(values.value(row.name, row.standard));
}

}  // namespace stationlayout::gui
