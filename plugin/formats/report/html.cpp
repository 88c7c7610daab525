#include "formats/report/html.h"

#include <algorithm>

#include "formats/palette.h"

namespace stationlayout::formats::html {
namespace {

/// A longer table scrolls by itself, so that it does not bury the rest of the page.
constexpr std::size_t kMostRowsUnfolded = 150;

constexpr const char* kStyleSheet = R"css(
*{box-sizing:border-box}
body{margin:0 auto;padding:2.5rem 1.5rem;max-width:66rem;color:var(--ink);background:#fff;
  font:15px/1.5 system-ui,"Segoe UI",Roboto,sans-serif;print-color-adjust:exact}
h1{margin:.1em 0 .2em;font-size:1.8rem;line-height:1.25}
h2{margin:2.4rem 0 .6rem;font-size:1.2rem;break-after:avoid}
p{margin:.5rem 0}
.kicker{margin:0;color:var(--station);font-weight:600}
.note,footer,dt,.figures small{color:#566270;font-size:.87rem}
footer{margin-top:3rem;padding-top:1rem;border-top:1px solid #d9dee4}
.warnings{margin:0;padding:.6rem .9rem .6rem 1.9rem;border-left:4px solid var(--hazard);background:#fdf6e5;
  overflow-wrap:anywhere}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(11rem,1fr));gap:.7rem;
  margin:1.4rem 0}
.figures div{padding:.7rem .9rem;border-radius:6px;background:#f1f4f7}
.figures .bad{background:#fbeadf;box-shadow:inset 0 3px var(--gap)}
dd{margin:0;font-size:1.5rem;font-weight:600}
dd small{display:block;font-weight:400}
.frame{overflow:auto;border:1px solid #d9dee4;border-radius:6px}
.long{max-height:80vh}
table{width:100%;border-collapse:collapse;font-size:.87rem;font-variant-numeric:tabular-nums}
th,td{padding:.3rem .7rem;text-align:left;vertical-align:top}
th{position:sticky;top:0;background:#f1f4f7}
td{border-top:1px solid #e9edf1;overflow-wrap:anywhere;unicode-bidi:plaintext}
.n{text-align:right;white-space:nowrap}
tr{scroll-margin-top:4rem}
tr:target{background:#fdf6e5}
.map,.plot{display:block;width:100%;break-inside:avoid}
.map{border:1px solid #d9dee4;border-radius:6px;background:#fbfaf7;fill-rule:evenodd;
  stroke-linejoin:round}
.map text{font-size:105px;font-weight:600;fill:var(--ink);stroke:#fff;stroke-width:28;
  paint-order:stroke}
.buildings{fill:var(--building)}
.area{fill:none;stroke:var(--ink);stroke-width:14}
.coverage{fill:var(--coverage);fill-opacity:.15;stroke:var(--station);stroke-opacity:.4;
  stroke-width:6}
.hazard{fill:var(--hazard);fill-opacity:.3;stroke:var(--hazard);stroke-width:9}
.gap{fill:var(--gap);fill-opacity:.75;stroke:var(--gap);stroke-width:8}
.demand{fill:var(--ink);fill-opacity:.55}
.unserved{fill:var(--gap)}
.ring{fill:transparent;stroke:var(--gap);stroke-width:20}
.violation{fill:var(--violation);stroke:var(--ink);stroke-width:16}
.station{stroke:#fff}
.scale{fill:none;stroke:var(--ink);stroke-width:16}
.legend{display:flex;flex-wrap:wrap;gap:.2rem 1.3rem;margin:.6rem 0;padding:0;font-size:.87rem}
.legend li{display:flex;align-items:center;gap:.35rem}
.legend svg{width:20px;height:20px}
.plot text{font-size:13px;fill:#566270}
.plot .grid{stroke:#e3e8ed}
.plot .curve{fill:none;stroke:var(--station);stroke-width:2.5;stroke-linejoin:round}
.plot circle{fill:var(--station);stroke:#fff;stroke-width:2}
@media print{body{padding:0}.frame{max-height:none;border:0}tr{break-inside:avoid}}
)css";

std::string colourVariables() {
  using namespace palette;
  return fmt::format(
      ":root{{--ink:{};--station:{};--coverage:{};--hazard:{};--gap:{};--violation:{};--building:{}"
      "}}",
      kInk, kStation, kCoverage, kHazard, kGap, kViolation, kBuilding);
}

}  // namespace

std::string element(const char* tag, const std::string& text, const char* cssClass) {
  const std::string attribute = cssClass ? fmt::format(R"( class="{}")", cssClass) : "";
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attribute, escaped(text));
}

std::string section(const std::string& heading, const std::string& bodyHtml) {
  return "<section>" + element("h2", heading) + '\n' + bodyHtml + "</section>\n";
}

std::string table(const char* anchor, const std::vector<Heading>& headings, std::size_t rows,
                  const std::function<Words(std::size_t)>& cellsOf, std::size_t mostRows) {
  const auto classOf = [&](int column) { return headings[column].numeric ? "n" : nullptr; };
  const int columns = static_cast<int>(headings.size());
  std::string html = fmt::format(R"(<div class="{}" tabindex="0"><table id="{}s"><thead><tr>)",
                                 rows > kMostRowsUnfolded ? "frame long" : "frame", anchor);
  for (int i = 0; i < columns; ++i) html += element("th", headings[i].text, classOf(i));
  html += "</tr></thead><tbody>\n";
  for (std::size_t row = 0; row < std::min(rows, mostRows); ++row) {
    html += fmt::format(R"(<tr id="{}{}">)", anchor, row + 1);
    const Words cells = cellsOf(row);
    for (int i = 0; i < columns; ++i) html += element("td", cells[i], classOf(i));
    html += "</tr>\n";
  }
  html += "</tbody></table></div>\n";
  if (rows > mostRows) {
    html += element("p",
                    tr("These are the first %1 of %2. The output layers hold them all.",
                       number(mostRows), number(rows)),
                    "note");
  }
  return html;
}

std::string page(const std::string& title, const std::string& bodyHtml) {
  // A translation gives its own language code for this.
  const std::string language = tr("en");
  return fmt::format(R"(<!DOCTYPE html>
<html lang="{}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';style-src 'unsafe-inline';img-src data:">
{}<style>{}{}</style></head>
<body>
{}</body></html>
)",
                     escaped(language), element("title", title), colourVariables(), kStyleSheet,
                     bodyHtml);
}

}  // namespace stationlayout::formats::html
