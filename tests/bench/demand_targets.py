"""The targets of the sections in demand.py."""

from functools import partial

import point_sites
from cells import ABOUT, all_hold, measured, seconds, times, worst
from demand import CENSUS_EFFORTS, CROWD_GOALS
from demand_tables import best_possible, excess


def pr439_rules(results):
    rows = measured(results, "pr439")

    def counts():
        found = [rows[f"{count}/place"]["STATION_COUNT"] for count in point_sites.PR439_RADII]
        return ", ".join(map(str, found)), found == list(point_sites.PR439_RADII)

    def radii():
        return worst({f"{count} stations": abs(rows[f"{count}/leastrange"]["RANGE_FOUND"] - radius)
                      for count, radius in point_sites.PR439_RADII.items()}, 1, "{:.2f} m".format)

    return {"pr439, `balanced`: the optima 5, 10, 20 and 40": counts,
            "pr439, `leastrange`: within 1 m of each radius": radii}


def census_rules(results, inputs):
    rows = measured(results, "census")
    records = {name: record for name, (_, record) in point_sites.census(inputs).items()}

    def balanced(figure, limit, form):
        return worst({name: figure(rows[f"{name}/balanced"], record)
                      for name, record in records.items()}, limit, form)

    def records_met():
        met = sum(rows[f"{name}/thorough"]["served"] >= record for name, record in records.items())
        return f"{met} of {len(records)}", met >= 10

    def bounds_hold():
        # Half a person allows for the rounding of a percentage.
        return all_hold([best_possible(row) + 0.5 >= max(record, row["served"])
                         for name, record in records.items() for effort in CENSUS_EFFORTS
                         for row in [rows[f"{name}/{effort}"]]])

    return {
        "census, `balanced`: within 0.05% of each record": partial(
            balanced, lambda row, record: 1 - row["served"] / record, 0.0005, "{:.3%}".format),
        "census, `balanced`: about 10 s": partial(
            balanced, lambda row, _: row["seconds"], ABOUT * 10, seconds),
        "census, `balanced`: the bound within 2% of the layout": partial(
            balanced, lambda row, _: best_possible(row) / row["served"] - 1, 0.02, "{:.2%}".format),
        "census, `thorough`: 10 of the 12 records": records_met,
        "census: no bound is below a record": bounds_hold,
    }


def district_rules(results):
    rows = measured(results, "districts")

    def lamps():
        bound, count = rows["lamps"]["LOWER_BOUND"] or 0, rows["lamps"]["STATION_COUNT"]
        return f"{bound} of {count}", bound >= 0.95 * count

    def footprints():
        count = rows["footprints"]["STATION_COUNT"]
        return str(count), count < 95

    return {"helsinki on its lamps: bound at 95% of the count": lamps,
            "munich, all of its footprints: fewer than 95 stations": footprints}


def capacity_rules(results):
    rows = measured(results, "capacity")
    small = [f"seed {seed}" for seed in point_sites.SMALL_SEEDS]

    def pairs(names):
        return {name: (rows[f"{name}/balanced"], rows[f"{name}/peer"]) for name in names}

    def optimal():
        return all_hold([ours["STATION_COUNT"] == peer["bound"]
                         for ours, peer in pairs(small).values()])

    def cities():
        return worst({name: ours["STATION_COUNT"] - peer["STATION_COUNT"]
                      for name, (ours, peer) in pairs(point_sites.CITY_CAPACITIES).items()},
                     0, "{:+d}".format)

    def bounds_hold():
        return all_hold([(ours["LOWER_BOUND"] or 0) <= peer["STATION_COUNT"]
                         for ours, peer in pairs([*small, *point_sites.CITY_CAPACITIES]).values()])

    return {"capacity, small sites: the proven optimum": optimal,
            "capacity, census cities: no more than the peer finds in 60 s": cities,
            "capacity: no bound is above the peer's count": bounds_hold}


def rules(results, inputs):
    ranges, crowds = measured(results, "least_range"), measured(results, "million")

    def covering_records():
        names = [f"{record['shape']}/{record['n']}" for record in inputs.records]
        return worst({name: excess(ranges[name]) for name in names}, 0.001, "{:+.3%}".format)

    def growth(key):
        few, many = point_sites.CROWD_SIZES
        return worst({goal: crowds[f"{goal}/{many}"][key] / crowds[f"{goal}/{few}"][key]
                      for goal in CROWD_GOALS}, 12, times)

    return {
        **pr439_rules(results), **census_rules(results, inputs), **district_rules(results),
        **capacity_rules(results),
        "`leastrange`, `thorough`: within 0.1% of each covering record": covering_records,
        "a million points: at most 12 times the time of 100,000": partial(growth, "seconds"),
        "a million points: at most 12 times the memory of 100,000": partial(growth, "peak_gb"),
    }
