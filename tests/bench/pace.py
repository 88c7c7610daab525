"""The section that times the plain search against an earlier build, with its table and targets."""

from functools import partial
from types import SimpleNamespace

from cells import at_most, measured, seconds, times, whole, worst, yes
from harness import Program


def former(bench):
    """`balanced` on the seven small cases against the program given by --former"""
    earlier = SimpleNamespace(
        command=lambda *run: [bench.former_program, *Program.command(*run)[1:]])

    def both(case):
        """One row holds both runs, so that no ratio spans two runs of the benchmark."""
        before = bench.timed("place", earlier, **case.parameters(bench.folder()),
                             STATIONS=bench.folder() / "stations.gpkg")
        return {**bench.place(case, runner=Program), "former": before}

    if bench.former_program:
        for name in bench.inputs.small_cases:
            yield name, partial(both, bench.inputs.case(name))


def former_table(results, _inputs):
    yield ["Case", "Former stations", "Former time", "Stations", "Time", "Checked"]
    for name, row in measured(results, "former").items():
        yield [name, whole(row["former"]["STATION_COUNT"]), seconds(row["former"]["seconds"]),
               whole(row["STATION_COUNT"]), seconds(row["seconds"]), yes(row["ok"])]


def rules(results, inputs):
    cases = measured(results, "former")

    def time():
        rows = [cases[name] for name in inputs.small_cases]
        return at_most(sum(row["seconds"] for row in rows)
                       / sum(row["former"]["seconds"] for row in rows), 0.5, times)

    def counts():
        return worst({name: cases[name]["STATION_COUNT"] - cases[name]["former"]["STATION_COUNT"]
                      for name in inputs.small_cases}, 0, "{:+d}".format)

    return {
        "`balanced`, seven cases: half the former program's time": time,
        "`balanced`, seven cases: no count above the former program's": counts,
    }


SECTIONS = {"former": former}
TABLES = {"former": former_table}
