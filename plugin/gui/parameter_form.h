// An editor for each input of an algorithm, made from its description.
#pragma once

#include <QObject>
#include <QStringList>
#include <functional>
#include <vector>

#include "algorithms/algorithm.h"
#include "gui/request.h"

class QFormLayout;

namespace stationlayout::gui {

class LayerBox;

/// Each editor's object name is its parameter's name.
class ParameterForm : public QObject {
  Q_OBJECT

 public:
  explicit ParameterForm(algorithms::Algorithm algorithm) : algorithm_(std::move(algorithm)) {}

  /// The inputs that have no row yet, in the algorithm's order.
  QStringList inputsLeft() const;

  /// An empty `title` takes the parameter's own. A field or an expression must come after its
  /// layer.
  void addRow(QFormLayout& rows, const QString& name, const QString& title = {});

  /// Null unless the parameter has a row and takes a layer.
  LayerBox* layerBox(const QString& name) const;

  /// Those that differ from their defaults.
  Request changedValues() const;
  /// Those that have a value.
  Request values() const;
  /// One that is left out returns to its default.
  void setValues(const Request& values);

  struct Editor {
    QWidget* widget = nullptr;
    /// Invalid: not set.
    std::function<QVariant()> value;
    std::function<void(const QVariant&)> setValue;
  };

 signals:
  void changed();

 private:
  struct Row {
    QString name;
    QVariant standard;
    Editor editor;
  };

  algorithms::Algorithm algorithm_;
  std::vector<Row> rows_;
};

}  // namespace stationlayout::gui
