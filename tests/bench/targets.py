"""The targets. Each rule returns the figure that decides it and whether it is met.

A rule whose section has no results keeps its row on the page. One that lacks only some rows raises
KeyError, and is shown as not measured.
"""

from functools import partial

import demand_targets
import pace
import sight
import street
from cells import ABOUT, SectionNotRun, all_hold, at_most, measured, seconds, times, worst, yes
from sections import EFFORTS, SECTIONS
from tables import OPTIONS


def gigabytes(size):
    return f"{size:.2f} GB"


def case_rules(results, inputs):
    rows = measured(results, "cases")
    reference = {name: int(inputs.references[name]["stations"]) for name in inputs.small_cases}
    circles, squares = ([name for name in reference if inputs.references[name]["shape"] == shape]
                        for shape in ("circle", "square"))

    def each(effort, key, names=reference):
        return {name: rows[f"{name}/{effort}"][key] for name in names}

    def excess(effort, limit):
        over = {name: n - reference[name] for name, n in each(effort, "STATION_COUNT").items()}
        return worst(over, limit, "{:+d}".format)

    def share_over():
        over = {name: n / reference[name] - 1 for name, n in each("fast", "STATION_COUNT").items()}
        return worst(over, 0.06, "{:+.1%}".format)

    def solving():
        before = each("feasibility", "seconds")
        spent = {name: time - before[name] for name, time in each("fast", "seconds").items()}
        return worst(spent, ABOUT, seconds)

    def duration(effort, limit, names=reference):
        return worst(each(effort, "seconds", names), ABOUT * limit, seconds)

    def bound(names, least):
        counts = each("balanced", "STATION_COUNT", names)
        bounds = each("balanced", "LOWER_BOUND", names)
        gaps = {name: (counts[name] - bounds[name]) / counts[name] for name in names}
        return worst(gaps, round(1 - least, 2), lambda gap: f"{1 - gap:.1%}")

    def ground():
        left = {name: [rows[f"{name}/{effort}"]["UNCOVERED_AREA"] for effort in EFFORTS]
                for name in reference}
        left["tokyo"] = [measured(results, "tokyo")[effort]["UNCOVERED_AREA"]
                         for effort in EFFORTS[:2]]
        allowed = {name: max(1, float(inputs.references[name]["uncovered_m2"])) for name in left}
        return worst({name: max(left[name]) / allowed[name] for name in left}, ABOUT, times)

    others = [name for name in reference if name != "queens"]
    return {
        "`fast`: within 6% of the reference": share_over,
        "`fast`: about a second more than `feasibility`": solving,
        "`balanced`: at most the reference + 1": partial(excess, "balanced", 1),
        "`balanced`: about 10 s": partial(duration, "balanced", 10, others),
        "`balanced`: about 20 s on Queens": partial(duration, "balanced", 20, ["queens"]),
        "`thorough`: none above the reference": partial(excess, "thorough", 0),
        "`thorough`: at most 480 on the five circle cases": lambda: at_most(
            sum(each("thorough", "STATION_COUNT", circles).values()), 480, str),
        "`thorough`: about 2 minutes": partial(duration, "thorough", 120),
        "bound, `balanced`: 75% of the count for circles": partial(bound, circles, 0.75),
        "bound, `balanced`: 85% of the count for squares": partial(bound, squares, 0.85),
        "uncovered ground: about the reference's at most": ground,
    }


def tokyo_rules(results):
    rows = measured(results, "tokyo")

    def figure(name, key, limit, form):
        return lambda: at_most(rows[name][key], limit, form)

    def against(name, other, limit):
        return lambda: at_most(rows[name]["seconds"] / rows[other]["seconds"], limit, times)

    def bound():
        share = rows["balanced"]["LOWER_BOUND"] / rows["balanced"]["STATION_COUNT"]
        return f"{share:.1%}", share >= 0.75

    def threads():
        one, two = rows["balanced, 1 thread"], rows["balanced"]
        gain = one["seconds"] / two["seconds"]
        fastest = min(one["all_seconds"]) / min(two["all_seconds"])
        same = one["layout"] == two["layout"]
        return (f"{times(gain)} ({times(fastest)} between the fastest runs), "
                f"{'identical' if same else 'different'}"), gain >= 1.6 and same

    return {
        "Tokyo, `balanced`: at most 870 stations": figure("balanced", "STATION_COUNT", 870, str),
        "Tokyo, `balanced`: at most the buffer's time": against("balanced", "buffer", 1),
        "Tokyo, `balanced`: at most 1.5 GB": figure("balanced", "peak_gb", 1.5, gigabytes),
        "Tokyo, `balanced`: bound at 75% of the count": bound,
        "Tokyo, `fast`: at most 935 stations": figure("fast", "STATION_COUNT", 935, str),
        "Tokyo, `fast`: at most the buffer's time": against("fast", "buffer", 1),
        "Tokyo, `feasibility`: at most the time of `fast`": against("feasibility", "fast", 1),
        "Tokyo 3 × 3: at most 11 times Tokyo's time": against("nine", "fast", 11),
        "Tokyo 3 × 3: at most 4 GB": figure("nine", "peak_gb", 4, gigabytes),
        "2 threads, `balanced`: 1.6 times as fast as 1, same layout": threads,
    }


def other_rules(results, inputs):
    records, paper, options, areas = (measured(results, section)
                                      for section in ("records", "paper", "options", "areas"))

    def records_met():
        met = sum(records[f"{record['shape']}/{record['n']}"]["STATION_COUNT"] <= int(record["n"])
                  for record in inputs.records)
        return f"{met} of {len(inputs.records)}", met == len(inputs.records)

    def slowest(rows, names, plain, limit):
        ratios = {name: rows[name]["seconds"] / rows[plain]["seconds"] for name in names}
        return worst(ratios, limit, times)

    def program_against_plugin():
        program, plugin = (measured(results, "program")[name] for name in ("program", "plugin"))
        share = program["seconds"] / plugin["seconds"]
        same = program["layout"] == plugin["layout"]
        return f"{times(share)}, {'identical' if same else 'different'}", share <= 0.5 and same

    return {
        "the program, `fast`: half the plugin's time, same layout": program_against_plugin,
        "covering records at 1.005 times the radius": records_met,
        "thin or scattered area, any range: twice the square's time": partial(
            slowest, areas, ["strip", "scattered", "short range", "long range"], "square", 2),
        "any option: about 3 times a plain run's time": partial(
            slowest, options, OPTIONS, "plain", 3 * ABOUT),
        "`greedy` and `checkerboard`: a minute": lambda: worst(
            {name: paper[name]["seconds"] for name in ("greedy", "checkerboard")}, 60, seconds),
        "line solver: a million intervals in about a second": lambda: at_most(
            max(paper["line"]["openLine"], paper["line"]["closedLine"]), ABOUT, "{:.2f} s".format),
    }


def rules_of_all_runs(results):
    runs = [row for section in results.values() for row in section.values()]
    checked = [row.get("ok", False) for row in runs if "ok" in row or "error" in row]
    bounded = [row["LOWER_BOUND"] <= row["STATION_COUNT"] for row in runs if row.get("LOWER_BOUND")]

    def rule(verdicts):
        if not results:
            raise SectionNotRun
        figure, met = all_hold(verdicts)
        is_whole = results.keys() == SECTIONS.keys()
        return figure if is_whole else f"{figure}, in {len(results)} of the sections", met

    return {"no bound is above its count": partial(rule, bounded),
            "every run succeeds and passes the checker": partial(rule, checked)}


def targets(results, inputs, standing):
    """`standing` holds the rows that the page has now."""
    yield ["Target", "Result (worst case)", "Met"]
    rules = {**case_rules(results, inputs), **tokyo_rules(results),
             **street.rules(results, inputs), **sight.rules(results, inputs),
             **demand_targets.rules(results, inputs), **pace.rules(results, inputs),
             **other_rules(results, inputs), **rules_of_all_runs(results)}
    for title, rule in rules.items():
        unmeasured = [title, "not measured", ""]
        try:
            figure, met = rule()
            yield [title, figure, yes(met)]
        except SectionNotRun:
            yield next((row for row in standing if row[0] == title), unmeasured)
        except KeyError:
            yield unmeasured
