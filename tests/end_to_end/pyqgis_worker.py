"""The QGIS side of harness.PyQgis: one script in, one answer out, a line of JSON each."""

import json
import os
import sys
import traceback

import qgis.core
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback, QgsProject


class Feedback(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []
        self.warnings = []

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.lines.append(text)
        self.warnings.append(text)


def run(algorithm, feedback=None, context=None, **parameters):
    import processing

    feedback = feedback or Feedback()
    name = algorithm if ":" in algorithm else f"stationlayout:{algorithm}"
    try:
        values = processing.run(name, parameters, feedback=feedback, context=context)
        answer = {"ok": True, "values": values}
    except QgsProcessingException as error:
        answer = {"ok": False, "error": str(error)}
    return {**answer, "warnings": feedback.warnings, "log": "\n".join(feedback.lines)}


def plain(value):
    return None if value == qgis.core.NULL else str(value)


def main():
    # Whatever QGIS prints must not mix with the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    application = QgsApplication([], False)
    application.initQgis()
    sys.path[:0] = [sys.argv[1], os.path.join(QgsApplication.pkgDataPath(), "python", "plugins")]
    import processing
    import stationlayout
    from qgis.analysis import QgsNativeAlgorithms

    QgsApplication.processingRegistry().addProvider(QgsNativeAlgorithms())
    stationlayout.classFactory(None).initProcessing()

    for line in sys.stdin:
        code, variables = json.loads(line)
        names = {**vars(qgis.core), "processing": processing, "run": run, "Feedback": Feedback}
        names.update(variables)
        try:
            exec(code, names)
            answer = json.dumps({"result": names.get("result")}, default=plain)
        except Exception:
            answer = json.dumps({"traceback": traceback.format_exc()})
        names.clear()
        QgsProject.instance().clear()
        print(answer, file=answers, flush=True)
    # Python and QGIS tear each other's objects down in no safe order.
    os._exit(0)


if __name__ == "__main__":
    main()
