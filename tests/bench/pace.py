"""The sections that time the plain search against a yardstick, with their tables and targets."""

from functools import partial
from types import SimpleNamespace

from cells import at_most, measured, seconds, times, whole, worst, yes
from harness import Program
from measure import in_turns

TOKYO_ROUNDS = 3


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


def tokyo_pace(bench):
    """Tokyo at `balanced` against native:buffer, and nothing else of `tokyo`"""
    case = bench.inputs.case("tokyo")
    yield from in_turns({"buffer": partial(bench.buffer, case),
                         "balanced": partial(bench.place, case, THREADS=2)}, TOKYO_ROUNDS)


def former_table(results, _inputs):
    yield ["Case", "Former stations", "Former time", "Stations", "Time", "Checked"]
    for name, row in measured(results, "former").items():
        yield [name, whole(row["former"]["STATION_COUNT"]), seconds(row["former"]["seconds"]),
               whole(row["STATION_COUNT"]), seconds(row["seconds"]), yes(row["ok"])]


def tokyo_table(results, _inputs):
    rows = measured(results, "tokyo_pace")
    yield ["Run", "Stations", "Time", "Checked"]
    if row := rows.get("buffer"):
        yield ["`native:buffer`", "", seconds(row["seconds"]), ""]
    if row := rows.get("balanced"):
        yield ["`balanced`", whole(row["STATION_COUNT"]), seconds(row["seconds"]), yes(row["ok"])]


def rules(results, inputs):
    cases, tokyo = measured(results, "former"), measured(results, "tokyo_pace")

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
        "Tokyo, `balanced`: at most 870 stations": lambda: at_most(
            tokyo["balanced"]["STATION_COUNT"], 870, str),
        "Tokyo, `balanced`: at most the buffer's time": lambda: at_most(
            tokyo["balanced"]["seconds"] / tokyo["buffer"]["seconds"], 1, times),
    }


SECTIONS = {"former": former, "tokyo_pace": tokyo_pace}
TABLES = {"former": former_table, "tokyo_pace": tokyo_table}
