"""Both workflows, run by the real engines and compared with direct runs of gmap."""

import csv
import gzip
import json
import shlex
import shutil
import subprocess
from collections import Counter

import pytest
from conftest import WORKFLOWS, paired_bam
from gmap_sheet import slug

DATA = WORKFLOWS.parent / "testdata"
HOSTILE = """a b'c"d $HOME $(touch pwned) `touch pwned`;{x,y}*é"""
CHUNK_MB = 0.05  # of the test reads, a single lane stays whole and a paired one is split
ARGS = {"map": ["-k", "2", "-C", "-v", "2", "--all-strata"], "align": ["-C", "-Y"]}

both_engines = pytest.mark.parametrize("engine", ["snakemake", "nextflow"])


@pytest.fixture
def run(request, tmp_path, monkeypatch, gmap_calls):
    """Returns a function that runs a workflow in tmp_path, and returns what it printed."""
    slurm = request.config.getoption("--slurm")
    if not slurm:  # Snakemake's Slurm plugin always calls scontrol, which searches DNS if it has no configuration
        monkeypatch.setenv("SLURM_CONF", "/dev/null")

    def run(engine, settings, *flags, script=None, succeeds=True):
        (tmp_path / "settings.json").write_text(json.dumps(settings, default=str))
        if engine == "snakemake":
            command = ["-s", WORKFLOWS / "snakemake/Snakefile", "--configfile", "settings.json", "--cores", "2"]
            cluster = ["--profile", WORKFLOWS / "snakemake/profiles/slurm", "--slurm-no-account"]
            # The test cluster has no accounting, and its jobs take seconds.
            cluster += ["--slurm-status-command=squeue", "--slurm-init-seconds-before-status-checks=2"]
        else:
            command = ["run", script or WORKFLOWS / "nextflow", "-params-file", "settings.json", "-ansi-log", "false"]
            cluster = ["-profile", "slurm"]
        result = subprocess.run(
            [engine, *command, *(cluster if slurm else []), *flags],
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1200,
            check=False,
        )
        assert (result.returncode == 0) == succeeds, result.stdout
        assert not list(tmp_path.rglob("pwned"))
        return result.stdout

    return run


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def fastq(name):
    lines = (DATA / name).read_text().splitlines(keepends=True)
    return ["".join(lines[i : i + 4]) for i in range(0, len(lines), 4)]


def wrapped(record):
    header, bases, plus, qualities = record.splitlines()
    return "\r\n".join([header + " a comment", bases[:60], bases[60:], plus, "@" + qualities[1:60], qualities[60:], ""])


def partly_turned(records):
    """Turns most pairs of the second chunk outward, so that it would learn another orientation than its lane has."""
    for i, record in enumerate(records):
        header, bases, plus, qualities = record.splitlines()
        if i % 2 and i > 40:
            bases = bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
        yield f"{header}\n{bases}\n{plus}\n{qualities}\n"


def untidy_pairs(first, second):
    """Interleaves mates that end in _1 and _2, with every seventh second mate missing."""
    pairs = zip(first, second, strict=True)
    return "".join(a.replace("/1", "_1", 1) + b.replace("/2", "_2", 1) * (i % 7 < 6) for i, (a, b) in enumerate(pairs))


@pytest.fixture
def project(tmp_path):
    """Returns the settings of a run with awkward names, and each sample's lanes as arguments of gmap."""
    folder = tmp_path / HOSTILE
    folder.mkdir()
    first, second = fastq("reads_1.fq"), fastq("reads_2.fq")
    files = {
        f"{HOSTILE}.fa": (DATA / "ref.fa").read_bytes(),
        f"{HOSTILE}.fa.alt": b"chr2\n",
        f"-{HOSTILE}_1.gz": gzip.compress("".join(map(wrapped, partly_turned(first))).encode()),
        f"-{HOSTILE}_2.fq": "".join(partly_turned(second)).encode(),
        "single.fq": (DATA / "reads.fq").read_bytes(),
        tmp_path / "mixed (1).fq": untidy_pairs(first, second).encode(),
        "paired.bam": paired_bam(first[:20], second[:20]),
        "empty.fq": b"",
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    reference, _, mates_1, mates_2, single, mixed, bam, empty = files
    with (folder / "sheet.csv").open("w", encoding="utf-8-sig", newline="") as sheet:
        csv.writer(sheet).writerows(
            [
                ["Samples of run 7"],
                ["Sample", "Fastq 1", "Fastq 2", "interleaved", "read_group", "tissue"],
                [HOSTILE, f"{single},{bam}", "", "", r"ID:first\tPL:ILLUMINA", "liver"],
                ["s_trimmed.bam", mixed, "", "yes", ""],
                [HOSTILE, mates_1, mates_2, "", rf"@RG\tID:it's $(touch pwned)\tDS:{HOSTILE}"],
                ["007", empty],
            ]
        )
    lanes = {
        HOSTILE: [
            [folder / single, "-R", rf"@RG\tID:first\tSM:{HOSTILE}\tPL:ILLUMINA"],
            [folder / bam, "-R", rf"@RG\tID:first\tSM:{HOSTILE}\tPL:ILLUMINA"],
            [folder / mates_1, folder / mates_2, "-R", rf"@RG\tID:it's $(touch pwned)\tSM:{HOSTILE}\tDS:{HOSTILE}"],
        ],
        "s_trimmed.bam": [[folder / mixed, "-p", "-R", r"@RG\tID:s_trimmed.bam.1\tSM:s_trimmed.bam"]],
        "007": [[folder / empty, "-R", r"@RG\tID:007.1\tSM:007"]],
    }
    return {"samples": folder / "sheet.csv", "reference": folder / reference, "chunk_mb": CHUNK_MB}, lanes


def read_groups_and_records(sam):
    rows = [line.split("\t") for line in sam.splitlines() if line.startswith("@RG") or not line.startswith("@")]
    groups = {tuple(row) for row in rows if row[0] == "@RG"}
    # samtools merge moves the RG tag to the end.
    return groups, sorted(row[:11] + sorted(row[11:]) for row in rows if row[0] != "@RG")


def assert_equals_direct_runs(results, command, args, reference, lanes):
    report = json.loads((results / "multiqc/multiqc_data/multiqc_data.json").read_text())["report_saved_raw_data"]
    assert sorted(report["multiqc_general_stats"]) == sorted(lanes)
    for sample, runs in lanes.items():
        direct, classes, rounds = "", Counter(), Counter()
        for lane in runs:
            direct += output("gmap", command, "-q", *args, reference, *lane, "--stats", results / "direct.json")
            stats = json.loads((results / "direct.json").read_text())
            classes.update(stats["data"]["direct"])
            rounds.update(stats.get("rounds", {}).get("direct"))
        bam = results / "bam" / f"{slug(sample)}.bam"
        merged = output("samtools", "view", "-h", bam)
        assert read_groups_and_records(merged) == read_groups_and_records(direct)
        assert "SO:coordinate" in merged
        indexed = output("samtools", "view", bam, "chr2").splitlines()
        assert len(indexed) == sum(line.split("\t")[2:3] == ["chr2"] for line in direct.splitlines())
        assert +Counter(report[f"multiqc_gmap_{command}_plot"].get(sample, {})) == +classes
        assert report["multiqc_general_stats"][sample]["custom_content_gmap-reads"] == classes.total()
        if "-v" in args:
            assert_mismatches_are_those_of_the_records(results, sample, merged, report["multiqc_general_stats"][sample])
        if command == "align":
            assert_plots_are_those_of_the_records(report, sample, merged)
            assert ["\tAH:*" in line for line in merged.splitlines() if line.startswith("@SQ\tSN:chr2")] == [True]
            summed = json.loads((results / "stats" / f"{slug(sample)}.classes_mqc.json").read_text())
            assert +Counter(summed["rounds"][sample]) == +rounds
            assert summed["alt"][sample]["contigs"] == 1


def assert_plots_are_those_of_the_records(report, sample, sam):
    rows = [line.split("\t") for line in sam.splitlines() if line[0] != "@"]
    primaries = [(int(row[1]), int(row[4]), int(row[8])) for row in rows if not int(row[1]) & 0x904]
    sizes = Counter(abs(size) for flags, _, size in primaries if flags & 0x42 == 0x42)
    plotted = report["multiqc_gmap_align_insert_sizes_plot"].get(sample, [])
    assert [(size, pairs) for size, pairs in plotted if pairs] == sorted(sizes.items())
    bands = Counter(report["multiqc_gmap_align_mapq_plot"].get(sample, {}))
    assert bands.total() == len(primaries)
    assert bands["60"] + bands["30 to 59"] == sum(mapq >= 30 for _, mapq, _ in primaries)


def assert_mismatches_are_those_of_the_records(results, sample, sam, general_stats):
    primaries = [line for line in sam.splitlines() if line[0] != "@" and not int(line.split("\t")[1]) & 0x904]
    names = ["0 mismatches", "1 mismatch", "2 mismatches"]
    counts = {name: sum(f"\tNM:i:{name[0]}\t" in line for line in primaries) for name in names}
    assert counts["1 mismatch"] or not primaries
    merged = json.loads((results / "stats" / f"{slug(sample)}.classes_mqc.json").read_text())
    assert merged["mismatches"] == {sample: counts}
    assert [general_stats["custom_content_gmap-" + name.replace(" ", "_")] for name in names] == list(counts.values())


@both_engines
@pytest.mark.parametrize("command", ARGS)
def test_merged_records_equal_direct_runs(request, run, project, gmap_calls, tmp_path, engine, command):
    settings, lanes = project
    outdir = "out 'a' \"{b}\" $(touch pwned)"
    printed = run(engine, settings | {"command": command, "args": shlex.join(ARGS[command]), "outdir": outdir})
    assert "ignoring the column 'tissue'" in printed

    splits, chunks = 2, 8
    calls = gmap_calls()
    learners = ["align"] * splits if command == "align" else []
    assert Counter(name for _, name in calls) == Counter(["index", *["map"] * splits, *learners, *[command] * chunks])
    if request.config.getoption("--slurm"):
        assert len({job for job, _ in calls if job}) == len(calls), "each call has a Slurm job of its own"
    assert_equals_direct_runs(tmp_path / outdir, command, ARGS[command], settings["reference"], lanes)
    assert (tmp_path / outdir / "index/reference.alt").read_text() == "chr2\n"


@both_engines
def test_a_killed_job_is_retried_and_a_rerun_redoes_only_what_changed(run, gmap_calls, tmp_path, monkeypatch, engine):
    reference = DATA / "ref.fa"
    settings = {"samples": WORKFLOWS / "samples.csv", "reference": reference, "chunk_mb": CHUNK_MB, "command": "seeds"}
    paired = [DATA / "reads_1.fq", DATA / "reads_2.fq"]
    lanes = {
        "single": [[DATA / "reads.fq", "-R", r"@RG\tID:single.1\tSM:single\tPL:ILLUMINA"]],
        "paired": [[*paired, "-R", r"@RG\tID:paired.1\tSM:paired\tPL:ILLUMINA\tLB:library1"]],
    }

    def calls_of_run(*args):
        """Runs with these args, checks the results, and counts the run's calls of gmap."""
        before = len(gmap_calls())
        run(engine, settings | {"args": shlex.join(args)}, "-resume" if engine == "nextflow" else "--retries=1")
        calls = Counter(name for _, name in gmap_calls()[before:])
        assert_equals_direct_runs(tmp_path / "results", "seeds", args, reference, lanes)
        return calls

    plot_of_align = tmp_path / "results/stats/paired.mapq_mqc.json"
    plot_of_align.parent.mkdir(parents=True)
    plot_of_align.touch()
    killed = tmp_path / "killed"
    killed.mkdir()
    monkeypatch.setenv("KILLED", str(killed))
    # gmap map is what splits. It and one of the three chunks are killed once.
    assert calls_of_run("-l", "25") == {"index": 1, "map": 2, "seeds": 4}
    assert not plot_of_align.exists()
    if engine == "nextflow":
        assert calls_of_run("-l", "120") == {"seeds": 3}
        assert calls_of_run("-l", "25") == {}
    else:  # it keeps neither chunks nor earlier results
        assert calls_of_run("-l", "120") == {"map": 1, "seeds": 3}
        assert calls_of_run("-l", "120") == {}


@both_engines
def test_broken_reads_fail_the_run(run, gmap_calls, tmp_path, engine):
    shutil.copy(DATA / "reads_1.fq", tmp_path)
    (tmp_path / "short.fq").write_text("".join(fastq("reads_2.fq")[:-1]))
    (tmp_path / "sheet.csv").write_text("sample,fastq_1,fastq_2\ns,reads_1.fq,short.fq\n")
    output("gmap", "index", "-q", DATA / "ref.fa", "-o", tmp_path / "built.gmi")
    printed = run(engine, {"samples": "sheet.csv", "reference": "built.gmi"}, succeeds=False)
    assert [name for _, name in gmap_calls()] == ["index", "map"], "the index is used as it is"
    assert "mate files differ in length" in printed
    assert not list(tmp_path.glob("results/**/*.bam"))


@both_engines
def test_a_bad_setting_gets_one_line(run, engine):
    outdir = ["--outdir", "1.10"] if engine == "nextflow" else ["--config", "outdir=1.10"]
    printed = run(engine, {"samples": WORKFLOWS / "samples.csv", "reference": DATA / "ref.fa"}, *outdir, succeeds=False)
    banners = ("N E X T F L O W", "Launching", "Using profile")
    assert [line for line in printed.splitlines() if line.strip() and not line.startswith(banners)] == [
        "gmap workflow: the engine read the setting outdir as the number 1.1; write a name like 1.10 as ./1.10"
    ]


def test_snakemake_refuses_a_setting_that_it_would_pass_to_a_shell(run):
    settings = {"samples": WORKFLOWS / "samples.csv", "reference": DATA / "ref.fa"}
    assert "in a --configfile" in run("snakemake", settings, "--config", "outdir=$(touch pwned)", succeeds=False)


def test_nextflow_pipeline_stubs(run, project, gmap_calls, tmp_path):
    settings, lanes = project
    run("nextflow", settings | {"command": "align"}, "-stub-run")
    assert not gmap_calls()
    assert len(list(tmp_path.glob("results/bam/*.bam"))) == len(lanes)
    assert (tmp_path / "results/multiqc/multiqc_report.html").exists()


@pytest.mark.parametrize("stub", [False, True], ids=["script", "stub"])
def test_nextflow_modules_alone(run, tmp_path, stub):
    name = "it's $(touch pwned)"
    flags = ["-stub-run"] if stub else []
    alt = tmp_path / "ALT contigs (1).txt"
    alt.write_text("chr2\n")
    run("nextflow", {"data": DATA, "name": name, "alt": alt}, *flags, script=WORKFLOWS / "tests/modules/main.nf")

    results = tmp_path / "results"
    # GMAP_SEEDS gets its format from ext.suffix; in SEEDS_WITH_FORMAT, ext.args overrides that.
    suffixes = {"GMAP_INDEX": ".gmi", "GMAP_MAP": ".bam", "GMAP_ALIGN": ".bam"}
    suffixes |= {"GMAP_SEEDS": ".paf", "SEEDS_WITH_FORMAT": ".fastmap"}
    for module, suffix in suffixes.items():
        assert (results / module / (name + suffix)).exists()
        version = output("gmap", "--version").split()[1]
        assert (results / module / "versions.yml").read_text() == f'"{module}":\n    gmap: {version}\n'
    if not stub:
        inputs = ["-q", DATA / "ref.fa", DATA / "reads.fq"]
        for module, command in (("GMAP_MAP", "map"), ("GMAP_ALIGN", "align")):
            records = output("samtools", "view", results / module / f"{name}.bam").splitlines()
            assert records == [line for line in output("gmap", command, *inputs).splitlines() if line[0] != "@"]
        assert output("samtools", "view", "-H", results / "ALIGN_WITH_ALT" / f"{name}.bam").count("\tAH:*") == 1
        for module, form in (("GMAP_SEEDS", "paf"), ("SEEDS_WITH_FORMAT", "fastmap")):
            seeds = (results / module / f"{name}.{form}").read_text()
            assert seeds == output("gmap", "seeds", "-l", "30", "-O", form, *inputs)
