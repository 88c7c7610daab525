// Pieces of a page. Every argument is plain text, and is escaped here, unless its name says `html`.
#pragma once

#include <QString>
#include <QStringList>
#include <cstddef>
#include <functional>
#include <vector>

namespace stationlayout::formats::html {

QString element(const char* tag, const QString& text, const char* cssClass = nullptr);
QString section(const QString& heading, const QString& bodyHtml);

struct Heading {
  QString text;
  bool numeric = false;
};

/// A table that stops, with a note, where more rows would make the page too heavy to open. Row `i`
/// has the anchor `anchor` + (`i` + 1).
QString table(const char* anchor, const std::vector<Heading>& headings, std::size_t rows,
              const std::function<QStringList(std::size_t)>& cellsOf);

QString page(const QString& title, const QString& bodyHtml);

}  // namespace stationlayout::formats::html
