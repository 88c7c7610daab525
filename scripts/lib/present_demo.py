"""Sums up a run of `place` on the sample data, and draws it in the styles that its package holds.

Usage: present_demo.py RUN.json MAP.png, where RUN.json is what `qgis_process run --json` printed.
"""

import json
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPointF, QRect, QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter, QPen

SAMPLE = Path(__file__).resolve().parents[2] / "sample_data"

# In pixels.
WIDTH, HEIGHT = 1760, 1000
OVERVIEW = QRect(24, 104, 1190, 840)
CLOSE_UP = QRect(1238, 104, 498, 840)
FOOTER = QRect(24, 956, 1712, 32)
DPI = 130

LEGEND = {"stations": "Station", "siting": "Siting", "hazard": "Hazard zone",
          "coverage": "Coverage", "planned_area": "Area", "buildings": "Building",
          "keep_out": "Keep-out"}
CLOSE_UP_METRES = 160
INK, PALE_INK, GROUND = QColor("#1c2733"), QColor("#5b6773"), QColor("#fbfaf7")


def open_layers(package: str) -> dict[str, QgsVectorLayer]:
    """From the top of the map down."""
    def stored(name: str) -> QgsVectorLayer:
        layer = QgsVectorLayer(f"{package}|layername={name}")
        if not layer.isValid():
            sys.exit(f"{package} has no layer {name}.")
        return layer

    buildings = QgsVectorLayer(str(SAMPLE / "buildings.gpkg"))
    buildings.renderer().setSymbol(
        QgsFillSymbol.createSimple({"color": "#8d96a0", "outline_style": "no"}))
    roads = QgsVectorLayer(str(SAMPLE / "roads.gpkg"))
    roads.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#dcd8cf", "width": "0.7"}))
    return {
        **{name: stored(name) for name in ("stations", "siting", "gaps", "hazard", "planned_area")},
        "buildings": buildings,
        **{name: stored(name) for name in ("coverage", "keep_out")},
        "roads": roads,
    }


def write(painter: QPainter, box: QRect, text: str, size: int, colour: QColor = INK,
          align: Any = Qt.AlignmentFlag.AlignLeft, bold: bool = False) -> None:
    font = QFont("DejaVu Sans")
    font.setPixelSize(size)
    font.setBold(bold)
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter, text)


def draw_map(painter: QPainter, frame: QRect, layers: list[QgsVectorLayer],
             extent: QgsRectangle) -> QgsMapSettings:
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    settings.setOutputSize(frame.size())
    settings.setOutputDpi(DPI)
    settings.setExtent(extent)
    settings.setBackgroundColor(GROUND)
    settings.expressionContext().appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))

    image = QImage(frame.size(), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDotsPerMeterX(round(DPI / 0.0254))
    image.setDotsPerMeterY(round(DPI / 0.0254))
    map_painter = QPainter(image)
    QgsMapRendererCustomPainterJob(settings, map_painter).renderSynchronously()
    map_painter.end()
    painter.drawImage(frame, image)
    painter.setPen(QPen(PALE_INK, 1))
    painter.drawRect(frame)
    return settings


def draw_scale_bar(painter: QPainter, frame: QRect, settings: QgsMapSettings, metres: int) -> None:
    length = round(metres / settings.mapUnitsPerPixel())
    plate = QRect(frame.left() + 12, frame.bottom() - 52, length + 20, 42)
    painter.fillRect(plate, QColor(255, 255, 255, 225))
    painter.fillRect(QRect(plate.left() + 10, plate.bottom() - 10, length, 4), INK)
    write(painter, plate.adjusted(0, 0, 0, -12), f"{metres} m", 18,
          align=Qt.AlignmentFlag.AlignHCenter)


def draw_legend(painter: QPainter, layers: dict[str, QgsVectorLayer]) -> None:
    box = QRect(FOOTER)
    for name, label in LEGEND.items():
        symbols = layers[name].renderer().symbols(QgsRenderContext())
        painter.drawImage(box.topLeft(), symbols[0].asImage(QSize(32, 32)))
        box.translate(40, 0)
        write(painter, box, label, 20)
        box.translate(painter.fontMetrics().horizontalAdvance(label) + 30, 0)


def outline_close_up(painter: QPainter, overview: QgsMapSettings, extent: QgsRectangle) -> None:
    def pixel(x: float, y: float) -> QPointF:
        return overview.mapToPixel().transform(x, y).toQPointF() + OVERVIEW.topLeft()

    painter.setPen(QPen(INK, 2, Qt.PenStyle.DashLine))
    painter.drawRect(QRectF(pixel(extent.xMinimum(), extent.yMaximum()),
                            pixel(extent.xMaximum(), extent.yMinimum())))


def close_up_extent(layers: dict[str, QgsVectorLayer]) -> QgsRectangle:
    """Around the station nearest the middle of the area."""
    middle = layers["planned_area"].extent().center()
    centre = min((station.geometry().asPoint() for station in layers["stations"].getFeatures()),
                 key=middle.distance)
    return QgsRectangle.fromCenterAndSize(centre, CLOSE_UP_METRES, CLOSE_UP_METRES)


def draw(package: str, title: str, subtitle: str, path: str) -> None:
    layers = open_layers(package)
    image = QImage(WIDTH, HEIGHT, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    write(painter, QRect(24, 14, WIDTH, 46), title, 32, bold=True)
    write(painter, QRect(24, 60, WIDTH, 32), subtitle, 21, PALE_INK)

    def all_but(hidden: str) -> list[QgsVectorLayer]:
        return [layer for name, layer in layers.items() if name != hidden]

    whole = layers["planned_area"].extent().buffered(90)
    overview = draw_map(painter, OVERVIEW, all_but("keep_out"), whole)
    close_up = draw_map(painter, CLOSE_UP, all_but("coverage"), close_up_extent(layers))
    outline_close_up(painter, overview, close_up.visibleExtent())
    draw_scale_bar(painter, OVERVIEW, overview, 500)
    draw_scale_bar(painter, CLOSE_UP, close_up, 25)

    draw_legend(painter, layers)
    write(painter, FOOTER, "Astana. Map data © OpenStreetMap contributors", 18, PALE_INK,
          Qt.AlignmentFlag.AlignRight)
    painter.end()
    if not image.save(path):
        sys.exit(f"{path} could not be written. Check the folder's permissions and free space.")


def main(run_file: str, map_file: str) -> None:
    run = json.loads(Path(run_file).read_text(encoding="utf-8"))
    inputs, results = run["inputs"], run["results"]
    title = (f"{results['STATION_COUNT']} stations cover {results['COVERED_PERCENT']:.4g}% of the "
             f"area, none within {inputs['SETBACK']} m of a building or on a road")
    subtitle = (f"Each may be built {inputs['TOLERANCE']} m off its point. With a range of "
                f"{inputs['RANGE']} m, no such layout can have fewer than "
                f"{results['LOWER_BOUND']}.")
    draw(results["PACKAGE"], title, subtitle, map_file)
    print(f"{title}.\n{subtitle}\n")
    print(f"Layers: {results['PACKAGE']}\nReport: {results['REPORT']}\nMap:    {map_file}")


if __name__ == "__main__":
    application = QgsApplication([], True)
    application.initQgis()
    main(*sys.argv[1:])
    application.exitQgis()
