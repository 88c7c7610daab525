"""A user at the QGIS desktop, who sees and touches only what is on the screen."""

import time
from pathlib import Path

from qgis import utils
from qgis.core import (
    Qgis, QgsApplication, QgsCoordinateReferenceSystem, QgsPointXY, QgsProject, QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent, QTextDocumentFragment
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QComboBox, QMessageBox, QToolBar, QWidget

from harness import ROOT
from sites import EPSG, ORIGIN, town, write_layer

SAMPLE = ROOT / "sample_data"
PATIENCE = 120
# So short that the sample's count keeps falling for many seconds, however late a test looks.
LONG_RUN_RANGE = 155


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_until(condition, step=0.01):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        pause(step)
    return result


def at(x, y):
    return QgsPointXY(ORIGIN[0] + x, ORIGIN[1] + y)


def positions(layer):
    return sorted(tuple(feature.geometry().asPoint()) for feature in layer.getFeatures())


class Planner:
    """Starts from an empty project whose home is `folder`."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.iface = utils.iface
        self.window = self.iface.mainWindow()
        self.canvas = self.iface.mapCanvas()
        self.project = QgsProject.instance()
        self.window.setGeometry(0, 0, 1400, 900)
        self.earlier_messages = [item.text() for item in self.iface.messageBar().items()]
        self.new_project()
        self.wait_for_tasks()
        self.project.setPresetHomePath(str(folder))
        self.iface.messageBar().clearWidgets()

    def new_project(self):
        for layer in self.project.mapLayers().values():
            layer.rollBack()
        self.iface.newProject(False)
        pause(0.01)

    def wait_for_tasks(self):
        wait_until(lambda: QgsApplication.taskManager().countActiveTasks() == 0)

    def answer_next_question(self, button):
        def answer():
            question = QApplication.activeModalWidget()
            if isinstance(question, QMessageBox):
                question.button(button).click()
            else:
                QTimer.singleShot(10, answer)

        QTimer.singleShot(0, answer)

    # The project.

    def load(self, source, name=None):
        layer = QgsVectorLayer(str(source), name or Path(source).stem)
        assert layer.isValid(), source
        self.project.addMapLayer(layer)
        pause(0)
        return layer

    def load_shapes(self, name, shapes, **options):
        return self.load(write_layer(self.folder / f"{name}.gpkg", shapes, **options))

    def open_town(self):
        """The dock, set for sites.town() with a range of 100 m and a setback of 10 m."""
        buildings = self.load_shapes("buildings", town())
        self.view(-50, -50, 450, 450)
        self.click_toolbar("plan")
        self.set(RANGE=100, SETBACK=10, EFFORT="Fast")
        return buildings

    def start_long_run(self):
        """Returns when the search has a layout, and far to go."""
        buildings = self.load(SAMPLE / "buildings.gpkg")
        self.click_toolbar("plan")
        self.set(EFFORT="Thorough", RANGE=LONG_RUN_RANGE, THREADS=1)
        self.click("plan")
        wait_until(lambda: "Best so far" in self.text("runStatus"))
        return buildings

    def groups(self):
        return [group.name() for group in self.project.layerTreeRoot().findGroups()]

    def group(self, name):
        return self.project.layerTreeRoot().findGroup(name)

    def layers(self, group):
        """By name, where "Layout 1 stations" is just "Stations"."""
        nodes = self.group(group).findLayers()
        return {node.name().removeprefix(f"{group} ").capitalize(): node.layer() for node in nodes}

    def errors(self):
        return self.messages(Qgis.Critical)

    def messages(self, level):
        items = self.iface.messageBar().items()
        texts = [item.text() for item in items if item.level() == level]
        return [QTextDocumentFragment.fromHtml(text).toPlainText() for text in texts]

    # The toolbar and the dock.

    def click_toolbar(self, name):
        bar = self.window.findChild(QToolBar, "StationLayoutToolBar")
        button = bar.widgetForAction(bar.findChild(QAction, f"stationlayout_{name}"))
        QTest.mouseClick(button, Qt.LeftButton)
        pause(0)

    @property
    def dock(self):
        return self.window.findChild(QWidget, "StationLayoutDock")

    @property
    def export_dialog(self):
        return self.window.findChild(QWidget, "StationLayoutExport")

    def widget(self, name, within=None):
        found = (within or self.dock).findChild(QWidget, name)
        assert found is not None, f"there is no {name}"
        return found

    def combo(self, name, within=None):
        widget = self.widget(name, within)
        return widget if isinstance(widget, QComboBox) else widget.findChild(QComboBox)

    def text(self, name):
        label = self.widget(name)
        return label.text() if label.isVisible() else ""

    def faults(self):
        lines = self.widget("faults")
        return [lines.item(row).text() for row in range(lines.count())]

    def click(self, name, within=None):
        button = self.widget(name, within)
        assert button.isVisible() and button.isEnabled(), f"{name} cannot be clicked"
        button.click()

    def set(self, within=None, **values):
        """Numbers, ticks, layers, and choices by the text that they show."""
        for name, value in values.items():
            if isinstance(value, bool):
                self.widget(name, within).setChecked(value)
            elif isinstance(value, (int, float)):
                self.widget(name, within).setValue(value)
            else:
                box = self.combo(name, within)
                row = box.findText(value if isinstance(value, str) else value.name())
                assert row >= 0, f"{name} does not offer {value}"
                box.setCurrentIndex(row)
                box.activated.emit(row)

    def wait_for_run(self):
        wait_until(lambda: self.widget("plan").isVisible())

    def plan(self):
        """Returns the new layout's layers."""
        self.click("plan")
        self.wait_for_run()
        assert self.errors() == []
        return self.layers(self.groups()[0])

    def export(self, **values):
        """Returns the new folder."""
        self.wait_for_check(self.widget("export").isVisible)
        self.click("export")
        self.set(self.export_dialog, **values)
        self.click("start", self.export_dialog)
        self.wait_for_check(self.export_dialog.isHidden)
        return max((self.folder / "station_layouts").glob("field_pack_*"))

    def replan(self, *files):
        """Returns the new layout's layers."""
        self.click_toolbar("replan")
        dialog = self.widget("StationLayoutReplan")
        self.widget("returned", dialog).setFilePath(" ".join(f'"{file}"' for file in files))
        self.click("start", dialog)
        self.wait_for_run()
        assert self.errors() == []
        return self.layers(self.groups()[0])

    def wait_for_check(self, condition):
        wait_until(lambda: self.errors() or condition())
        assert self.errors() == []

    # The map.

    def view(self, x0, y0, x1, y1):
        self.project.setCrs(QgsCoordinateReferenceSystem(f"EPSG:{EPSG}"))
        self.canvas.setExtent(QgsRectangle(at(x0, y0), at(x1, y1)))

    def pixel(self, place):
        point = self.canvas.getCoordinateTransform().transform(place)
        return QPoint(round(point.x()), round(point.y()))

    def point_at(self, place):
        move = QMouseEvent(
            QEvent.MouseMove, self.pixel(place), Qt.NoButton, Qt.NoButton, Qt.NoModifier
        )
        QApplication.sendEvent(self.canvas.viewport(), move)

    def click_map(self, place, button=Qt.LeftButton):
        self.point_at(place)
        QTest.mouseClick(self.canvas.viewport(), button, pos=self.pixel(place))

    def drag(self, start, end):
        QTest.mousePress(self.canvas.viewport(), Qt.LeftButton, pos=self.pixel(start))
        self.point_at(end)
        QTest.mouseRelease(self.canvas.viewport(), Qt.LeftButton, pos=self.pixel(end))

    def screenshot(self, widget=None):
        pause(0.3)
        wait_until(lambda: not self.canvas.isDrawing())
        return (widget or self.window).grab()
