// Small helpers for building widgets.
#pragma once

#include <QIcon>
#include <QPushButton>

namespace stationlayout::gui {

/// From the folder icons/, without the extension.
inline QIcon iconNamed(const QString& name) { return QIcon(":/stationlayout/" + name + ".svg"); }

template <typename Receiver, typename Slot>
QPushButton* newButton(const QString& name, const QString& text, const QString& help,
                       Receiver* receiver, Slot slot) {
  auto* button = new QPushButton(text);
  button->setObjectName(name);
  button->setToolTip(help);
  QObject::connect(button, &QPushButton::clicked, receiver, slot);
  return button;
}

}  // namespace stationlayout::gui
