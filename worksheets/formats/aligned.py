"""This module splits text whose columns are set apart by spaces. Only position reveals an empty cell."""

import re
from bisect import bisect_right
from typing import NamedTuple

from worksheets.cells import Row
from worksheets.numbers import interpretations
from worksheets.units import unit_named

_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_WORD = re.compile(r"[^ \t]+")
_GROUPED = r"(?<![^ ])\D?\d+[.,]\d{3}(?: \d{3})* \d{1,3}(?![^ ])"
_GROUPED_OR_WORD = re.compile(rf"{_GROUPED}|[^ \t]+")
_CONTINUES_HEADING = re.compile(r"in|/|\d+°?['′]?|[(\[].*")


class Piece(NamedTuple):
    start: int
    end: int
    text: str


def split_aligned(lines: list[str]) -> list[Row]:
    # Pasted from a PDF, "−0.392 28 −0.392 17" has single spaces both within and between numbers.
    grouped = sum(len(re.findall(_GROUPED, line)) > 1 for line in lines) >= 3
    pieces = [_values(line, _GROUPED_OR_WORD if grouped else _WORD) for line in lines]
    data = {index: each for index, each in enumerate(pieces) if _is_data(each)}
    model = list(data.values()) or [_find(_PHRASE, line) for line in lines]
    width = max(map(len, model))
    spans = _spans([each for each in model if len(each) > width / 2])
    aligned = len(spans) >= width and (not data or any("  " in lines[index] for index in data))
    rows = []
    for index, line in enumerate(lines):
        if index in data and aligned:
            rows.append(Row.of(index, _texts_by_column(data[index], spans)))
        elif index in data:
            rows.append(Row.of(index, _texts(data[index]), unplaced=len(data[index]) < width))
        else:
            rows.append(Row.of(index, _heading(line, spans if aligned else [], width)))
    return rows


def _find(pattern: re.Pattern[str], text: str, offset: int = 0) -> list[Piece]:
    return [Piece(offset + each.start(), offset + each.end(), each[0]) for each in pattern.finditer(text)]


def _texts(pieces: list[Piece]) -> list[str]:
    return [piece.text for piece in pieces]


def _values(line: str, word: re.Pattern[str]) -> list[Piece]:
    phrases = _find(_PHRASE, line)
    pieces = []
    for phrase in phrases:
        words = _find(word, phrase.text, phrase.start)
        has_number = any(interpretations(each.text) for each in words)
        whole = len(phrases) > 1 and (len(words) == 1 or interpretations(phrase.text) or not has_number)
        pieces += [phrase] if whole else _join_words(words, headings=False)
    return pieces


def _join_words(words: list[Piece], *, headings: bool) -> list[Piece]:
    """Join words that belong in one cell, such as a number and its unit, or "Series 1 (0°)"."""
    pieces: list[Piece] = []
    for word in words:
        continues = unit_named(word.text) or (headings and _CONTINUES_HEADING.fullmatch(word.text))
        if pieces and continues:
            last = pieces.pop()
            word = Piece(last.start, word.end, f"{last.text} {word.text}")
        pieces.append(word)
    return pieces


def _is_data(pieces: list[Piece]) -> bool:
    numbers = sum(bool(re.match(r"[^\w(\[]?[.,]?\d[^°]*$", piece.text)) for piece in pieces)
    words = sum(bool(re.search(r"[^\W\d]{3}", piece.text)) for piece in pieces)
    return numbers > 1 and (numbers > words + 1 or not re.match(r"[^\W\d]", pieces[0].text))


def _spans(lines: list[list[Piece]]) -> list[tuple[int, int]]:
    """Return the ranges of character positions that the lines' values cover, one for each column."""
    spans: list[tuple[int, int]] = []
    for start, end in sorted({piece[:2] for pieces in lines for piece in pieces}):
        if spans and start < spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def _texts_by_column(pieces: list[Piece], spans: list[tuple[int, int]]) -> list[str]:
    """Return a line's text for each column, putting each piece into the span that it overlaps most."""
    texts = [""] * len(spans)
    for piece in pieces:
        after = bisect_right(spans, (piece.start + piece.end) / 2, key=lambda span: span[0])
        near = range(max(after - 1, 0), min(after + 1, len(spans)))
        column = max(near, key=lambda each: min(piece.end, spans[each][1]) - max(piece.start, spans[each][0]))
        # Two values in one cell are refused later, with the cell's name.
        texts[column] += f"  {piece.text}"
    return texts


def _heading(line: str, spans: list[tuple[int, int]], width: int) -> list[str]:
    phrases, words = _find(_PHRASE, line), _find(_WORD, line)
    joined = _join_words(words, headings=True)
    for pieces in (phrases, joined):
        if len(pieces) == (len(spans) or width):
            return _texts(pieces)
    if len(words) == width and all(unit_named(word.text) for word in words):
        return _texts(words)
    if spans and (len(phrases) > 1 or line.startswith(" ")):
        return _texts_by_column(phrases, spans)
    return [line]
