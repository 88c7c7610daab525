"""Turns an algorithm's input values into the program's arguments.

What only QGIS understands is resolved here. All else goes on as text, for the program to judge.
"""

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL, QgsCoordinateReferenceSystem, QgsProcessingAlgorithm, QgsProcessingContext,
    QgsProcessingFeedback, QgsProcessingParameterDefinition, QgsProcessingParameters, QgsProperty,
    QgsRectangle,
)

from . import tr
from .fallback_copy import LayerCopy
from .fallback_program import failure
from .fallback_source import Source


def is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """A code such as USER:100001 means nothing outside this QGIS profile."""
    if not crs.isValid() or crs.authid().startswith("EPSG:"):
        return str(crs.authid())
    return f"WKT:{crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)}"


def single_value(name: str, value: Any, context: QgsProcessingContext) -> Any:
    if isinstance(value, QgsProperty):
        value, _ = value.value(context.expressionContext())
    if isinstance(value, list):
        if len(value) > 1:
            raise failure(tr("{name} is given more than once. Give it one value."), name=name)
        value = value[0] if value else None
    return None if value is None or (type(value) is type(NULL) and value == NULL) else value


class Inputs:
    """Made on the thread that owns the layers. `arguments` may then be called on any."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any],
                 context: QgsProcessingContext) -> None:
        self.context = context
        self.texts: dict[str, str] = {}
        self.labels: dict[str, str] = {}
        self.copies: dict[str, LayerCopy] = {}
        self.sources: dict[str, Source] = {}
        self.repeated: list[str] = []

        described = {each["name"]: each for each in algorithm.description["parameters"]}
        for name in parameters.keys() - described.keys():
            # The program refuses it, and suggests the right one. It must not pass for an option.
            self.texts[name if name.isidentifier() else f"“{name}”"] = ""
        for name, parameter in described.items():
            definition = algorithm.parameterDefinition(name)
            if parameter["type"] == "sources":
                self.add_several(parameter, parameters.get(name))
            elif not definition.isDestination():
                self.add(parameter, definition, single_value(name, parameters.get(name), context))

        for name, parameter in described.items():
            source = self.sources.get(parameter.get("parent"))
            if parameter["type"] == "expression" and source and self.texts.get(name, "").strip():
                self.resolve_expression(name, source)
        self.add_datum_shifts()
        for name, source in self.sources.items():
            if source.needs_copy():
                source.refuse_if_misread()
                scope = algorithm.createExpressionContext(parameters, context)
                self.copies[name] = LayerCopy(source, scope)
                self.labels[name] = source.label()
            else:
                self.texts[name] = source.text
        self.files = {name: source.place() for name, source in self.sources.items()}
        # Layers that were opened here must not be left for another thread to delete.
        self.sources.clear()

    def add(self, parameter: dict[str, Any], definition: QgsProcessingParameterDefinition,
            value: Any) -> None:
        name, kind = parameter["name"], parameter["type"]
        if value is None:
            return
        if isinstance(value, str) and not value.strip():
            self.texts[name] = ""
        elif kind == "source":
            self.sources[name] = Source(name, parameter["geometries"], value, self.context)
        elif kind == "extent":
            self.texts[name] = self.extent_text(definition, value)
        elif kind == "crs":
            crs = QgsProcessingParameters.parameterAsCrs(definition, value, self.context)
            # The dialog's "not set" is an invalid CRS.
            is_known = crs.isValid() or isinstance(value, QgsCoordinateReferenceSystem)
            self.texts[name] = crs_text(crs) if is_known else str(value)
        else:
            self.texts[name] = str(value).lower() if isinstance(value, bool) else str(value)

    def add_several(self, parameter: dict[str, Any], value: Any) -> None:
        name = parameter["name"]
        values: list[Any] = value if isinstance(value, list) else [value]
        for each in [given for given in values if given]:
            if not isinstance(each, str) or ";" not in each:
                source = Source(name, parameter["geometries"], each, self.context)
                if source.needs_copy():
                    raise failure(tr("{name}: without Station Layout's library, it takes only "
                                     "files. Save the layer, and give its file."), name=name)
                each = source.text
            self.repeated.append(f"{name}={each}")

    def extent_text(self, definition: QgsProcessingParameterDefinition, value: Any) -> str:
        crs = QgsCoordinateReferenceSystem()
        if isinstance(value, str) and value.count(",") >= 3 and not Path(value[:255]).exists():
            # QGIS would swap ends that are in the wrong order, and drop an unknown CRS.
            ends, _, stated = value.strip().partition("[")
            crs = QgsCoordinateReferenceSystem(stated[:-1].strip())
            if not crs.isValid():
                return value
        else:
            box = QgsProcessingParameters.parameterAsExtent(definition, value, self.context)
            if box.isNull() or not box.isFinite():
                return str(value)
            ends = f"{box.xMinimum()},{box.xMaximum()},{box.yMinimum()},{box.yMaximum()}"
            if type(value) is not QgsRectangle:
                crs = QgsProcessingParameters.parameterAsExtentCrs(
                    definition, {definition.name(): value}, self.context)
        stated = crs_text(crs)
        return f"{ends.strip()} [{stated}]" if stated else ends

    def resolve_expression(self, name: str, source: Source) -> None:
        text = self.texts[name]
        is_field = re.fullmatch(r'\w+|"[^"]+"', text) and source.is_misread_by_qgis()
        if is_number(text) or is_field:
            return
        source.refuse_if_misread()
        if source.layer().fields().lookupField(text) < 0:
            self.labels[name] = text
            self.texts[name] = source.add_expression(name, text)

    def add_datum_shifts(self) -> None:
        parts = [self.texts["DATUM_TRANSFORMATION"]] if self.texts.get(
            "DATUM_TRANSFORMATION") else []
        for pair, pipeline in self.context.transformContext().coordinateOperations().items():
            ends = [crs_text(QgsCoordinateReferenceSystem(key)).removeprefix("WKT:")
                    for key in pair]
            if pipeline and all(ends):
                parts += [*ends, pipeline]
        if parts:
            self.texts["DATUM_TRANSFORMATION"] = "|".join(parts)

    def arguments(self, scratch: Path, feedback: QgsProcessingFeedback) -> list[str]:
        for name, copy in self.copies.items():
            self.texts[name] = copy.write(scratch / f"{name}.gpkg", feedback)
        words = [f"{name}={text}" for name, text in self.texts.items()] + self.repeated
        for name, text in self.labels.items():
            words += ["--label", f"{name}={text}"]
        return words
