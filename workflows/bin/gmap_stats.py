#!/usr/bin/env python3
"""Adds up the --stats files of a sample's chunks, so that MultiQC shows one row per sample.

Usage: gmap_stats.py SAMPLE PREFIX CHUNK_mqc.json...

It writes PREFIX.classes_mqc.json and PREFIX.totals_mqc.json, and for align a file for each of PLOTS.
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

Section = dict[str, Any]

# By the id of gmap's section: the class of reads without a match, and a title for the others.
MATCHED = {
    "gmap_map": ("Unmapped", "Mapped"),
    "gmap_align": ("Unmapped", "Mapped"),
    "gmap_seeds": ("No seed", "With seeds"),
}
# Without this, MultiQC orders and colours the classes by the first sample, which may have no pairs.
COLORS = {
    "In a concordant pair": "#20568f",
    "In a proper pair": "#20568f",
    "One place": "#5a9bd4",
    "Alone, MAPQ 10 or more": "#5a9bd4",
    "Several places": "#f7c35c",
    "Alone, MAPQ under 10": "#f7c35c",
    "Too many places": "#e07b39",
    "Unmapped": "#b8b8b8",
    "No seed": "#b8b8b8",
}
# The least MAPQ of each band, its name and its colour. The bands end where the usual filters cut.
MAPQ_BANDS = (
    (60, "60", "#20568f"),
    (30, "30 to 59", "#5a9bd4"),
    (20, "20 to 29", "#a9cce9"),
    (10, "10 to 19", "#f7c35c"),
    (1, "1 to 9", "#e07b39"),
    (0, "0", "#a63d2f"),
)
# Counts that stand beside a section's data.
HISTOGRAMS = ("mismatches", "mapq", "insert_sizes", "rounds")
COUNT = {"format": "{:,.0f}", "min": 0}


def add_up(sample: str, chunks: list[Section]) -> Section:
    """Returns gmap's bar graph for the whole sample."""
    graph = chunks[0] | {key: {sample: _sum(chunks, key)} for key in ("data", *HISTOGRAMS) if key in chunks[0]}
    graph.pop("inserts", None)  # it tells of the first chunk's lane alone
    if "alt" in graph:  # every chunk has the same ALT contigs
        graph["alt"] = {sample: next(iter(graph["alt"].values()))}
    categories = {name: {"name": name, "color": color} for name, color in COLORS.items()}
    # MultiQC hides what is not listed.
    categories |= {name: {"name": name} for name in graph["data"][sample] if name not in COLORS}
    return graph | {"categories": categories}


def _sum(chunks: list[Section], key: str) -> Counter[str]:
    reads: Counter[str] = Counter()
    for chunk in chunks:
        reads.update(*chunk[key].values())
    return reads


def totals(sample: str, graph: Section) -> Section:
    """Returns the sample's row of the General Statistics, which lists even a sample without reads."""
    reads = graph["data"][sample]
    unmatched, title = MATCHED[graph["id"]]
    row = {"reads": reads.total()}
    if row["reads"]:
        row["matched"] = 100 * (row["reads"] - reads[unmatched] - reads["Too many places"]) / row["reads"]
    by_mismatches = graph.get("mismatches", {}).get(sample, {})
    return {
        "id": graph["id"] + "_totals",
        "namespace": "gmap",
        "plot_type": "generalstats",
        "headers": {
            "reads": {"title": "Reads", "description": "Reads; a pair counts as two", **COUNT},
            "matched": {"title": title, "suffix": "%", "min": 0, "max": 100, "scale": "RdYlGn"},
            **{name: {"title": name, "description": f"Mapped reads with {name}", **COUNT} for name in by_mismatches},
        },
        "data": {sample: row | by_mismatches},
    }


def mapq_plot(sample: str, reads_by_mapq: Counter[str]) -> Section:
    bands: Counter[str] = Counter()
    for mapq, reads in reads_by_mapq.items():
        band = next(name for least, name, _ in MAPQ_BANDS if int(mapq) >= least)
        bands[band] += reads
    return {
        "id": "gmap_align_mapq",
        "section_name": "Mapping quality",
        "description": "Mapped reads by the MAPQ of their primary alignment.",
        "plot_type": "bargraph",
        "pconfig": {"id": "gmap_align_mapq_plot", "title": "gmap: MAPQ", "ylab": "Reads"},
        "categories": {name: {"name": f"MAPQ {name}", "color": color} for _, name, color in MAPQ_BANDS},
        "data": {sample: bands},
    }


def insert_sizes_plot(sample: str, pairs_by_size: Counter[str]) -> Section:
    # With the neighbours of each size, the line falls to 0 between peaks.
    sizes = sorted({max(int(size) + step, 0) for size in pairs_by_size for step in (-1, 0, 1)})
    return {
        "id": "gmap_align_insert_sizes",
        "section_name": "Insert sizes",
        "description": "Proper pairs by the distance between their mates' 5' ends.",
        "plot_type": "linegraph",
        "pconfig": {
            "id": "gmap_align_insert_sizes_plot",
            "title": "gmap: insert sizes",
            "xlab": "Insert size (bases)",
            "ylab": "Pairs",
            "ymin": 0,
        },
        # MultiQC would join the keys of a map in the order of their text, but it fails on an empty list.
        "data": {sample: [[size, pairs_by_size[str(size)]] for size in sizes] or {}},
    }


PLOTS = {"mapq": mapq_plot, "insert_sizes": insert_sizes_plot}


def main(sample: str, prefix: str, *chunk_paths: str) -> None:
    graph = add_up(sample, [json.loads(Path(path).read_bytes()) for path in chunk_paths])
    sections = {"classes": graph, "totals": totals(sample, graph)}
    for name, plot in PLOTS.items():
        if name in graph:
            sections[name] = plot(sample, graph[name][sample])
    for name, section in sections.items():
        Path(f"{prefix}.{name}_mqc.json").write_text(json.dumps(section, indent=2) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
