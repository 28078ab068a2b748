"""Reads a sample sheet's rows, in the forms that people and spreadsheets save."""

import codecs
import csv
import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path

REQUIRED_COLUMNS = ("sample", "fastq_1")
COLUMNS = (*REQUIRED_COLUMNS, "fastq_2", "interleaved", "lane", "read_group")
# Other pipelines' names for a column, without punctuation.
SYNONYMS = {
    "fastq_2": re.compile(r"(fastq|fq|fasta|reads?|mates?|file|path)?(r|read|mate)?2(path|file)?|mates?|reverse"),
    "read_group": re.compile(r"rg"),
}
NO_SLIPS = ("line",)  # one letter from a column's name, but a word in its own right
DELIMITERS = "\t;,"
MAX_LINES_ABOVE_HEADER = 1000


class InputError(Exception):
    """A fault in what the user gave, told in one line."""


def read_rows(sheet: Path, note: Callable[[str], None]) -> Iterator[tuple[int, dict[str, str]]]:
    """Yields each row's line, and its cell for each of COLUMNS."""
    lines = _text(sheet).split("\n")
    above, delimiter = _find_header(lines)
    rest = (line + "\n" for line in lines[above:])
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = filter(None, map(_trimmed, reader))
        titles = next(rows, None)
        if titles is None:
            return
        header = _checked_header(titles)
        ignored = [repr(title[:40]) for title, name in zip(titles, header, strict=True) if name not in COLUMNS]
        if ignored:
            note(f"{sheet}: ignoring the column{'s' * (len(ignored) > 1)} {', '.join(ignored)}")
        for cells in rows:
            if len(cells) > len(header):
                raise InputError(f"{len(cells)} cells, but the header has {len(header)}")
            is_comment = len(cells) == 1 and cells[0].startswith("#")
            if not is_comment and cells != titles:
                row = dict(zip(header, cells, strict=False))
                yield above + reader.line_num, {name: row.get(name, "") for name in COLUMNS}
    except csv.Error as error:
        line = above + reader.line_num
        raise InputError(f"{sheet}: line {line}: a cell is badly quoted or too long: {error}") from None
    except InputError as error:
        raise InputError(f"{sheet}: line {above + reader.line_num}: {error}") from None


def _text(sheet: Path) -> str:
    with sheet.open("rb") as file:
        utf16 = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    try:
        text = sheet.read_text("utf-16" if utf16 else "utf-8")
    except UnicodeError:
        raise InputError(f"{sheet}: this is not UTF-8 or UTF-16 text; save the sheet as CSV UTF-8") from None
    # Joined files have a byte-order mark each.
    return text.replace("\ufeff", "").removesuffix("\n")


def _trimmed(cells: list[str]) -> list[str]:
    """Drops blanks, and the empty cells that spreadsheets pad rows with."""
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _find_header(lines: list[str]) -> tuple[int, str]:
    """Returns the number of lines above the header, and the delimiter.

    The header is the first line with the most required columns, and a comment only if no other line has as many.
    """
    declared = re.match(r'"?sep=(.)', lines[0], re.IGNORECASE)
    delimiters = (declared[1] if declared else "") + DELIMITERS

    def likeness(candidate: tuple[int, str]) -> tuple[int, bool, bool]:
        above, delimiter = candidate
        cells = [cell.strip().strip('"') for cell in lines[above].split(delimiter)]
        names = set(map(_column_name, cells))
        required = len(names.intersection(REQUIRED_COLUMNS))
        return required, not cells[0].startswith("#"), len(names - {""}) > 1

    candidates = [(above, d) for above in range(min(len(lines), MAX_LINES_ABOVE_HEADER)) for d in delimiters]
    return max(candidates, key=likeness)


def _column_name(title: str) -> str:
    return re.sub(r"[\s._-]+", "_", title.removeprefix("#").strip().lower())


def _checked_header(titles: list[str]) -> list[str]:
    header = list(map(_column_name, titles))
    for title, name in zip(titles, header, strict=True):
        if name in COLUMNS and header.count(name) > 1:
            raise InputError(f"the column {name} appears twice")
        meant = _meant_column(name, header)
        if meant:  # ignoring a misspelt fastq_2 would drop half of the reads
            raise InputError(f"unknown column {title[:40]!r} is much like {meant}; correct it, or name it otherwise")
    for name in REQUIRED_COLUMNS:
        if name not in header:
            raise InputError(f"the column {name} is missing; the columns are {', '.join(COLUMNS)}")
    return header


def _meant_column(name: str, header: list[str]) -> str | None:
    """Returns the column that an unknown name is a near miss of, if any."""
    if name in COLUMNS or name in NO_SLIPS:
        return None
    letters = re.sub(r"[\W_]", "", name)
    for column, synonym in SYNONYMS.items():
        if column not in header and synonym.fullmatch(letters):
            return column
    for slips, column in itertools.product((0, 1, 2), COLUMNS):
        # Two slips are too many for a short name: sample_id is no misspelt sample.
        if (slips < 2 or len(column) > 8) and _within(slips, letters, column.replace("_", "")):
            return column
    return None


def _within(slips: int, typed: str, word: str) -> bool:
    """Reports whether so many added, lost, changed or swapped letters turn word into typed."""
    if typed == word or slips == 0:
        return typed == word
    if typed[:1] == word[:1]:
        return _within(slips, typed[1:], word[1:])
    mended = ((typed[1:], word), (typed, word[1:]), (typed[1:], word[1:]), (typed[1:2] + typed[:1] + typed[2:], word))
    return any(_within(slips - 1, *pair) for pair in mended)
