"""Checks a sample sheet, and lists its lanes. docs/pipelines.md describes the columns."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gmap_table import REQUIRED_COLUMNS, InputError, read_rows

BOOLEANS = {"": False, "no": False, "false": False, "yes": True, "true": True}
MAX_SLUG_LENGTH = 120  # leaves room in a file name for what the engines add


@dataclass(frozen=True)
class Lane:
    """A file of reads, or two of mates."""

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


def read_sheet(sheet: Path, note: Callable[[str], None] = lambda _: None) -> list[Lane]:
    """Returns the sheet's lanes, or raises an InputError that names the line at fault."""
    lanes: list[Lane] = []
    rows_of_sample: Counter[str] = Counter()
    lanes_of_sample: Counter[str] = Counter()
    samples: dict[str, str] = {}  # by lower-case slug, as some file systems ignore case
    spellings: dict[str, str] = {}
    first_use: dict[str, int] = {}

    def claim(what: str, line: int) -> None:
        if what in first_use:
            raise InputError(f"{what} is already used on line {first_use[what]}")
        first_use[what] = line

    for line, row in read_rows(input_file(sheet), note):
        sample = row["sample"]
        rows_of_sample[sample] += 1
        try:
            _check_cells(row)
            interleaved = _is_interleaved(row)
            read_group = _read_group(row, rows_of_sample[sample])
            other = samples.setdefault(slug(sample).lower(), sample)
            if other != sample:
                raise InputError(f"samples {other!r} and {sample!r} would share a file name; rename one")
            if spellings.setdefault(unicodedata.normalize("NFKC", sample), sample) != sample:
                raise InputError(f"sample {sample!a} looks like an earlier one, but has other characters; retype it")
            for reads in _files_by_lane(row, sheet.parent):
                for path in reads:
                    claim(f"the file {os.path.realpath(path)!r}", line)
                lanes_of_sample[sample] += 1
                lanes.append(Lane(sample, lanes_of_sample[sample], reads, interleaved, read_group))
            claim(f"read group {read_group['ID']!r} of sample {sample!r}", line)
        except InputError as error:
            raise InputError(f"{sheet}: line {line}: {error}") from None
    if not lanes:
        raise InputError(f"{sheet}: the sheet has no samples")
    return lanes


def _check_cells(row: dict[str, str]) -> None:
    for name, cell in row.items():
        if not cell and name in REQUIRED_COLUMNS:
            raise InputError(f"{name} is empty")
        if re.search(r"[\x00-\x1f\x7f]", cell.replace("\t", "") if name == "read_group" else cell):
            raise InputError(f"{name} holds a control character")
    if r"\t" in row["sample"]:
        raise InputError(r"sample holds \t, which would split its read group")


def _is_interleaved(row: dict[str, str]) -> bool:
    interleaved = BOOLEANS.get(row["interleaved"].lower())
    if interleaved is None:
        raise InputError(f"interleaved is {row['interleaved']!r}, not yes or no")
    if interleaved and row["fastq_2"]:
        raise InputError("an interleaved lane has one file, not two")
    return interleaved


def _files_by_lane(row: dict[str, str], folder: Path) -> list[list[Path]]:
    mates = [_files(row[name], folder) for name in ("fastq_1", "fastq_2") if row[name]]
    if len(mates[0]) != len(mates[-1]):
        raise InputError(f"fastq_1 and fastq_2 must list as many lanes, but have {len(mates[0])} and {len(mates[1])}")
    return [list(reads) for reads in zip(*mates, strict=True)]


def _files(cell: str, folder: Path) -> list[Path]:
    """Reads a cell as gmap reads an operand: it is a comma list, if no file has that whole name."""
    names = [cell] if os.path.lexists(folder / cell) else [name.strip() for name in cell.split(",")]
    if not all(names):
        raise InputError(f"the list of lanes {cell!r} has an empty name")
    return [input_file(folder / name) for name in names]


def _read_group(row: dict[str, str], number: int) -> dict[str, str]:
    defaults = {"ID": f"{slug(row['sample'])}.{slug(row['lane'] or str(number))}", "SM": row["sample"]}
    return defaults | _read_group_fields(row["read_group"])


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
