#!/usr/bin/env python3
"""Turns a run's settings into its jobs, with their threads and memory, for either engine.

Snakemake imports plan(). Nextflow runs this file with its work folder as the argument
and the settings as JSON on standard input, and reads the plan from standard output.
"""

import json
import math
import re
import shlex
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from gmap_paths import check_quotable, hard_alias
from gmap_sheet import Lane, input_file, read_sheet, slug
from gmap_stats import PLOTS
from gmap_table import InputError

DEFAULTS = {"command": "map", "alt": None, "args": "", "outdir": "results", "chunk_mb": 4000, "max_threads": 8}
REQUIRED = ("samples", "reference")
# Flags that the workflows set, or whose files each chunk would overwrite.
RESERVED_FLAGS = re.compile(r"-[aCMquyY]*[oOtRp]|--(output|format|threads|read-group|interleaved|stats|un2?|al2?)(=|$)")
# gmap looks for this list beside the index that a run builds, so a later run on that index keeps its ALT contigs.
BUILT_ALT_LIST = "index/reference.alt"
# Nextflow passes a flag without a value as true, and under its strict parser as that text.
NO_VALUE = (True, "true")

MB = 10**6
MAX_CHUNKS = 100  # the splitter keeps a file open for each
COMPRESSED = (b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"BZh", b"\xfd7zXZ")
COMPRESSION_RATIO = 5  # more than sequence usually reaches
MB_PER_THREAD = 100  # with less input than this, a further thread would idle
JOB_OVERHEAD_MB = 512  # under Slurm, two Snakemake processes of about 180 MB each run inside every job
MAX_SORT_MB_PER_THREAD = 768

Plan = dict[str, Any]


def plan(given: Mapping[str, Any], alias: Callable[[Path], Path] = lambda path: path) -> Plan:
    """Returns the jobs of a run. Jobs read each input from where alias says."""
    check_quotable(Path(__file__).parent)
    settings = _settings(given)
    notes: list[str] = []
    lanes = read_sheet(Path(settings["samples"]), notes.append)
    reference = input_file(Path(settings["reference"]))
    prebuilt = reference.suffix == ".gmi"
    bases_mb = _plain_mb(reference)
    index_mb = bases_mb if prebuilt else 2.25 * bases_mb
    alt_list = _alt_list(settings, reference)
    # gmap takes an empty list that it finds to mean no ALT contigs, but refuses one that it is given.
    if alt_list and settings["alt"] is None and _uses_alt_contigs(settings) and not alt_list.read_bytes().strip():
        settings["args"].append("--no-alt")

    samples: dict[str, Plan] = {}
    jobs: dict[str, Plan] = {}
    for lane in lanes:
        sample_id = slug(lane.sample)
        lane_id = f"{sample_id}.L{lane.number}"
        job = jobs[lane_id] = _lane_job(lane, index_mb, settings)
        job |= {"sample": sample_id, "reads": [str(alias(path)) for path in lane.reads]}
        sample = samples.setdefault(sample_id, {"name": lane.sample, "chunks": [], "input_mb": 0})
        sample["chunks"] += [f"{lane_id}.C{chunk + 1}" for chunk in range(job["chunks"])]
        sample["input_mb"] += job["input_mb"]
    for sample in samples.values():
        sample["threads"] = _threads(sample["input_mb"], settings)
        sample["mem_mb"] = JOB_OVERHEAD_MB + 32 * sample["threads"] + 8 * len(sample["chunks"])

    index = {
        "path": str(alias(reference)),
        "prebuilt": prebuilt,
        "threads": _threads(10 * bases_mb, settings),  # a base costs about ten times more to index than to map
        "mem_mb": JOB_OVERHEAD_MB + math.ceil(2.5 * bases_mb) + 64,
    }
    # An earlier run of align has left plots that no other command replaces.
    plots = [f"stats/{sample_id}.{plot}_mqc.json" for sample_id in samples for plot in PLOTS]
    outdated = [] if settings["command"] == "align" else plots

    copies = {}
    if alt_list and not prebuilt and alt_list.resolve() != Path(settings["outdir"], BUILT_ALT_LIST).resolve():
        copies[BUILT_ALT_LIST] = str(alias(alt_list))
    if not alt_list and not prebuilt:
        outdated.append(BUILT_ALT_LIST)
    return {
        "settings": settings,
        "reference": index,
        "alt_lists": [str(alias(alt_list))] if alt_list and _uses_alt_contigs(settings) else [],
        "lanes": jobs,
        "samples": samples,
        "outdated": outdated,
        "copies": copies,
        "notes": notes,
    }


def _alt_list(settings: Plan, reference: Path) -> Path | None:
    """Finds the list that a direct run would. Jobs must be told of it, as their index lies in another folder."""
    if settings["alt"] is not None:
        return input_file(Path(settings["alt"]))
    beside = (Path(str(reference).removesuffix(".gmi") + ending) for ending in (".alt", ".64.alt"))
    return next((input_file(path) for path in beside if path.is_file()), None)


def _uses_alt_contigs(settings: Plan) -> bool:
    return settings["command"] == "align" and "--no-alt" not in settings["args"]


def _lane_job(lane: Lane, index_mb: float, settings: Plan) -> Plan:
    input_mb = sum(map(_plain_mb, lane.reads))
    chunks = max(1, math.ceil(min(input_mb / settings["chunk_mb"], MAX_CHUNKS)))
    threads = _threads(input_mb / chunks, settings)
    sort_mb = min(16 + math.ceil(input_mb / chunks / threads), MAX_SORT_MB_PER_THREAD)
    pairing = ["--interleaved"] if lane.interleaved and chunks == 1 else []  # chunks are paired by flags
    read_group = "@RG" + "".join(rf"\t{tag}:{value}" for tag, value in lane.read_group.items())
    return {
        "input_mb": input_mb,
        "chunks": chunks,
        "interleaved": lane.interleaved,
        "quoted_args": shlex.join([*settings["args"], *pairing, "--read-group", read_group]),
        "threads": threads,
        "sort_mb": sort_mb,
        # gmap's copy of an index in huge pages takes the place of the mapped file, so the index counts once.
        # samtools counts its limit in MiB, and passes it by up to a fifth.
        "mem_mb": JOB_OVERHEAD_MB + math.ceil(index_mb + 64 + threads * (32 + 1.25 * sort_mb)),
    }


def _settings(given: Mapping[str, Any]) -> Plan:
    settings: Plan = DEFAULTS | {name: value for name, value in given.items() if value is not None}
    known = [*REQUIRED, *DEFAULTS]
    for name in settings:
        if name not in known:
            raise InputError(f"unknown setting {name!r}; the settings are {', '.join(known)}")
    for name in (*REQUIRED, "outdir"):
        settings[name] = _path(name, settings.get(name, ""))
    if settings["command"] not in ("map", "align", "seeds"):
        raise InputError(f"the setting command is {settings['command']!r}, not map, align or seeds")
    for name, kind in (("chunk_mb", float), ("max_threads", int)):
        try:
            value = kind(str(settings[name]))
        except ValueError:
            value = 0
        if not value > 0:
            raise InputError(f"the setting {name} is {settings[name]!r}, not a positive number")
        settings[name] = value
    settings["args"] = _split_args(settings["args"])
    if settings["alt"] is not None:
        settings["alt"] = _path("alt", settings["alt"])
        if not _uses_alt_contigs(settings):
            raise InputError("the setting alt needs the command align, without --no-alt")
    return settings


def _path(name: str, value: object) -> str:
    if isinstance(value, bool) or value in ("", "true"):
        raise InputError(f"the setting {name} needs a path; write one named true or false as ./true or ./false")
    if isinstance(value, int | float):  # its spelling is lost: 1.10 has become 1.1, and 007 has become 7
        raise InputError(f"the engine read the setting {name} as the number {value}; write a name like 1.10 as ./1.10")
    return str(value)


def _split_args(text: object) -> list[str]:
    try:
        if not isinstance(text, str) or text in NO_VALUE:
            raise InputError("the setting args needs one string of flags; for Nextflow, write --args='-k 2'")
        args = shlex.split(text)
    except ValueError as error:
        raise InputError(f"the setting args: {error}") from None
    for arg in args:
        if arg.partition("=")[0] == "--alt":
            raise InputError("the setting args cannot hold '--alt': give the list as the setting alt")
        if RESERVED_FLAGS.match(arg):
            raise InputError(f"the setting args cannot hold {arg!r}: the workflow sets outputs, threads and lanes")
    return args


def _plain_mb(path: Path) -> float:
    with path.open("rb") as file:
        compressed = file.read(8).startswith(COMPRESSED)
    return path.stat().st_size * (COMPRESSION_RATIO if compressed else 1) / MB


def _threads(work_mb: float, settings: Plan) -> int:
    return max(1, min(math.ceil(work_mb / MB_PER_THREAD), int(settings["max_threads"])))


if __name__ == "__main__":
    work = Path(sys.argv[1])
    try:
        check_quotable(work)
        json.dump(plan(json.load(sys.stdin), lambda path: hard_alias(path, work / "inputs")), sys.stdout)
    except (InputError, OSError) as fault:
        sys.exit(str(fault))
