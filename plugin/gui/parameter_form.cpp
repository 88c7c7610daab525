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

#include "gui/layer_box.h"
#include "maps/qgis_compat.h"

namespace stationlayout::gui {
namespace {

using Definition = QgsProcessingParameterDefinition;
using Editor = ParameterForm::Editor;

QVariant unlessEmpty(const QString& text) { return text.isEmpty() ? QVariant() : text; }

/// Choices are fixed names on the command line, which are never translated.
QString titleOfChoice(const QString& name) {
  const QMap<QString, QString> titles{{"fast", ParameterForm::tr("Fast")},
                                      {"balanced", ParameterForm::tr("Balanced")},
                                      {"thorough", ParameterForm::tr("Thorough")},
                                      {"circle", ParameterForm::tr("Circle")},
                                      {"square", ParameterForm::tr("Square")},
                                      {"search", ParameterForm::tr("Search")},
                                      {"greedy", ParameterForm::tr("Greedy")},
                                      {"checkerboard", ParameterForm::tr("Checkerboard")},
                                      {"strips", ParameterForm::tr("Strips")}};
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

Editor editorFor(const QgsProcessingParameterNumber& number, ParameterForm& form) {
  const bool isWhole = number.dataType() == compat::NumberType::Integer;
  const bool mayBeUnset = number.defaultValue().isNull();
  const double least = std::max<double>(number.minimum(), std::numeric_limits<int>::min());
  const double unset = least - 1;

  auto* box = new NumberBox;
  box->setDecimals(isWhole ? 0 : 3);
  box->setRange(mayBeUnset ? unset : least,
                std::min<double>(number.maximum(), std::numeric_limits<int>::max()));
  if (dynamic_cast<const QgsProcessingParameterDistance*>(&number)) {
    box->setSuffix(ParameterForm::tr(" m"));
  }
  if (mayBeUnset) {
    const bool isChosenForUser = number.name() == "RESOLUTION" || number.name() == "THREADS";
    box->setClearValue(
        unset, isChosenForUser ? ParameterForm::tr("Automatic") : ParameterForm::tr("Not set"));
  } else {
    box->setClearValue(number.defaultValue().toDouble());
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

Editor editorFor(const QgsProcessingParameterEnum& choice, ParameterForm& form) {
  auto* box = new QComboBox;
  for (const QString& name : choice.options()) box->addItem(titleOfChoice(name), name);
  QObject::connect(box, qOverload<int>(&QComboBox::currentIndexChanged), &form,
                   &ParameterForm::changed);
  return {box, [=] { return box->currentData(); },
          [=](const QVariant& value) { box->setCurrentIndex(box->findData(value)); }};
}

Editor editorFor(const QgsProcessingParameterBoolean& flag, ParameterForm& form) {
  auto* box = new QCheckBox(flag.description());
  QObject::connect(box, &QCheckBox::toggled, &form, &ParameterForm::changed);
  return {box, [=] { return QVariant(box->isChecked()); },
          [=](const QVariant& value) { box->setChecked(value.toBool()); }};
}

Editor editorFor(const QgsProcessingParameterFeatureSource& source, ParameterForm& form) {
  const auto takesOnly = [&](compat::SourceType type) {
    return source.dataTypes() == QList{static_cast<int>(type)};
  };
  auto* box = new LayerBox(takesOnly(compat::kPointSource)     ? LayerBox::Accepts::points
                           : takesOnly(compat::kPolygonSource) ? LayerBox::Accepts::polygons
                                                               : LayerBox::Accepts::anyTable,
                           LayerBox::Selection::offered);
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

Editor editorFor(const QgsProcessingParameterField& field, ParameterForm& form) {
  auto* box = new QgsFieldComboBox;
  box->setAllowEmptyFieldName(true);
  followLayer(box, form.layerBox(field.parentLayerParameterName()));
  QObject::connect(box, &QgsFieldComboBox::fieldChanged, &form, &ParameterForm::changed);
  return {box, [=] { return box->isEnabled() ? unlessEmpty(box->currentField()) : QVariant(); },
          [=](const QVariant& value) { box->setField(value.toString()); }};
}

Editor editorFor(const QgsProcessingParameterExpression& expression, ParameterForm& form) {
  auto* box = new QgsFieldExpressionWidget;
  box->setAllowEmptyFieldName(true);
  box->setExpressionDialogTitle(expression.description());
  followLayer(box, form.layerBox(expression.parentLayerParameterName()));
  QObject::connect(box, qOverload<const QString&>(&QgsFieldExpressionWidget::fieldChanged), &form,
                   &ParameterForm::changed);
  return {box,
          [=] {
            const bool isSet = box->isEnabled() && !box->currentText().trimmed().isEmpty();
            return isSet ? QVariant(box->asExpression()) : QVariant();
          },
          [=](const QVariant& value) { box->setExpression(value.toString()); }};
}

Editor editorFor(const QgsProcessingParameterCrs& /*crs*/, ParameterForm& form) {
  auto* box = new QgsProjectionSelectionWidget;
  box->setOptionVisible(QgsProjectionSelectionWidget::CrsNotSet, true);
  box->setNotSetText(ParameterForm::tr("Automatic"));
  QObject::connect(box, &QgsProjectionSelectionWidget::crsChanged, &form, &ParameterForm::changed);
  return {
      box, [=] { return unlessEmpty(textOf(box->crs())); },
      [=](const QVariant& value) { box->setCrs(QgsCoordinateReferenceSystem(value.toString())); }};
}

/// Any parameter takes its value as text.
Editor editorFor(const Definition& /*any*/, ParameterForm& form) {
  auto* box = new QLineEdit;
  QObject::connect(box, &QLineEdit::textChanged, &form, &ParameterForm::changed);
  return {box, [=] { return unlessEmpty(box->text()); },
          [=](const QVariant& value) { box->setText(value.toString()); }};
}

template <typename Kind, typename... Others>
Editor editorOfFirstKind(const Definition& definition, ParameterForm& form) {
  if (const auto* typed = dynamic_cast<const Kind*>(&definition)) return editorFor(*typed, form);
  if constexpr (sizeof...(Others) > 0) return editorOfFirstKind<Others...>(definition, form);
  return editorFor(definition, form);
}

/// Rich text, so that Qt wraps it.
QString toolTipOf(const Definition& definition) {
  return "<p>" + definition.help().toHtmlEscaped() + "</p>";
}

}  // namespace

QStringList ParameterForm::inputsLeft() const {
  QStringList names;
  for (const Definition* definition : algorithmNamed(algorithm_).parameterDefinitions()) {
    const bool hasRow = std::ranges::count(rows_, definition->name(), &Row::name) > 0;
    if (!hasRow && !definition->isDestination()) names << definition->name();
  }
  return names;
}

std::vector<ParameterForm::OutputFile> ParameterForm::outputFiles() const {
  std::vector<OutputFile> files;
  for (const Definition* output : algorithmNamed(algorithm_).destinationParameterDefinitions()) {
    files.push_back(
        {output->name(), output->description(), toolTipOf(*output),
         static_cast<const QgsProcessingDestinationParameter*>(output)->defaultFileExtension()});
  }
  return files;
}

void ParameterForm::addRow(QFormLayout& rows, const QString& name, const QString& title) {
  const Definition& definition = *algorithmNamed(algorithm_).parameterDefinition(name);
  const Editor editor =
      editorOfFirstKind<QgsProcessingParameterNumber, QgsProcessingParameterEnum,
                        QgsProcessingParameterBoolean, QgsProcessingParameterFeatureSource,
                        QgsProcessingParameterField, QgsProcessingParameterExpression,
                        QgsProcessingParameterCrs>(definition, *this);
  editor.widget->setObjectName(name);
  editor.widget->setToolTip(toolTipOf(definition));
  editor.setValue(definition.defaultValue());
  rows_.push_back({name, editor.value(), editor});

  if (qobject_cast<QCheckBox*>(editor.widget)) return rows.addRow(editor.widget);
  auto* label = new QLabel(title.isEmpty() ? definition.description() : title);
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
