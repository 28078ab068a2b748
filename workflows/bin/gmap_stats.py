#!/usr/bin/env python3
"""Adds up the --stats files of a sample's chunks, so that MultiQC shows one row per sample.

Usage: gmap_stats.py SAMPLE CLASSES_mqc.json TOTALS_mqc.json CHUNK_mqc.json...
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

Section = dict[str, Any]

# By the id of gmap's section: the class of reads without a match, and a title for the others.
MATCHED = {"gmap_map": ("Unmapped", "Mapped"), "gmap_seeds": ("No seed", "With seeds")}
# Without this, MultiQC orders and colours the classes by the first sample, which may have no pairs.
COLORS = {
    "In a concordant pair": "#20568f",
    "One place": "#5a9bd4",
    "Several places": "#f7c35c",
    "Too many places": "#e07b39",
    "Unmapped": "#b8b8b8",
    "No seed": "#b8b8b8",
}
COUNT = {"format": "{:,.0f}", "min": 0}


def add_up(sample: str, chunks: list[Section]) -> Section:
    """Returns gmap's bar graph for the whole sample."""
    reads = _sum(chunks, "data")
    categories = {name: {"name": name, "color": color} for name, color in COLORS.items()}
    categories |= {name: {"name": name} for name in reads if name not in COLORS}  # MultiQC hides what is not listed
    graph = chunks[0] | {"categories": categories, "data": {sample: reads}}
    if "mismatches" in graph:
        graph["mismatches"] = {sample: _sum(chunks, "mismatches")}
    return graph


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


def main(sample: str, classes_path: str, totals_path: str, *chunk_paths: str) -> None:
    graph = add_up(sample, [json.loads(Path(path).read_bytes()) for path in chunk_paths])
    for path, section in ((classes_path, graph), (totals_path, totals(sample, graph))):
        Path(path).write_text(json.dumps(section, indent=2) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
