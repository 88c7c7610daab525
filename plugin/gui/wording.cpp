#include "gui/wording.h"

#include <qgsprocessingalgorithm.h>
#include <qgsvectorlayer.h>

#include <QRegularExpression>

namespace stationlayout::gui {
namespace {

/// “Town hall” (12), or else 12.
QString named(const QString& id, const QgsVectorLayer* layer) {
  const int field = layer ? layer->fields().lookupField("name") : -1;
  const QVariant name =
      field < 0 ? QVariant() : layer->getFeature(id.toLongLong()).attribute(field);
  const QString text = name.isNull() ? QString() : name.toString().simplified();
  return text.isEmpty() ? id : QObject::tr("“%1” (%2)").arg(text, id);
}

/// The layer of the parameter that the message begins with, or whose field that is.
const QgsVectorLayer* subjectOf(const QString& message, const Request& inputs) {
  static const QRegularExpression first("^[A-Z_]+");
  const QString name = first.match(message).captured();
  const auto* definition = algorithmNamed("place").parameterDefinition(name);
  const QStringList parents = definition ? definition->dependsOnOtherParameters() : QStringList();
  return layerOf(inputs.value(parents.value(0, name)));
}

}  // namespace

QString withTitles(const QString& message) {
  // A name within a path or a quotation is the user's own text.
  static const QRegularExpression words(R"(“[^”]*”|\S*[/\\]\S*|\b[A-Z][A-Z_]{3,}\b(?!\.\w))");
  QString text;
  qsizetype done = 0;
  for (auto matches = words.globalMatch(message); matches.hasNext();) {
    const QRegularExpressionMatch match = matches.next();
    const QgsProcessingParameterDefinition* definition = nullptr;
    for (const char* algorithm : {"place", "export", "replan"}) {
      if (!definition) definition = algorithmNamed(algorithm).parameterDefinition(match.captured());
    }
    if (!definition) continue;
    text += message.mid(done, match.capturedStart() - done);
    text += QObject::tr("“%1”").arg(definition->description());
    done = match.capturedEnd();
  }
  text += message.mid(done);
  return text.remove(" (NEEDED_RANGE)");
}

QString withNames(const QString& message, const Request& inputs) {
  static const QRegularExpression ids(
      R"(“[^”]*”|\b(building|road|no-go ground \(feature|feature ids|feature) (-?\d+(?:, \d+\b)*))");
  QString text;
  qsizetype done = 0;
  for (auto matches = ids.globalMatch(message); matches.hasNext();) {
    const QRegularExpressionMatch match = matches.next();
    const QString kind = match.captured(1);
    if (kind.isEmpty()) continue;
    const QgsVectorLayer* layer = kind == "building"         ? layerOf(inputs["BUILDINGS"])
                                  : kind == "road"           ? layerOf(inputs["ROADS"])
                                  : kind.startsWith("no-go") ? layerOf(inputs["NO_GO"])
                                                             : subjectOf(message, inputs);
    QStringList features = match.captured(2).split(", ");
    for (QString& id : features) id = named(id, layer);
    text += message.mid(done, match.capturedStart(2) - done) + features.join(", ");
    done = match.capturedEnd();
  }
  return text + message.mid(done);
}

QStringList withNames(const QStringList& messages, const Request& inputs) {
  QStringList texts;
  for (const QString& message : messages) texts << withNames(message, inputs);
  return texts;
}

}  // namespace stationlayout::gui
