// What the plugin saves with a project, and where it puts its files. See docs/walkthrough.md.
#pragma once

#include <QList>
#include <QString>
#include <QVariantMap>

#include "gui/live_layout.h"
#include "gui/request.h"

namespace stationlayout::gui {

/// What the user has set in the dock.
struct Choices {
  Request parameters;
  /// An `AreaPicker`'s state.
  QVariantMap area;
  /// Empty: `defaultResultsFolder`.
  QString folder;
};

struct ProjectSettings {
  Choices choices;
  QList<LayoutRecord> layouts;
};

/// Defaults if the project has none. Throws `QgsProcessingException` if they cannot be understood.
ProjectSettings readProjectSettings();
void writeProjectSettings(const ProjectSettings& settings);

/// Beside the project or, until that is saved, among the user's documents.
QString defaultResultsFolder();

/// A path without an extension, such as FOLDER/layout_3, that nothing in the folder has yet.
struct FreshName {
  QString path;
  int number = 0;
};

/// Its number is above `highest`. Makes the folder if need be. Throws `QgsProcessingException`.
FreshName freshName(const QString& folder, const QString& stem, int highest = 0);

}  // namespace stationlayout::gui
