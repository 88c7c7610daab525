"""What all tables and targets share."""

NO_VALUE = "–"
ABOUT = 1.25  # "About 10 s" is met up to 12.5 s.


class SectionNotRun(Exception):
    """A row was asked of a section that has no results."""


class NoRows(dict):
    def __missing__(self, name):
        raise SectionNotRun(name)


def measured(results, section):
    if section not in results:
        return NoRows()
    return {name: row for name, row in results[section].items() if "error" not in row}


def seconds(value):
    return f"{value:.1f} s"


def whole(value):
    return NO_VALUE if value is None else f"{value:,.0f}"


def yes(value):
    return "yes" if value else "**no**"


def worst(figures, limit, form):
    """The highest of some figures by name, against a limit."""
    name = max(figures, key=figures.get)
    return f"{form(figures[name])} ({name})", figures[name] <= limit


def at_most(figure, limit, form):
    return form(figure), figure <= limit


def times(ratio):
    return f"{ratio:.2f} ×"


def all_hold(verdicts):
    if not verdicts:
        raise KeyError("no rows")
    return f"{sum(verdicts)} of {len(verdicts)}", all(verdicts)
