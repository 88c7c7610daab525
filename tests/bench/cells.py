"""What all tables share."""

NO_VALUE = "–"


def measured(results, section):
    return {name: row for name, row in results.get(section, {}).items() if "error" not in row}


def seconds(value):
    return f"{value:.1f} s"


def whole(value):
    return NO_VALUE if value is None else f"{value:,.0f}"


def yes(value):
    return "yes" if value else "**no**"
