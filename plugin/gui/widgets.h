// Small helpers for building widgets.
#pragma once

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QEvent>
#include <QIcon>
#include <QPushButton>
#include <QScrollArea>

namespace stationlayout::gui {

/// From the folder icons/, without the extension.
inline QIcon iconNamed(const QString& name) { return QIcon(":/stationlayout/" + name + ".svg"); }

/// Rich text, so that Qt wraps it.
inline QString toolTipOf(const QString& help) { return "<p>" + help.toHtmlEscaped() + "</p>"; }

template <typename Receiver, typename Slot>
QPushButton* newButton(const QString& name, const QString& text, const QString& help,
                       Receiver* receiver, Slot slot) {
  auto* button = new QPushButton(text);
  button->setObjectName(name);
  button->setToolTip(help);
  QObject::connect(button, &QPushButton::clicked, receiver, slot);
  return button;
}

/// Asks for as much height as its content has, and scrolls only when it gets less. The wheel
/// changes no value that it merely passes over.
class FittedScrollArea : public QScrollArea {
 public:
  explicit FittedScrollArea(QWidget* content) {
    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    for (QWidget* child : content->findChildren<QWidget*>()) {
      if (!holdsValue(child)) continue;
      child->setFocusPolicy(Qt::StrongFocus);
      child->installEventFilter(this);
    }
  }

  QSize sizeHint() const override {
    constexpr int kCharacters = 46;
    return {kCharacters * fontMetrics().averageCharWidth(), widget()->sizeHint().height()};
  }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    if (watched == widget() && event->type() == QEvent::LayoutRequest) updateGeometry();
    if (event->type() == QEvent::Wheel && holdsValue(watched) &&
        !static_cast<QWidget*>(watched)->hasFocus()) {
      event->ignore();
      return true;
    }
    return QScrollArea::eventFilter(watched, event);
  }

 private:
  static bool holdsValue(const QObject* object) {
    return qobject_cast<const QComboBox*>(object) || qobject_cast<const QAbstractSpinBox*>(object);
  }
};

}  // namespace stationlayout::gui
