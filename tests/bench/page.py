"""Rewrites the parts of a page between <!-- NAME --> and <!-- end -->, and draws its plot.

A table is named after its section. It is left as it stands if that section has no results.
"""

import re

import demand_tables
import pace
import sight
import street
import tables
from sections import EFFORTS, SECTIONS
from targets import targets

PLOT = "images/count-against-time.svg"
UNMEASURED = "Not measured yet."
TABLES = {"street": street.table, **sight.TABLES, **demand_tables.TABLES, **pace.TABLES}
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000"]


def markdown(rows):
    heading, *body = rows
    lines = [heading, ["---"] * len(heading), *body]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) if body else UNMEASURED


def rows_in(text):
    """The body of a table that `markdown` wrote."""
    return [[cell.strip() for cell in line[1:-1].split("|")]
            for line in text.splitlines() if line.startswith("|")][2:]


def machine(results, standing):
    """Where and at which commit each section was measured."""
    origins = {section: tuple(origin) for sections, *origin in standing
               for section in sections.split(", ")}
    for section, rows in results.items():
        origins[section] = tuple(separator.join(sorted({row[key] for row in rows.values()}))
                                 for key, separator in (("commit", ", "), ("hardware", "; ")))
    yield ["Sections", "Commit", "Machine"]
    for origin in dict.fromkeys(origins[section] for section in SECTIONS if section in origins):
        yield [", ".join(name for name in SECTIONS if origins.get(name) == origin), *origin]


def plot_efforts(axes, rows, inputs):
    for name, colour, marker in zip(inputs.small_cases, COLOURS, "o^vDPsX"):
        runs = [rows[f"{name}/{effort}"] for effort in EFFORTS if f"{name}/{effort}" in rows]
        reference = int(inputs.references[name]["stations"])
        axes.plot([run["seconds"] for run in runs],
                  [100 * run["STATION_COUNT"] / reference for run in runs],
                  marker=marker, color=colour, label=name)
    axes.axhline(100, color="grey", linewidth=0.8)
    axes.set(title="fast, balanced and thorough", ylabel="stations, % of the reference")


def plot_peers(axes, results):
    rows = tables.measured(results, "cases")
    ours = [rows[f"helsinki/{effort}"] for effort in EFFORTS if f"helsinki/{effort}" in rows]
    axes.plot([run["seconds"] for run in ours], [run["STATION_COUNT"] for run in ours],
              marker="o", color=COLOURS[0], label="place")
    peers = [item for item in tables.measured(results, "peers").items() if item[0] not in EFFORTS]
    for (name, row), colour, marker in zip(peers, COLOURS[1:], "s^D"):
        axes.plot(row["seconds"], row["STATION_COUNT"], marker, color=colour,
                  fillstyle="none" if row["holes"] else "full",
                  label=f"{tables.PEERS[name]}: {row['holes']} holes")
    axes.set(title="Helsinki (hollow: leaves holes)", ylabel="stations")


def plot(path, results, inputs):
    rows = tables.measured(results, "cases")
    if not rows:
        return UNMEASURED
    # Imported late, so that --help works before the benchmark's packages are installed.
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 5), layout="constrained")
    left, right = figure.subplots(1, 2)
    plot_efforts(left, rows, inputs)
    plot_peers(right, results)
    for axes, columns in ((left, 3), (right, 1)):
        axes.set(xscale="log", xlabel="seconds, whole process")
        axes.xaxis.set_major_locator(matplotlib.ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.grid(alpha=0.25)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=columns, frameon=False)
    path.parent.mkdir(exist_ok=True)
    with matplotlib.rc_context({"svg.hashsalt": "plot", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    return f"![Stations against time, by case and against the peers]({PLOT})"


def rewrite_page(page, results, inputs):
    def content(name, standing):
        if name == "machine":
            return markdown(machine(results, rows_in(standing)))
        if name == "targets":
            return markdown(targets(results, inputs, rows_in(standing)))
        if not results.keys() >= ({"cases", "peers"} if name == "plot" else {name}):
            return standing.strip() or UNMEASURED
        if name == "plot":
            return plot(page.parent / PLOT, results, inputs)
        return markdown((TABLES.get(name) or getattr(tables, name))(results, inputs))

    page.write_text(re.sub(
        r"<!-- (\w+) -->\n(.*?)<!-- end -->",
        lambda found: f"<!-- {found[1]} -->\n\n{content(*found.groups())}\n\n<!-- end -->",
        page.read_text(), flags=re.S,
    ))
