#!/usr/bin/env python3
"""Judges an aligner's SAM. It takes any aligner's, so the peers can be judged in the same way.

    judge.py places OUT.sam                 reads named NUMBER|CONTIG|START1|START2: how many lie at their true place, by MAPQ
    judge.py events OUT.sam                 such reads: proper pairs, chimeras with both parts, long gaps in one piece
    judge.py alts OUT.sam                   how many reads lie confidently off the ALT contigs, and how many supplementary records on them
    judge.py parts OUT.sam                  long reads named NUMBER|CONTIG|START|GAP: split reads, and long gaps that are true or false
    judge.py scores REF.fa OUT.sam PEER.sam  how many reads score below the peer's alignment of them, and how many above
    judge.py valid REF.fa OUT.sam           records that contradict the reference, their mate or their other parts
    judge.py calls REF.fa OUT.sam TRUTH.vcf  bcftools' variant calls from the records, against the known ones

Each prints one line of JSON. SAM must be in the order of the reads.
"""

import gzip
import itertools
import json
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

MATCH, MISMATCH, AMBIGUOUS, GAP_OPEN, GAP_EXTEND, CLIP, MIN_SCORE = 1, 4, 1, 6, 1, 5, 30
LONG_GAP = 20  # the bases of a gap beyond these may cost less
PAIRED, PROPER, UNMAPPED, MATE_UNMAPPED, REVERSE, MATE_REVERSE, SECOND, SECONDARY, SUPPLEMENTARY = (
    1,
    2,
    4,
    8,
    16,
    32,
    128,
    256,
    2048,
)
LONG_READ = 1000
BANDS = {"01-09": range(1, 10), "10-19": range(10, 20), "20-29": range(20, 30), "30+": range(30, 256)}
Reference = dict[str, str]


@dataclass
class Record:
    name: str
    flags: int
    contig: str
    start: int  # 1-based
    mapq: int
    cigar: str
    mate_contig: str
    mate_start: int
    template: int
    bases: str
    tags: dict[str, str]

    @property
    def primary(self) -> bool:
        return not self.flags & (SECONDARY | SUPPLEMENTARY)

    @property
    def mapped(self) -> bool:
        return not self.flags & UNMAPPED

    @property
    def operations(self) -> list[tuple[int, str]]:
        return [(int(length), op) for length, op in re.findall(r"(\d+)(\D)", self.cigar)]

    def length(self, ops: str) -> int:
        return sum(length for length, op in self.operations if op in ops)


def records(path: str) -> Iterator[Record]:
    with open(path) as lines:
        for line in lines:
            if line[0] != "@":
                f = line.rstrip("\n").split("\t")
                mate_contig = f[2] if f[6] == "=" else f[6]
                yield Record(
                    f[0],
                    int(f[1]),
                    f[2],
                    int(f[3]),
                    int(f[4]),
                    f[5],
                    mate_contig,
                    int(f[7]),
                    int(f[8]),
                    f[9],
                    {t[:2]: t[5:] for t in f[11:]},
                )


def reference(path: str) -> Reference:
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as text:
        entries = [entry.partition("\n") for entry in ("\n" + text.read()).split("\n>")[1:]]
    return {title.split()[0]: "".join(body.split()).upper() for title, _, body in entries}


def long_gap_bases(record: Record) -> int:
    return sum(max(length - LONG_GAP, 0) for length, op in record.operations if op in "ID")


def measure(record: Record, contig: str) -> tuple[int, int, bool]:
    """The score of the aligned part with every base of a gap at full cost, its edit distance, and whether every gap is as far left as it can be."""
    score, edits, leftmost, in_read, in_contig, previous = 0, 0, True, 0, record.start - 1, 0
    for length, op in record.operations:
        if op in "M=X":
            read, text = record.bases[in_read : in_read + length], contig[in_contig : in_contig + length]
            unequal = (
                [] if read == text and "N" not in read else [a + b for a, b in zip(read, text) if a != b or a == "N"]
            )
            score += MATCH * (length - len(unequal)) - sum(
                AMBIGUOUS if pair.strip("ACGT") else MISMATCH for pair in unequal
            )
            edits += len(unequal)
        elif op in "ID":
            score -= GAP_OPEN + GAP_EXTEND * length
            edits += length
            text, at = (record.bases, in_read) if op == "I" else (contig, in_contig)
            leftmost &= previous <= 1 or text[at - 1] != text[at + length - 1]
        in_read += length * (op in "M=XIS")
        in_contig += length * (op in "M=XD")
        previous = length if op in "M=X" else 0
    return score, edits, leftmost


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 3) if whole else 0


def places(sam: str) -> dict[str, float]:
    """A read is right if its span overlaps the true one by a tenth of its length."""
    counts: Counter[str] = Counter()
    for record in filter(lambda r: r.primary, records(sam)):
        counts["reads"] += 1
        if record.mapped:
            _, contig, *starts = record.name.split("|")
            start, size = int(starts[bool(record.flags & SECOND)]), len(record.bases)
            overlap = min(start + size, record.start + record.length("M=XD")) - max(start, record.start)
            verdict = "right" if contig == record.contig and overlap >= size / 10 else "wrong"
            counts.update(f"{verdict}{floor}" for floor in (0, 10, 30) if record.mapq >= floor)
            counts.update(f"{verdict} in {band}" for band, mapqs in BANDS.items() if record.mapq in mapqs)
    result: dict[str, float] = {"reads": counts["reads"]}
    for floor, verdict in itertools.product((0, 10, 30), ("right", "wrong")):
        result[f"{verdict} at MAPQ>={floor}"] = counts[f"{verdict}{floor}"]
    for band in BANDS:
        result[f"MAPQ {band}, reads"] = reads = counts[f"right in {band}"] + counts[f"wrong in {band}"]
        result[f"MAPQ {band}, % wrong"] = percent(counts[f"wrong in {band}"], reads)
    return result


def alts(sam: str) -> dict[str, float]:
    """An ALT contig is told by its name, so that an aligner which knows of none is judged alike."""
    confident, supplementary = 0, 0
    for record in filter(lambda r: r.mapped, records(sam)):
        if record.contig.endswith("_alt"):
            supplementary += bool(record.flags & SUPPLEMENTARY)
        else:
            confident += record.primary and record.mapq >= 20
    return {"off ALT at MAPQ>=20": confident, "supplementary on ALT": supplementary}


def events(sam: str) -> dict[str, float]:
    """A chimera's START2 is its shorter part's start. A long read's is the length of its gap, which is whole if one operation has 90% of it."""
    counts: Counter[str] = Counter()
    for name, group in itertools.groupby(
        filter(lambda r: r.mapped and not r.flags & SECONDARY, records(sam)), key=lambda r: r.name
    ):
        parts, (first, second) = list(group), map(int, name.split("|")[2:])
        counts["proper"] += sum(part.primary and bool(part.flags & PROPER) for part in parts)
        if len(parts[0].bases) < LONG_READ:
            counts["with both parts"] += (
                all(any(abs(part.start - start) <= 20 for part in parts) for start in (first, second))
                and len(parts) > 1
            )
            continue
        operations = parts[0].operations
        counts["clipped by over 50"] += any(op == "S" and length > 50 for length, op in operations)
        counts["long gaps"] += second != 0
        counts["whole"] += any(
            op == "DI"[second > 0] and abs(length - abs(second)) < abs(second) / 10 for length, op in operations
        )
    return dict(counts) | {"long gaps whole, %": percent(counts["whole"], counts["long gaps"])}


def parts(sam: str) -> dict[str, float]:
    """A confident record has a MAPQ of 20 or more. A gap of 50 bases or more is true if it is within 5% of the read's own, and false otherwise."""
    counts = Counter(
        dict.fromkeys(
            (
                "reads",
                "mapped",
                "confident primaries",
                "confident supplementaries",
                "planted gaps",
                "true gaps",
                "false gaps",
                "bases",
                "aligned bases",
            ),
            0,
        )
    )
    for record in filter(lambda r: not r.flags & SECONDARY, records(sam)):
        planted = int(record.name.rpartition("|")[2]) if "|" in record.name else 0
        if record.primary:
            counts.update(
                {
                    "reads": 1,
                    "mapped": record.mapped,
                    "planted gaps": planted != 0,
                    "bases": len(record.bases),
                    "aligned bases": record.length("M=XI"),
                }
            )
        if record.mapped and record.mapq >= 20:
            counts["confident primaries" if record.primary else "confident supplementaries"] += 1
            for gap in (
                length if op == "I" else -length for length, op in record.operations if op in "ID" and length >= 50
            ):
                counts["true gaps" if abs(gap - planted) <= 5 + abs(planted) / 20 else "false gaps"] += 1
    return dict(counts) | {"true gaps, %": percent(counts["true gaps"], counts["planted gaps"])}


def scores(fasta: str, sam: str, peer_sam: str) -> dict[str, float]:
    """Both sides are scored anew, with each clipped end costing CLIP and a long gap's further bases a twentieth. A clipped record below MIN_SCORE counts as unmapped."""
    contigs = reference(fasta)

    def total(record: Record) -> int | None:
        if not record.mapped:
            return None
        score = measure(record, contigs[record.contig])[0] + GAP_EXTEND * long_gap_bases(record) * 19 // 20
        clips = len(re.findall("[SH]", record.cigar))
        return None if clips and score < MIN_SCORE else score - CLIP * clips

    counts = {"reads": 0.0, "worse": 0, "better": 0, "only the peer maps": 0, "only this maps": 0}
    for pair in zip(*(filter(lambda r: r.primary, records(path)) for path in (sam, peer_sam)), strict=True):
        counts["reads"] += 1
        if len({(r.mapped, r.contig, r.start, r.cigar) for r in pair}) == 1:
            continue
        ours, theirs = map(total, pair)
        if ours is not None and theirs is not None:
            counts["worse" if ours < theirs else "better"] += ours != theirs
        elif ours != theirs:
            counts["only this maps" if theirs is None else "only the peer maps"] += 1
    return counts | {
        "worse or lost": counts["worse"] + counts["only the peer maps"],
        "mapped beyond the peer's": counts["only this maps"] - counts["only the peer maps"],
    }


def own_faults(record: Record, contigs: Reference) -> Iterator[str]:
    if record.start < 1 or record.start - 1 + record.length("M=XD") > len(contigs[record.contig]):
        yield "beyond its contig"
    elif record.bases != "*" and record.length("M=XIS") != len(record.bases):
        yield "CIGAR and SEQ differ in length"
    elif record.bases != "*":
        score, edits, leftmost = measure(record, contigs[record.contig])
        allowed = range(max(score, 0), score + GAP_EXTEND * long_gap_bases(record) + 1)
        checks = {
            "NM": record.tags.get("NM") == str(edits),
            "AS": int(record.tags.get("AS", -1)) in allowed,
            "gap not leftmost": leftmost,
        }
        yield from (name for name, holds in checks.items() if not holds)
    if re.search(r"^(\d+[SH])*\d+[ID]|[ID](\d+[SH])*$", record.cigar):
        yield "gap at an end"
    if re.search(r"I\d+D|D\d+I", record.cigar):
        yield "I beside D"


def mate_faults(record: Record, mate: Record) -> Iterator[str]:
    if (
        bool(record.flags & MATE_UNMAPPED) == mate.mapped
        or record.primary
        and record.flags & PROPER != mate.flags & PROPER
    ):
        yield "mate flags"
    if mate.mapped:
        if (record.mate_contig, record.mate_start, bool(record.flags & MATE_REVERSE)) != (
            mate.contig,
            mate.start,
            bool(mate.flags & REVERSE),
        ):
            yield "mate place"
        if record.primary and (record.tags.get("MC") != mate.cigar or record.template != -mate.template):
            yield "MC or TLEN"


def alt_contigs(sam: str) -> set[str]:
    with open(sam) as lines:
        return {
            line.split("\t")[1][3:]
            for line in itertools.takewhile(lambda line: line[0] == "@", lines)
            if "\tAH:" in line
        }


def valid(fasta: str, sam: str) -> dict[str, float]:
    contigs, alternates = reference(fasta), alt_contigs(sam)
    counts: Counter[str] = Counter()
    for _, group in itertools.groupby(records(sam), key=lambda r: r.name):
        template = list(group)
        counts["records"] += len(template)
        reads = [
            [r for r in template if r.flags & SECOND == which]
            for which in (0, SECOND)[: 1 + (template[0].flags & PAIRED)]
        ]
        primaries = [[r for r in read if r.primary] for read in reads]
        if any(len(primary) != 1 for primary in primaries):
            counts["not one primary"] += 1
            continue
        for read, (mate,) in zip(reads, reversed(primaries)):
            parts = [
                r
                for r in read
                if r.mapped and not r.flags & SECONDARY and (r.primary or "SA" in r.tags or r.contig not in alternates)
            ]
            for record in read:
                counts.update(own_faults(record, contigs) if record.mapped else ())
                counts.update(mate_faults(record, mate) if record.flags & PAIRED else ())
            for part in parts:
                named = sorted(tuple(entry.split(",")[:2]) for entry in part.tags.get("SA", "").split(";") if entry)
                counts.update(
                    ["SA"] * (named != sorted((other.contig, str(other.start)) for other in parts if other is not part))
                )
    return dict(counts) | {"faults": counts.total() - counts["records"]}


def calls(fasta: str, sam: str, truth: str) -> dict[str, float]:
    """Calls with QUAL of 20 or more. The known list is not complete, so compare the other calls with a peer's."""

    def variants(script: str) -> set[tuple[str, ...]]:
        tail = """ | bcftools norm -f "$0" -m- | bcftools query -f '%CHROM %POS %REF %ALT\\n'"""
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", script + tail, fasta, sam, truth],
            capture_output=True,
            text=True,
            check=True,
        )
        return {tuple(line.upper().split()) for line in done.stdout.splitlines()}

    known = variants('cat "$2"')
    called = variants(
        """samtools sort -u "$1" | bcftools mpileup -f "$0" - | bcftools call -mv | bcftools view -i 'QUAL>=20'"""
    )
    kinds = {"SNPs": True, "indels": False}
    groups = {"known": known, "found": known & called, "other": called - known}
    return {
        f"{group} {kind}": sum((len(v[2]) == len(v[3])) == snp for v in members)
        for kind, snp in kinds.items()
        for group, members in groups.items()
    }


if __name__ == "__main__":
    judges = {judge.__name__: judge for judge in (places, events, alts, parts, scores, valid, calls)}
    if len(sys.argv) < 3 or sys.argv[1] not in judges:
        sys.exit(__doc__)
    print(json.dumps(judges[sys.argv[1]](*sys.argv[2:])))
