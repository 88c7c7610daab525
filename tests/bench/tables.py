"""The tables of docs/benchmarks.md. Each function returns a heading row, then the other rows."""

from cells import measured, seconds, whole, yes
from sections import EFFORTS, PEER_LIMIT


def outcome(row):
    """The cells under OUTCOME."""
    return [whole(row["STATION_COUNT"]), whole(row.get("LOWER_BOUND")),
            whole(row["UNCOVERED_AREA"]), seconds(row["seconds"])]


OUTCOME = ["Stations", "Bound", "Uncovered m²", "Time"]


def cases(results, inputs):
    rows = measured(results, "cases")
    yield ["Case", "Reference", "Its uncovered m²", "Effort", *OUTCOME, "Checked"]
    for name in inputs.small_cases:
        reference = inputs.references[name]
        lead = [name, reference["stations"], whole(float(reference["uncovered_m2"]))]
        for effort in EFFORTS:
            if row := rows.get(f"{name}/{effort}"):
                yield [*lead, effort, *outcome(row), yes(row["ok"])]
                lead = ["", "", ""]


def tokyo(results, _inputs):
    rows = measured(results, "tokyo")
    titles = {"buffer": "`native:buffer`", "feasibility": "`feasibility`", "fast": "`fast`",
              "fast, 1 thread": "`fast`, 1 thread", "balanced": "`balanced`",
              "balanced, 1 thread": "`balanced`, 1 thread", "nine": "3 × 3, `fast`"}
    yield ["Run", *OUTCOME, "Peak memory", "Checked"]
    for name, title in titles.items():
        if row := rows.get(name):
            cells = outcome(row) if "ok" in row else ["", "", "", seconds(row["seconds"])]
            yield [title, *cells, f"{row['peak_gb']:.2f} GB", yes(row["ok"]) if "ok" in row else ""]


def program(results, _inputs):
    yield ["Run", *OUTCOME, "Peak memory", "Checked"]
    for name, row in measured(results, "program").items():
        yield [f"the {name}", *outcome(row), f"{row['peak_gb']:.2f} GB", yes(row["ok"])]


def records(results, _inputs):
    yield ["Area", "Record counts met", "Missed (record: found)"]
    for shape, title in (("unit_square", "square"), ("unit_disc", "disc")):
        found = {int(name.partition("/")[2]): row
                 for name, row in measured(results, "records").items() if name.startswith(shape)}
        met = [n for n in sorted(found) if found[n]["ok"] and found[n]["STATION_COUNT"] <= n]
        missed = [f"{n}: {found[n]['STATION_COUNT']}" for n in sorted(found) if n not in met]
        if found:
            yield [title, ", ".join(map(str, met)), ", ".join(missed) or "none"]


def areas(results, _inputs):
    rows = measured(results, "areas")
    titles = {
        "square": ("a square of 4 km²", "100 m"),
        "strip": ("4 km² as a diagonal strip, 40 km long", "100 m"),
        "scattered": ("4 km² as 16 plots, 20 km apart", "100 m"),
        "short range": ("the square at a fifth of the scale", "20 m"),
        "long range": ("the square at 20 times the scale", "2 km"),
        "sirens": ("Tokyo, with its buildings", "2 km"),
    }
    yield ["Area", "Range", *OUTCOME, "Peak memory", "Checked"]
    for name, title in titles.items():
        if row := rows.get(name):
            yield [*title, *outcome(row), f"{row['peak_gb']:.2f} GB", yes(row["ok"])]


PEERS = {
    "set cover 25": "set cover, points every 25 m",
    "set cover 20": "set cover, every 20 m, range shortened",
    "hexagons": "hexagonal grid, moved and patched",
    "fast": "`place`, `fast`",
    "balanced": "`place`, `balanced`",
}


def peers(results, _inputs):
    rows = measured(results, "peers")
    yield ["Method", "Stations", "Holes", "Their m²", "All uncovered m²", "Violations", "Time"]
    for name, title in PEERS.items():
        if row := rows.get(name):
            limit = f" (HiGHS, {PEER_LIMIT} s limit)" if name.startswith("set") else ""
            figures = ("STATION_COUNT", "holes", "holes_m2", "UNCOVERED_AREA", "VIOLATION_COUNT")
            yield [title + limit, *(whole(row[key]) for key in figures), seconds(row["seconds"])]


def paper(results, _inputs):
    rows = measured(results, "paper")
    yield ["Run", "Stations", "Time", "Checked"]
    for name in ("greedy", "checkerboard"):
        if row := rows.get(name):
            yield [f"`METHOD={name}` on manhattan_square", whole(row["STATION_COUNT"]),
                   seconds(row["seconds"]), yes(row["ok"])]
    for key, title in (("openLine", "an open line"), ("closedLine", "a closed line")):
        if "line" in rows:
            yield [f"a million intervals on {title}", "", f"{rows['line'][key]:.2f} s", ""]


OPTIONS = {
    "plain": "none",
    "SETBACK_EXPRESSION": "`SETBACK_EXPRESSION`: 50 m for schools",
    "NO_GO": "`NO_GO`: water",
    "AVOID_COURTYARDS": "`AVOID_COURTYARDS`",
    "EXISTING": "`EXISTING`: every third station in the west",
    "CANDIDATES": "`CANDIDATES`: street lamps",
    "MAX_STATIONS": "`MAX_STATIONS=60`",
    "DEMAND": "the same, with the footprints as `DEMAND`",
    "TARGET_PERCENT": "`TARGET_PERCENT=99`",
    "REDUNDANCY": "`REDUNDANCY=2`",
    "MAX_OVERLAP": "`MAX_OVERLAP=4`",
    "STATION_TYPES": "`STATION_TYPES`: (100 m, 10 m, 1) and (50 m, 3 m, 0.4)",
}


def options(results, _inputs):
    rows = measured(results, "options")
    yield ["Option", "Cost", *OUTCOME, "Against plain", "Checked"]
    for name, title in OPTIONS.items():
        if (row := rows.get(name)) and "plain" in rows:
            ratio = row["seconds"] / rows["plain"]["seconds"]
            checked = "safe" if row["ok"] and "missed_gaps" not in row["verdict"] else None
            yield [title, f"{row['TOTAL_COST']:g}", *outcome(row), f"{ratio:.1f} ×",
                   checked or yes(row["ok"])]
