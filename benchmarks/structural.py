#!/usr/bin/env python3
"""Plants structural variants in a genome, and counts the true and false calls that follow each aligner.

    structural.py REF.fa FOLDER SEED

REF.fa has one contig, without N from 10 to 14 Mbp. The sample is that stretch, with 40 each of deletions, insertions,
inversions and tandem duplications. It is read 15 times over. This needs gmap, minimap2, samtools, sniffles and cuteSV.
"""

import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

KINDS = ("DEL", "INS", "INV", "DUP")
START, SPACING, EVENTS = 10_000_000, 25_000, 160
READS = {"hifi": (4000, "map-hifi"), "nanopore": (6700, "map-ont")}
ALIGNERS = {
    "gmap": "gmap align -q -t1 $REF $READS.fq",
    "minimap2": "minimap2 -t1 -ax $PRESET $REF $READS.fq",
}
CALLERS = {
    "Sniffles": "sniffles --threads 1 --allow-overwrite --input $BAM --vcf $VCF",
    "cuteSV": "mkdir -p work && cuteSV --threads 1 --min_support 4 --min_size 35 $BAM $REF $VCF work",
}


class Variant(NamedTuple):
    kind: str
    start: int
    length: int

    def is_called_by(self, call: "Variant") -> bool:
        """The limits are Truvari's defaults. A duplication is also an insertion, anywhere within it."""
        slack = 500 + self.length * (self.kind == "DUP")
        same_kind = call.kind == self.kind or (self.kind, call.kind) == ("DUP", "INS")
        return same_kind and abs(call.start - self.start) <= slack and 0.7 <= call.length / self.length <= 1 / 0.7


def plant(contig: str, rng: random.Random) -> tuple[str, list[Variant]]:
    """Every second insertion is a copy from elsewhere in the contig, as a mobile element is."""
    pieces, variants, done = [], [], START
    for number in range(EVENTS):
        kind = KINDS[number % 4]
        least = 200 if kind == "INV" else 60
        length = int(least * (8000 / least) ** rng.random())
        start = START + number * SPACING + rng.randrange(10_000, 15_000)
        own = contig[start : start + length]
        source = START + (number + EVENTS // 2) % EVENTS * SPACING
        new = contig[source : source + length] if number % 8 == 1 else "".join(rng.choices("ACGT", k=length))
        inverted = own.translate(str.maketrans("ACGT", "TGCA"))[::-1]
        pieces += [contig[done:start], {"DEL": "", "INS": new + own, "INV": inverted, "DUP": own + own}[kind]]
        variants.append(Variant(kind, start, length))
        done = start + length
    return "".join(pieces) + contig[done : START + (EVENTS + 1) * SPACING], variants


def calls_in(vcf: Path) -> list[Variant]:
    calls = []
    for fields in (line.split("\t") for line in vcf.read_text().splitlines() if line[0] != "#"):
        info = dict(item.split("=", 1) for item in fields[7].split(";") if "=" in item)
        if fields[6] == "PASS":
            calls.append(Variant(info["SVTYPE"], int(fields[1]), abs(int(info.get("SVLEN", 0)))))
    return calls


def main(reference: Path, folder: Path, seed: str) -> None:
    def run(script: str, **variables: object) -> None:
        settings = "".join(f"{name}='{value}'; " for name, value in variables.items())
        subprocess.run(["bash", "-o", "pipefail", "-c", settings + script], cwd=folder, check=True, capture_output=True)

    contig = "".join(reference.read_text().splitlines()[1:]).upper()
    sample, planted = plant(contig, random.Random(seed))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "sample.fa").write_text(f">sample\n{sample}\n")
    simulate = Path(__file__).resolve().parent / "workloads" / "simulate.py"
    print("reads", "aligner", "caller", *KINDS, "false", sep="\t")
    for reads, (count, preset) in READS.items():
        run(f'"$SIMULATE" {reads} sample.fa {count} {seed} >{reads}.fq', SIMULATE=simulate)
        for aligner, command in ALIGNERS.items():
            bam = f"{reads}.{aligner}.bam"
            run(
                f"{command} | samtools sort -l1 -o {bam} && samtools index {bam}",
                REF=reference,
                READS=reads,
                PRESET=preset,
            )
            for caller, calling in CALLERS.items():
                vcf = f"{reads}.{aligner}.{caller}.vcf"
                run(calling, REF=reference, BAM=bam, VCF=vcf)
                calls = calls_in(folder / vcf)
                found = Counter(v.kind for v in planted if any(map(v.is_called_by, calls)))
                false = sum(not any(v.is_called_by(call) for v in planted) for call in calls)
                print(reads, aligner, caller, *(found[kind] for kind in KINDS), false, sep="\t", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), sys.argv[3])
