"""Reads and checks a sample sheet. docs/pipelines.md describes the columns."""

import codecs
import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

REQUIRED_COLUMNS = ("sample", "fastq_1")
COLUMNS = (*REQUIRED_COLUMNS, "fastq_2", "interleaved", "lane", "read_group")
BOOLEANS = {"": False, "no": False, "false": False, "yes": True, "true": True}
MAX_SLUG_LENGTH = 120  # leaves room in a file name for what the engines add


class InputError(Exception):
    """A fault in what the user gave, told in one line."""


@dataclass(frozen=True)
class Lane:
    """One row of the sheet."""

    sample: str
    number: int  # within the sample, from 1
    reads: list[Path]
    interleaved: bool
    read_group: dict[str, str]


def slug(text: str) -> str:
    """Returns text in a form that is safe as a file name, a job name and a shell word."""
    return re.sub(r"^[.-]|[^A-Za-z0-9_.-]", "_", text)[:MAX_SLUG_LENGTH]


def input_file(path: Path) -> Path:
    """Returns the absolute path of a file that several jobs can read."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{str(path)!r} is not a regular file")
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot read {str(path)!r}: {error.strerror}") from None
    return path.absolute()


def read_sheet(sheet: Path) -> list[Lane]:
    """Returns the sheet's lanes, or raises an InputError that names the line at fault."""
    lanes: list[Lane] = []
    lanes_of_sample: Counter[str] = Counter()
    samples: dict[str, str] = {}  # by lower-case slug, as some file systems ignore case
    first_use: dict[str, int] = {}

    def claim(what: str, line: int) -> None:
        if what in first_use:
            raise InputError(f"{what} is already used on line {first_use[what]}")
        first_use[what] = line

    for line, row in _rows(input_file(sheet)):
        try:
            lanes_of_sample[row["sample"]] += 1
            lane = _lane(row, lanes_of_sample[row["sample"]], sheet.parent)
            if (other := samples.setdefault(slug(lane.sample).lower(), lane.sample)) != lane.sample:
                raise InputError(f"samples {other!r} and {lane.sample!r} would share a file name; rename one")
            for path in lane.reads:
                claim(f"the file {os.path.realpath(path)!r}", line)
            claim(f"read group {lane.read_group['ID']!r} of sample {lane.sample!r}", line)
        except InputError as error:
            raise InputError(f"{sheet}: line {line}: {error}") from None
        lanes.append(lane)
    if not lanes:
        raise InputError(f"{sheet}: the sheet has no samples")
    return lanes


def _rows(sheet: Path) -> Iterator[tuple[int, dict[str, str]]]:
    text = _text(sheet)
    first_line = text.lstrip().partition("\n")[0]
    delimiter = next((d for d in "\t;" if d in first_line), ",")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    header: list[str] = []
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:  # spreadsheets pad rows with empty cells
                cells.pop()
            if not header and cells:
                header = _checked_header([cell.lower() for cell in cells])
            elif len(cells) > len(header):
                raise InputError(f"{len(cells)} cells, but the header has {len(header)}")
            elif cells:
                yield reader.line_num, dict.fromkeys(COLUMNS, "") | dict(zip(header, cells, strict=False))
    except csv.Error as error:
        raise InputError(f"{sheet}: line {reader.line_num}: a cell is badly quoted or too long: {error}") from None
    except InputError as error:
        raise InputError(f"{sheet}: line {reader.line_num}: {error}") from None


def _text(sheet: Path) -> str:
    with sheet.open("rb") as file:
        utf16 = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    try:
        return sheet.read_text("utf-16" if utf16 else "utf-8-sig")
    except UnicodeError:
        raise InputError(f"{sheet}: this is not UTF-8 or UTF-16 text; save the sheet as CSV UTF-8") from None


def _checked_header(header: list[str]) -> list[str]:
    for name in header:
        if name not in COLUMNS:  # ignoring a misspelt fastq_2 would drop half of the reads
            raise InputError(f"unknown column {name[:40]!r}; the columns are {', '.join(COLUMNS)}")
        if header.count(name) > 1:
            raise InputError(f"the column {name} appears twice")
    for name in REQUIRED_COLUMNS:
        if name not in header:
            raise InputError(f"the column {name} is missing")
    return header


def _lane(row: dict[str, str], number: int, folder: Path) -> Lane:
    for name, cell in row.items():
        if not cell and name in REQUIRED_COLUMNS:
            raise InputError(f"{name} is empty")
        if re.search(r"[\x00-\x1f\x7f]", cell.replace("\t", "") if name == "read_group" else cell):
            raise InputError(f"{name} holds a control character")
    if r"\t" in row["sample"]:
        raise InputError(r"sample holds \t, which would split its read group")
    interleaved = BOOLEANS.get(row["interleaved"].lower())
    if interleaved is None:
        raise InputError(f"interleaved is {row['interleaved']!r}, not yes or no")
    if interleaved and row["fastq_2"]:
        raise InputError("an interleaved lane has one file, not two")
    reads = [input_file(folder / row[name]) for name in ("fastq_1", "fastq_2") if row[name]]
    defaults = {"ID": f"{slug(row['sample'])}.{slug(row['lane'] or str(number))}", "SM": row["sample"]}
    return Lane(row["sample"], number, reads, interleaved, defaults | _read_group_fields(row["read_group"]))


def _read_group_fields(text: str) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field in text.replace(r"\t", "\t").removeprefix("@RG\t").split("\t") if text else []:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]:.+", field):
            raise InputError(f"read group field {field!r} is not of the form XX:value")
        if field[:2] in fields:
            raise InputError(f"the read group has two {field[:2]} fields")
        fields[field[:2]] = field[3:]
    if not fields.get("ID", "").isascii():
        raise InputError(f"read group ID {fields['ID']!r} is not ASCII, as SAM requires")
    return fields
