#!/usr/bin/env python3
"""Deals a lane's reads out to FOLDER/C1_1, FOLDER/C2_1, ..., and their mates to FOLDER/C1_2, ...

gmap itself parses the input, so that chunking accepts and refuses just what a direct run does.
"""

import argparse
import itertools
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

# With every base trimmed no read maps, so --un returns them all: checked, unwrapped and with mates interleaved.
COPY_READS = ["gmap", "map", "--quiet", "--threads=1", f"--trim5={2**28}", "--no-unal", "--output=/dev/null", "--un=-"]
ANY_REFERENCE = b">any\nA\n"


def split(reads: list[Path], interleaved: bool, chunks: int, folder: Path) -> int:
    """Writes the chunks, and returns gmap's exit status."""
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        # Each chunk takes two records in its turn, which keeps mates together.
        turns = []
        for chunk in range(1, chunks + 1):
            files = [stack.enter_context((folder / f"C{chunk}_{i + 1}").open("wb", 1 << 18)) for i in range(len(reads))]
            turns += [files[0], files[-1]]

        command = [*COPY_READS, f"--interleaved={interleaved}", "--", "-", *map(str, reads)]
        gmap = stack.enter_context(subprocess.Popen(command, 1 << 20, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        assert gmap.stdin and gmap.stdout
        with gmap.stdin:
            gmap.stdin.write(ANY_REFERENCE)
        for header, file in zip(gmap.stdout, itertools.cycle(turns)):
            file.write(header)
            file.writelines(itertools.islice(gmap.stdout, 3 if header.startswith(b"@") else 1))
    return gmap.returncode


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--interleaved", action="store_true")
    parser.add_argument("chunks", type=int)
    parser.add_argument("folder", type=Path)
    parser.add_argument("reads", type=Path, nargs="+")
    try:
        sys.exit(split(**vars(parser.parse_args())))
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")
