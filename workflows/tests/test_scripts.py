"""The scripts that both engines share."""

import gzip
import json
import os
import random
import re
import shlex
import subprocess

import pytest
from conftest import WORKFLOWS, paired_bam
from gmap_paths import check_quotable, hard_alias
from gmap_plan import BUILT_ALT_LIST, JOB_OVERHEAD_MB, MAX_CHUNKS, plan
from gmap_sheet import read_sheet
from gmap_split import HEAD_PAIRS
from gmap_table import InputError

DATA = WORKFLOWS.parent / "testdata"
HEADER = "sample,fastq_1,fastq_2,interleaved,lane,read_group\n"
CLEAN = "sample,fastq_1,fastq_2\né,a,b\né,c,\n"
FIRST, SECOND = (DATA / "reads_1.fq").read_bytes(), (DATA / "reads_2.fq").read_bytes()


@pytest.fixture
def sheet(tmp_path):
    for name in "abc":
        (tmp_path / name).touch()
    (tmp_path / "link").symlink_to("a")
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "sheet").write_text(CLEAN)
    return tmp_path / "sheet"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(",", "\t").encode(),
        CLEAN.replace(",", ";").encode(),
        '\nSample, FASTQ_2 ,fastq_1,\n\né, "b",a,,\n,,\né ,,c'.encode(),
        ("Run 7; liver, kidney\n\n" + CLEAN).encode(),
        ('"A title\nof two lines",,\nSample\n' + CLEAN).encode(),
        ("# sample,fastq_1\n# it's \"odd\n" + CLEAN + "# the end\n").encode(),
        ("#" + CLEAN).encode(),
        ("sep=|\n" + CLEAN.replace(",", "|")).encode("utf-8-sig"),
        CLEAN.replace("fastq_1", "Fastq 1").replace("fastq_2", "FASTQ-2").encode(),
        CLEAN.replace("é,c", "\ufeffsample,fastq_1,fastq_2\né,c").encode(),
        ',sample,a;b,fastq_1,fastq_2\n0,é,"x\ny",a,b\n1,é,,c\n'.encode(),
    ],
)
def test_forms_of_a_sheet(sheet, content):
    sheet.write_bytes(content)
    assert [(lane.sample, [path.name for path in lane.reads], lane.read_group) for lane in read_sheet(sheet)] == [
        ("é", ["a", "b"], {"ID": "_.1", "SM": "é"}),
        ("é", ["c"], {"ID": "_.2", "SM": "é"}),
    ]


def test_further_columns_are_ignored_with_a_note(sheet):
    further = ["strandedness", "sample_id", "Sample type", "line", "name", "group", "fastq_1_md5", "fasta", "x", "x"]
    sheet.write_text(f"sample,fastq_1,{','.join(further)}\ns,a{',b' * len(further)}\n")
    jobs = plan({"samples": sheet, "reference": DATA / "ref.fa"})
    assert jobs["lanes"]["s.L1"]["reads"] == [str(sheet.with_name("a"))]
    assert jobs["notes"] == [f"{sheet}: ignoring the columns {', '.join(map(repr, further))}"]


@pytest.mark.parametrize(
    ("column", "misses"),
    [
        ("fastq_2", ["fastq2", "fasq_2", "fatsq_2", "fastq_R2", "fastqs_2", "R2", "read2", "reads_2", "fq2", "Mate"]),
        ("fastq_1", ["fastq", "fastq_3"]),
        ("interleaved", ["interleave", "interlaeved", "interlaced"]),
        ("lane", ["lanes", "lnae"]),
        ("read_group", ["readgroup", "read_grp", "RG"]),
        ("sample", ["samples", "smaple"]),
    ],
)
def test_near_misses_are_refused(sheet, column, misses):
    for miss in misses:
        sheet.write_text(f"title\nsample,fastq_1,{miss}\ns,a,b\n")
        with pytest.raises(InputError, match=f"line 2: unknown column '{miss}' is much like {column}"):
            read_sheet(sheet)


def test_two_encodings_of_an_accent_make_no_two_samples(sheet):
    sheet.write_text("sample,fastq_1\n\xe9,a\ne\u0301,b\n")
    with pytest.raises(InputError, match="line 3: .* looks like an earlier one"):
        read_sheet(sheet)


def test_a_cell_may_list_lanes(sheet):
    for name in ("d", "e,f"):
        sheet.with_name(name).touch()
    sheet.write_text("sample;fastq_1;fastq_2\ns;a,b;c, d\ns;e,f\n")
    lanes = [(lane.number, [path.name for path in lane.reads], lane.read_group["ID"]) for lane in read_sheet(sheet)]
    assert lanes == [(1, ["a", "c"], "s.1"), (2, ["b", "d"], "s.1"), (3, ["e,f"], "s.2")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "has no samples"),
        (HEADER, "has no samples"),
        ("sample\ns\n", "line 1: the column fastq_1 is missing"),
        ("sample,fastq_1,fastq2\n", "line 1: unknown column 'fastq2'"),
        ("sample,fastq_1,sample\n", "line 1: the column sample appears twice"),
        ("sample,fastq_1\ns,a,b\n", "line 2: 3 cells, but the header has 2"),
        ("sample,fastq_1\né,a\n", "not UTF-8"),
        (HEADER + ",a\n", "line 2: sample is empty"),
        (HEADER + "s,,b\n", "line 2: fastq_1 is empty"),
        (HEADER + 's,"a\n', "line 2: a cell is badly quoted"),
        (HEADER + '"s\nt",a\n', "line 3: sample holds a control character"),
        (HEADER + "s,a\0\n", "line 2: fastq_1 holds a control character"),
        (HEADER + "s\\tPL:x,a\n", "would split its read group"),
        (HEADER + "s,absent\n", "line 2: cannot read"),
        ("# note\n\n" + HEADER + "s,absent\n", "line 4: cannot read"),
        (HEADER + 's,"a,b",c\n', "as many lanes"),
        (HEADER + 's,"a,"\n', "has an empty name"),
        (HEADER + "s,fifo\n", "not a regular file"),
        (HEADER + "s,a,a\n", "already used on line 2"),
        (HEADER + "s,a\nt,link\n", "line 3: the file"),
        (HEADER + "s t,a\nS_t,b\n", "would share a file name"),
        (HEADER + "s,a,b,yes\n", "one file, not two"),
        (HEADER + "s,a,,maybe\n", "not yes or no"),
        (HEADER + "s,a,,,L1\ns,b,,,L1\n", "line 3: read group 's.L1' of sample 's' is already used on line 2"),
        (HEADER + "s,a,,,,ILLUMINA\n", "not of the form XX:value"),
        (HEADER + "s,a,,,,ID:1\\tID:2\n", "two ID fields"),
    ],
)
def test_faults_of_a_sheet(sheet, content, message):
    sheet.write_text(content, "latin-1")
    with pytest.raises(InputError, match=message) as fault:
        read_sheet(sheet)
    assert str(fault.value).startswith(f"{sheet}: ")
    assert "\n" not in str(fault.value)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reference": None}, "reference needs a path"),
        ({"outdir": True}, "outdir needs a path"),
        ({"outdir": "true"}, "outdir needs a path"),
        ({"outdir": False}, "outdir needs a path"),
        ({"outdir": 1.10}, r"outdir as the number 1.1; .* as \./1\.10"),
        ({"outdir": 1}, "outdir as the number 1;"),
        ({"samples": 7}, "samples as the number 7;"),
        ({"args": "true"}, "one string"),
        ({"args": "--un2 file"}, "cannot hold"),
        ({"chunk": 1}, "unknown setting 'chunk'"),
        ({"command": "map; ls"}, "not map, align or seeds"),
        ({"chunk_mb": "nan"}, "not a positive number"),
        ({"max_threads": 1.5}, "not a positive number"),
        ({"args": True}, "one string"),
        ({"args": "'"}, "No closing quotation"),
        ({"args": "--un=file"}, "cannot hold"),
        ({"args": "-ap"}, "cannot hold"),
        ({"args": "--alt=file"}, "as the setting alt"),
        ({"alt": "file"}, "needs the command align"),
        ({"alt": "file", "command": "align", "args": "--no-alt"}, "without --no-alt"),
        ({"alt": "missing", "command": "align"}, "cannot read 'missing'"),
    ],
)
def test_faults_of_settings(sheet, settings, message):
    with pytest.raises(InputError, match=message):
        plan({"samples": sheet, "reference": DATA / "ref.fa"} | settings)


@pytest.mark.parametrize(
    ("reference", "present", "settings", "wanted"),
    [
        ("r.fa", [], {}, None),
        ("empty.fa", ["empty.fa.alt"], {}, None),
        ("r.fa", ["r.fa.alt", "r.fa.64.alt"], {}, "r.fa.alt"),
        ("r.fa.gmi", ["r.fa.64.alt"], {}, "r.fa.64.alt"),
        ("r.fa", ["r.fa.alt", "mine"], {"alt": "mine"}, "mine"),
        ("r.fa", ["r.fa.alt"], {"args": "--no-alt"}, None),
        ("r.fa", ["r.fa.alt"], {"command": "map"}, None),
    ],
)
def test_jobs_get_the_alt_list_of_a_direct_run(sheet, monkeypatch, reference, present, settings, wanted):
    monkeypatch.chdir(sheet.parent)
    for name in (reference, *present):
        (sheet.parent / name).write_text("" if name.startswith("empty") else "chr2\n")
    jobs = plan({"samples": sheet, "reference": reference, "command": "align"} | settings)
    assert jobs["alt_lists"] == ([str(sheet.parent / wanted)] if wanted else [])
    assert ("--no-alt" in jobs["lanes"]["_.L1"]["quoted_args"]) == ("args" in settings or reference == "empty.fa")


def test_only_a_built_index_gets_or_loses_an_alt_list(sheet, monkeypatch):
    monkeypatch.chdir(sheet.parent)
    beside_index = sheet.parent / "results" / BUILT_ALT_LIST
    beside_index.parent.mkdir(parents=True)
    beside_index.write_text("chr2\n")
    beside_index.with_suffix(".gmi").touch()

    def changes(**settings):
        jobs = plan({"samples": sheet, "reference": DATA / "ref.fa", "command": "align"} | settings)
        return jobs["copies"], jobs["outdated"]

    assert changes() == ({}, [BUILT_ALT_LIST])
    assert changes(alt="a") == ({BUILT_ALT_LIST: str(sheet.parent / "a")}, [])
    assert changes(alt=beside_index) == ({}, [])
    assert changes(reference=beside_index.with_suffix(".gmi")) == ({}, [])


def test_args_stay_words(sheet):
    lanes = plan({"samples": sheet, "reference": DATA / "ref.fa", "args": "-k 2; $(ls)"})["lanes"]
    words = subprocess.check_output(f"printf '%s\\n' {lanes['_.L1']['quoted_args']}", shell=True, text=True)
    assert words.splitlines() == ["-k", "2;", "$(ls)", "--read-group", r"@RG\tID:_.1\tSM:é"]


def test_resources_follow_sizes(sheet):
    reference = sheet.with_name("ref.fa")
    reference.touch()
    sheet.with_name("a").write_bytes(gzip.compress(b""))
    for name, size in (("ref.fa", 3000), ("a", 1000), ("b", 5000), ("c", 1)):
        os.truncate(sheet.with_name(name), size * 10**6)
    settings = {"samples": sheet, "reference": reference}

    jobs = plan(settings)
    assert (jobs["reference"]["threads"], jobs["reference"]["mem_mb"] - JOB_OVERHEAD_MB) == (8, 7500 + 64)
    large, small = jobs["lanes"].values()
    assert (large["chunks"], large["threads"], small["chunks"], small["threads"]) == (3, 8, 1, 1)
    for lane in (large, small):
        assert 0 < lane["mem_mb"] - (6750 + 64 + lane["threads"] * (32 + lane["sort_mb"])) < 1500
    assert plan(settings | {"chunk_mb": 1})["lanes"]["_.L1"]["chunks"] == MAX_CHUNKS


def test_an_alias_is_a_copy_where_no_link_can_be_made(tmp_path, monkeypatch):
    def across_devices(*_):
        raise OSError

    monkeypatch.setattr(os, "link", across_devices)
    source = tmp_path / "$reads"
    for content in ("old", "newer"):
        source.write_text(content)
        alias = hard_alias(source, tmp_path / "aliases")
        assert (alias.read_text(), shlex.quote(alias.name)) == (content, "_reads")


def test_a_folder_that_engines_cannot_quote_is_refused(tmp_path):
    check_quotable(tmp_path / "my runs (old)")
    with pytest.raises(InputError, match="cannot quote"):
        check_quotable(tmp_path / "$(ls)")


MAP = ["gmap", "map", "-q", "-C", "-v", "1", DATA / "ref.fa"]


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False)


def split_and_direct(folder, contents, flags):
    """Returns the outcomes of splitting the files in three, and of mapping them directly."""
    paths = [folder / f"reads{i}" for i in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    split = run(WORKFLOWS / "bin/gmap_split.py", *flags, "3", folder / "chunks", *paths)
    return split, run(*MAP, *flags, *paths)


def fasta(names):
    return b"".join(b">%s\nACGT\n" % name for name in names.split())


def first_records(fastq):
    return re.findall("(?:.*\n){4}", fastq.decode())[:20]


def records(sam):
    return [line for line in sam.splitlines() if not line.startswith("@")]


@pytest.mark.parametrize(
    ("contents", "flags"),
    [
        ([gzip.compress(FIRST[:999]) + gzip.compress(FIRST[999:]), SECOND.replace(b"\n", b"\r\n")], []),
        ([b"@a/1/1 x y\nAC\ngu\n+\n@I\n+I\n\n@empty\n\n+\n\n@last\nA\n+\n@"], []),
        ([b"@a.1\nA\n+\nI\n@b.1\nC\n+\nI\n", b">a.2\nA\nC\n>b.2\n"], []),
        ([b"".join(b">%d/1\nA\n>%d/2\nC\n" % (i, i) for i in range(7))], ["--interleaved"]),
        ([subprocess.check_output(["samtools", "import", "-0", DATA / "reads.fq", "-O", "bam"])], []),
        ([paired_bam(first_records(FIRST), first_records(SECOND))], []),
        ([fasta(b"a/1 b/1 c/1 d/1"), fasta(b"a/3 b/3 c/3 d/3")], []),
        ([fasta(b"a/1 a/2 b c/1 c/2 merged_1 merged_2 d/2 e/1 e/2 f")], ["--interleaved"]),
        ([fasta(b"a_1 a_2 x y z x b_1 b_2 c_1 c_2")], ["--interleaved"]),
        ([fasta(b"SRR7.1 SRR7.3 SRR7.4 SRR7.2")], ["--interleaved"]),
        ([b">a 1:N:0\tBC:Z:AC\tXY:f:nan\tNM:i:3\nA\n>b CO:Z:x\tCO:Z:y\nC\n>c \xc3\xa9 \\x0a\tXB:B:c,1\nG.n\n"], []),
    ],
    ids=[
        *("gzip and CRLF", "wrapped", "FASTQ with FASTA", "interleaved", "BAM", "paired BAM", "endings"),
        *("singles among pairs", "singles of one name", "series", "comments"),
    ],
)
def test_chunks_give_the_records_of_a_direct_run(gmap_calls, tmp_path, contents, flags):
    split, direct = split_and_direct(tmp_path, contents, flags)
    assert (split.returncode, split.stderr, direct.returncode) == (0, direct.stderr, 0)
    chunks = [records(run(*MAP, tmp_path / "chunks" / name).stdout) for name in ("C1", "C2", "C3")]
    chunked = [record for chunk in chunks for record in chunk]
    assert chunks[0] and chunks[1]
    assert sorted(chunked) == sorted(records(direct.stdout))


@pytest.mark.parametrize(
    ("contents", "flags"),
    [
        ([gzip.compress(FIRST)[:-5]], []),
        ([FIRST[:-10]], []),
        ([FIRST, SECOND + b"@extra\nA\n+\nI\n"], []),
        ([FIRST, SECOND.replace(b"@p7_", b"@q7_")], []),
    ],
    ids=["cut gzip", "cut record", "more mates", "out of step"],
)
def test_splitting_fails_as_gmap_does(gmap_calls, tmp_path, contents, flags):
    split, direct = split_and_direct(tmp_path, contents, flags)
    assert (split.returncode, split.stderr) == (1, direct.stderr)


def test_chunks_are_paired_as_their_lane_is(gmap_calls, tmp_path):
    """The lane starts with single reads and is longer than its head, and its inserts grow as it goes on."""
    comment = " " + "x" * 2000  # it is longer in BAM, which must not change how many pairs gmap looks at
    contig = (DATA / "ref.fa").read_text().split(">")[1].split("\n", 1)[1].replace("\n", "").upper()
    draw = random.Random(1)
    reads = [f">single{i}\n{contig[:50]}\n" for i in range(2 * HEAD_PAIRS)]
    for i in range(HEAD_PAIRS + 100):
        start = draw.randrange(len(contig) - 1000)
        insert = contig[start : start + 200 + i // 20]
        mate = insert[:-51:-1].translate(str.maketrans("ACGT", "TGCA"))
        reads += [f">{i}/1{comment}\n{insert[:50]}\n>{i}/2\n{mate}\n"]
    (tmp_path / "lane").write_text("".join(reads))
    align = ["gmap", "align", "-q", DATA / "ref.fa"]

    run(WORKFLOWS / "bin/gmap_split.py", "--interleaved", "2", tmp_path, tmp_path / "lane")
    flags = run(WORKFLOWS / "bin/gmap_inserts.py", DATA / "ref.fa", tmp_path / "head").stdout.split()
    chunked = [record for name in ("C1", "C2") for record in records(run(*align, *flags, tmp_path / name).stdout)]
    direct = records(run(*align, "--interleaved", tmp_path / "lane").stdout)
    assert {"99", "97"} <= {record.split("\t")[1] for record in direct}, "some pairs are proper, and some not"
    assert sorted(chunked) == sorted(direct)
    assert len(records(run(*align, tmp_path / "head").stdout)) == 2 * HEAD_PAIRS


def test_totals_leave_out_reads_over_the_limit(tmp_path):
    classes = {"One place": 1, "Too many places": 2, "Unmapped": 5}
    chunk, totals = tmp_path / "chunk", tmp_path / "s.totals_mqc.json"
    chunk.write_text(json.dumps({"id": "gmap_map", "data": {"chunk": classes}}))
    subprocess.run([WORKFLOWS / "bin/gmap_stats.py", "-s", tmp_path / "s", chunk, chunk], check=True)
    assert json.loads(totals.read_text())["data"] == {"-s": {"reads": 16, "matched": 12.5}}
