"""Takes the desktop's pictures for the docs. It needs python3-pil, and runs only when named:

    STATIONLAYOUT_DATA=... /usr/bin/python3 -m pytest tests/desktop/make_pictures.py
"""

import os
from pathlib import Path

from PIL import Image
from qgis.core import QgsFillSymbol, QgsGeometry, QgsLineSymbol, QgsPointXY, QgsRectangle
from qgis.PyQt.QtCore import QRect, Qt
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar
from shapely.geometry import box

from desktop_session import in_desktop
from field_team import by_number, enter
from harness import ROOT
from planner import SAMPLE, pause


def save(planner, name, widget=None):
    pause(0.5)
    planner.iface.messageBar().clearWidgets()
    for dock in planner.window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() in {"Layers", "StationLayoutDock"})
    picture = planner.screenshot(widget)
    if widget is None:
        top = planner.window.menuBar().height()
        bottom = planner.dock.geometry().bottom()
        picture = picture.copy(QRect(0, top, picture.width(), bottom - top))
    write(picture, f"walkthrough_{name}")


def write(picture, name):
    path = ROOT / "docs" / "images" / f"{name}.png"
    picture.save(str(path))
    Image.open(path).convert("RGB").quantize(256, Image.FASTOCTREE).save(path, optimize=True)


@in_desktop
def test_take_pictures(planner):
    shown = {"StationLayoutToolBar", "Layers"}
    parts = planner.window.findChildren((QToolBar, QDockWidget), options=Qt.FindDirectChildrenOnly)
    for part in parts:
        part.setVisible(part.objectName() in shown)
    planner.window.resize(1180, 790)
    buildings = planner.load(SAMPLE / "buildings.gpkg")
    grey = QgsFillSymbol.createSimple({"color": "#b5b3ad", "outline_style": "no"})
    buildings.renderer().setSymbol(grey)
    planner.iface.layerTreeView().refreshLayerSymbology(buildings.id())
    roads = planner.load(SAMPLE / "roads.gpkg")
    roads.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#d9c9a3", "width": "0.9"}))
    planner.iface.layerTreeView().refreshLayerSymbology(roads.id())
    planner.click_toolbar("plan")
    pause(0.5)
    legend = planner.window.findChild(QDockWidget, "Layers")
    planner.window.resizeDocks([legend], [250], Qt.Horizontal)
    pause(0.5)
    planner.canvas.setExtent(QgsRectangle(666400, 5673300, 667400, 5674300))
    planner.set(areaSource="The map view", RANGE=130, SETBACK=15, TOLERANCE=2)

    planner.click("preview")
    planner.wait_for_run()
    save(planner, "preview")

    layout = planner.plan()
    planner.canvas.zoomByFactor(1.1)
    save(planner, "layout")

    planner.click("edit")
    stations = layout["Stations"]
    middle = QgsGeometry.fromPointXY(QgsPointXY(667100, 5673600))
    station = min(stations.getFeatures(), key=lambda s: s.geometry().distance(middle))
    place = station.geometry().asPoint()
    whole = planner.canvas.extent()
    planner.canvas.setExtent(QgsRectangle.fromCenterAndSize(place, 300, 300))
    planner.canvas.refresh()
    planner.drag(place, place.project(35, 70))
    planner.wait_for_check(lambda: layout["Violations"].featureCount() > 0)
    save(planner, "check")
    stations.rollBack()
    planner.canvas.setExtent(whole)

    planner.click_toolbar("export")
    planner.set(planner.export_dialog, TEAMS=2, TEAM_FILES=True)
    planner.widget("folder", planner.export_dialog).setFilePath("station_layouts")
    save(planner, "export", planner.export_dialog)
    planner.export_dialog.reject()

    pack = planner.export(PDF=False)
    first, second = (pack / f"stations_team{team}.gpkg" for team in (1, 2))
    for number in list(by_number(first))[:6]:
        enter(first, number, status="built")
    enter(second, list(by_number(second))[7], status="problem", notes="The owner says no")
    planner.replan(first, second)
    save(planner, "replan")


@in_desktop
def test_take_the_picture_of_sight(planner):
    sites = Path(os.environ["STATIONLAYOUT_DATA"]) / "sites"
    buildings = planner.load(f"{sites / 'helsinki_centre.gpkg'}|layername=buildings", "buildings")
    grey = QgsFillSymbol.createSimple({"color": "#b5b3ad", "outline_style": "no"})
    buildings.renderer().setSymbol(grey)
    area = planner.load_shapes("area", [box(385500, 6671500, 386400, 6672100)])
    area.renderer().setSymbol(QgsFillSymbol.createSimple({"style": "no"}))
    planner.window.resize(1640, 790)
    planner.click_toolbar("plan")
    planner.set(areaSource="A polygon layer", AREA=area, RANGE=100, SETBACK=2, LINE_OF_SIGHT=True)
    planner.plan()
    planner.iface.messageBar().clearWidgets()
    planner.view(490, 490, 1410, 1110)
    planner.canvas.refresh()
    write(planner.screenshot(planner.canvas), "sight")
