#!/usr/bin/env python3
"""Reads of kinds that mason does not make.

    simulate.py KIND REF.fa COUNT SEED > reads.fq

adapters  interleaved 150-base pairs from inserts of 40 to 200 bases, which run on into Illumina's adapters
chimeras  150-base reads joined from two places; the longer part is at START1 and the shorter at START2
hifi      reads of 8,000 to 22,000 bases with 0.3% errors, most of them in homopolymers; one in ten has a gap of 50 to 2,000 bases
q20       the same with 1% errors
nanopore  reads of 600 to 60,000 bases between adapters, with 1% to 8% errors, in bursts; one in ten of the longer ones has such a gap

Reads are named NUMBER|CONTIG|START1|START2, as judge.py expects. A long read's START2 is its gap's length, negative for a deletion.
"""

import random
import sys
from collections.abc import Callable, Iterator

ADAPTERS = (
    "AGATCGGAAGAGCACACGTCTGAACTCCAGTCACATCACGATCTCGTATGCCGTCTTCTGCTTGAAAAAAAAAA",
    "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGTAGATCTCGGTGGTCGCCGTATCATTAAAAAAAAAA",
)
LIGATED = "CCTGTACTTCGTTCAGTTACGTATTGCT"
Reads = Iterator[tuple[str, str]]


def revcomp(bases: str) -> str:
    return bases.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def piece(length: int) -> tuple[int, str]:
    """A 1-based start and the bases there, away from N."""
    while True:
        at = rng.randrange(len(contig) - length)
        if "N" not in contig[at : at + length]:
            return at + 1, contig[at : at + length]


def miscalled(bases: str, rate: float) -> str:
    return "".join(rng.choice("ACGT".replace(base, "")) if rng.random() < rate else base for base in bases)


def adapters() -> Reads:
    size = rng.randint(40, 200)
    start, insert = piece(size)
    for strand, adapter in zip((insert, revcomp(insert)), ADAPTERS):
        yield f"{start}|{start + max(size - 150, 0)}", miscalled((strand + adapter + "G" * 150)[:150], 0.005)


def chimeras() -> Reads:
    longer = rng.randint(80, 110)
    parts = [piece(longer), piece(150 - longer)]
    joined = [rng.choice((str, revcomp))(bases) for _, bases in rng.sample(parts, 2)]
    yield f"{parts[0][0]}|{parts[1][0]}", miscalled("".join(joined), 0.005)


def with_gap(source: str) -> tuple[int, str]:
    gap = rng.choice((-1, 1)) * rng.randint(50, 2_000) if rng.random() < 0.1 else 0
    middle = rng.randint(2_500, len(source) - 4_500)
    return gap, source[:middle] + "".join(rng.choices("ACGT", k=max(gap, 0))) + source[middle + max(-gap, 0) :]


def hifi(errors_per_thousand: int = 3) -> Reads:
    start, source = piece(rng.randint(8_000, 22_000))
    gap, molecule = with_gap(source)
    bases = list(molecule)
    for at in rng.sample(range(1, len(bases) - 1), len(bases) * errors_per_thousand // 1000):
        if rng.random() < 0.3:
            bases[at] = rng.choice("ACGT".replace(bases[at], ""))
        else:
            run = next(
                (i for i in range(at, min(at + 100, len(bases) - 2)) if bases[i] == bases[i + 1] == bases[i + 2]), at
            )
            bases[run] *= rng.choice((0, 2))
    yield f"{start}|{gap}", rng.choice((str, revcomp))("".join(bases))


def q20() -> Reads:
    return hifi(10)


def nanopore() -> Reads:
    start, source = piece(min(max(int(rng.lognormvariate(8.8, 0.8)), 600), 60_000))
    gap, molecule = with_gap(source) if len(source) > 8_000 else (0, source)
    bases = list(LIGATED + rng.choice((str, revcomp))(molecule) + revcomp(LIGATED)[: rng.randrange(20)])
    errors = int(len(bases) * min(0.01 + rng.expovariate(60), 0.08))
    while errors > 0:
        burst = 1 + int(rng.expovariate(0.6))
        first = rng.randrange(len(bases) - 3 * burst)
        for at in rng.sample(range(first, first + 3 * burst), burst):
            bases[at] = rng.choice(("", "", rng.choice("ACGT"), rng.choice("ACGT"), bases[at] + rng.choice("ACGT")))
        errors -= burst
    yield f"{start}|{gap}", "".join(bases)


if __name__ == "__main__":
    kinds: dict[str, Callable[[], Reads]] = {
        "adapters": adapters,
        "chimeras": chimeras,
        "hifi": hifi,
        "q20": q20,
        "nanopore": nanopore,
    }
    if len(sys.argv) != 5 or sys.argv[1] not in kinds:
        sys.exit(__doc__)
    with open(sys.argv[2]) as fasta:
        entries = [entry.partition("\n") for entry in fasta.read()[1:].split("\n>")]
    contigs = [(title, "".join(body.split()).upper()) for title, _, body in entries]
    rng, chooser = random.Random(sys.argv[4]), random.Random(f"contigs {sys.argv[4]}")
    for number, (title, contig) in enumerate(
        chooser.choices(contigs, [len(bases) for _, bases in contigs], k=int(sys.argv[3]))
    ):
        for starts, bases in kinds[sys.argv[1]]():
            print(f"@{number}|{title.split()[0]}|{starts}\n{bases}\n+\n{'I' * len(bases)}")
