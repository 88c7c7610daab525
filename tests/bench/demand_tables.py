"""The tables of the sections in demand.py."""

import math

import point_sites
from cells import NO_VALUE, measured, seconds, whole, yes
from demand import CENSUS_EFFORTS, CROWD_GOALS


def cells(row, *forms):
    """One cell for each form, which is a function of the row. A missing row leaves them blank."""
    return [form(row) if row else NO_VALUE for form in forms]


def figure(key):
    return lambda row: whole(row.get(key))


def metres(key):
    return lambda row: f"{row[key]:,.2f} m"


def duration(row):
    return seconds(row["seconds"])


def checked(*rows):
    return yes(all(row["ok"] for row in rows if row))


def stand_in(row):
    return " (greedy)" if row["by"] == "greedy" else ""


def best_possible(row):
    """BEST_POSSIBLE_PERCENT as a weight. A run that gives none has proved only the total."""
    return (row.get("BEST_POSSIBLE_PERCENT") or 100) / 100 * row["total"]


def pr439(results, _inputs):
    rows = measured(results, "pr439")
    yield ["Optimum", "Radius", "Stations", "Bound", "Time", "HiGHS", "Its time", "`leastrange`",
           "Time", "HiGHS", "Its time", "Checked"]
    for count, radius in point_sites.PR439_RADII.items():
        runs = [rows.get(f"{count}/{name}")
                for name in ("place", "place/peer", "leastrange", "leastrange/peer")]
        if any(runs):
            yield [str(count), f"{radius:,} m",
                   *cells(runs[0], figure("STATION_COUNT"), figure("LOWER_BOUND"), duration),
                   *cells(runs[1], figure("STATION_COUNT"), duration),
                   *cells(runs[2], metres("RANGE_FOUND"), duration),
                   *cells(runs[3], metres("radius"), duration), checked(*runs)]


def census(results, inputs):
    def against(weight, record):
        if weight is None:
            return NO_VALUE
        return "met" if round(weight) == record else f"{weight / record - 1:+.4%}"

    rows = measured(results, "census")
    yield ["City", "Budget", "Record", "`balanced`", "Bound", "Time", "`thorough`", "Time", "HiGHS",
           "Its bound", "Its time", "Checked"]
    for name, (_, record) in point_sites.census(inputs).items():
        balanced, thorough, peer = (rows.get(f"{name}/{run}") for run in (*CENSUS_EFFORTS, "peer"))
        if balanced or thorough or peer:
            yield [*name.split("/"), whole(record),
                   *cells(balanced, lambda row: against(row["served"], record),
                          lambda row: against(best_possible(row), record), duration),
                   *cells(thorough, lambda row: against(row["served"], record), duration),
                   *cells(peer, lambda row: against(row["served"], record) + stand_in(row),
                          lambda row: against(row["bound"], record), duration),
                   checked(balanced, thorough, peer)]


def districts(results, _inputs):
    titles = {"lamps": "helsinki, with its lamps as `CANDIDATES`",
              "footprints": "munich, with its footprints as `DEMAND` and `TARGET_PERCENT=100`"}
    yield ["Case", "Stations", "Bound", "Time", "Checked"]
    for name, row in measured(results, "districts").items():
        yield [titles[name], *cells(row, figure("STATION_COUNT"), figure("LOWER_BOUND"), duration),
               checked(row)]


def capacity(results, _inputs):
    rows = measured(results, "capacity")
    yield ["Site", "People ÷ capacity", "Stations", "Bound", "Time", "HiGHS", "Its bound",
           "Its time", "Checked"]
    for name in dict.fromkeys(name.partition("/")[0] for name in rows):
        ours, peer = rows.get(f"{name}/balanced"), rows.get(f"{name}/peer")
        limit = point_sites.CITY_CAPACITIES.get(name, point_sites.SMALL_CAPACITY)
        yield [name, whole(math.ceil((ours or peer)["total"] / limit)),
               *cells(ours, figure("STATION_COUNT"), figure("LOWER_BOUND"), duration),
               *cells(peer, lambda row: whole(row["STATION_COUNT"]) + stand_in(row),
                      figure("bound"), duration), checked(ours, peer)]


def excess(row):
    """The share by which the range found passes the record."""
    return row["RANGE_FOUND"] / row["record"] - 1


def least_range(results, _inputs):
    yield ["Area", "Within 0.1% of the record", "Others", "Worst", "Checked"]
    for shape, title in (("unit_square", "square"), ("unit_disc", "disc")):
        rows = {int(name.partition("/")[2]): row
                for name, row in measured(results, "least_range").items() if name.startswith(shape)}
        met = [n for n in sorted(rows) if excess(rows[n]) <= 0.001]
        others = [f"{n}: {excess(rows[n]):+.2%}" for n in sorted(rows) if n not in met]
        if rows:
            yield [title, ", ".join(map(str, met)) or "none", ", ".join(others) or "none",
                   f"{max(map(excess, rows.values())):+.3%}", checked(*rows.values())]


def million(results, _inputs):
    rows = measured(results, "million")
    yield ["Goal", "Points", "Stations", "Served", "Time", "Peak memory", "Checked"]
    for goal, budget in CROWD_GOALS.items():
        for size in point_sites.CROWD_SIZES:
            if row := rows.get(f"{goal}/{size}"):
                yield [f"`MAX_STATIONS={budget}`" if budget else "serve all", whole(size),
                       whole(row["STATION_COUNT"]), f"{row['served'] / row['total']:.2%}",
                       duration(row), f"{row['peak_gb']:.2f} GB", checked(row)]


TABLES = {table.__name__: table
          for table in (pr439, census, districts, capacity, least_range, million)}
