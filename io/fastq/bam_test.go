package fastq

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/input/inputtest"
	"github.com/gmap/gmap/internal/needs"
)

const (
	tagsOfEveryType = "RG:Z:lane 1\tXa:A:!\tXb:i:-128\tXc:i:255\tXd:i:-32768\tXe:i:65535\tXf:i:-2147483648\tXg:i:4294967295\tXh:f:-0.25\tXi:B:c,-1,2\tXj:B:S,65535\tXk:B:f,1.5,2"
	everyTag        = "tagged\t4\t*\t0\t0\t*\t*\t0\t0\tACGTN\t!+5I~\t" + tagsOfEveryType
)

// rawBAM returns lines of SAM as decompressed BAM.
func rawBAM(t testing.TB, lines ...string) []byte {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	r, err := sam.NewReader(strings.NewReader("@SQ\tSN:chr\tLN:99\n" + strings.Join(append(lines, ""), "\n")))
	must(err)
	var file bytes.Buffer
	w, err := bam.NewWriter(&file, r.Header(), 1)
	must(err)
	for range lines {
		record, err := r.Read()
		must(err)
		must(w.Write(record))
	}
	must(w.Close())
	z, err := gzip.NewReader(&file)
	must(err)
	raw, err := io.ReadAll(z)
	must(err)
	return raw
}

func TestBAM(t *testing.T) {
	got := parse(t, string(rawBAM(t, everyTag,
		"pair\t77\t*\t0\t0\t*\t*\t0\t0\tAC\t*",
		"pair\t141\t*\t0\t0\t*\t*\t0\t0\t*\t*",
		"aligned\t256\tchr\t9\t0\t15M\t*\t0\t0\t*\t*",
		"aligned\t16\tchr\t1\t60\t15M\t*\t0\t0\tACMGRSVTWYHKDBN\tABCDEFGHIJKLMNO\tNM:i:0\tBC:Z:AA\tMD:Z:15",
		"aligned\t2048\tchr\t9\t0\t1M14H\t*\t0\t0\tA\tI",
	)))
	want := []read{
		{"tagged", tagsOfEveryType, "ACGTN", "!+5I~"},
		{"pair/1", "", "AC", noQual},
		{"pair/2", "", "", ""},
		{"aligned", "BC:Z:AA", "NVHMDRWABSYCKGT", "ONMLKJIHGFEDCBA"},
	}
	if !slices.Equal(got.reads, want) || got.err != "" {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := parse(t, string(rawBAM(t))); !got.equal(result{}) {
		t.Errorf("a BAM file without records gives %q", got)
	}
}

func TestTagsOfAnAlignedRecordGoByNameAndType(t *testing.T) {
	const line = "r\t16\tchr\t1\t60\t3M\t*\t0\t0\tACG\tABC\t"
	for tags, want := range map[string]string{
		"XT:A:U\ttp:A:P\tXS:i:1\tXG:Z:CT\tSM:i:1": "",
		"XT:i:5\tXA:f:1\tcm:Z:x":                  "XT:i:5\tXA:f:1\tcm:Z:x",
		"tp:B:c,-1,0,12\tt0:Z:ABC":                "tp:B:c,12,0,-1\tt0:Z:CBA",
	} {
		if got := parse(t, string(rawBAM(t, line+tags))); !slices.Equal(got.reads, []read{{"r", want, "CGT", "CBA"}}) {
			t.Errorf("%q gives %q", tags, got)
		}
	}
}

func TestBAMCutAtEveryByte(t *testing.T) {
	raw := rawBAM(t, everyTag, everyTag)
	edges := []int{len(rawBAM(t)), len(rawBAM(t, everyTag))}
	for n := len("BAM\x01"); n < len(raw); n++ {
		if got := drain(reader("in", string(raw[:n])), 1000); !slices.Contains(edges, n) {
			wantError(t, got, "the BAM data is truncated")
		}
	}
}

func TestBAMFaults(t *testing.T) {
	header := string(rawBAM(t))
	record := string(rawBAM(t, "r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII"))[len(header):]
	number := func(n int) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(n))) }
	tagged := func(tags string) string { return number(len(record)-4+len(tags)) + record[4:] + tags }
	for bad, want := range map[string]string{
		number(0) + record[4:]:                                     "in: record 2: the BAM record is malformed: its lengths do not add up",
		record[:20] + number(99) + record[24:]:                     "its lengths do not add up",
		number(1<<31) + record[4:]:                                 "tags are longer than the limit",
		record[:36] + "\n" + record[37:]:                           "its name has the byte 0x0A",
		record[:len(record)-1] + "\x5e":                            `record 2 ("r"): the quality 94 is over SAM's highest, 93`,
		tagged("XXBZ\x08\x00\x00\x00"):                             `tag "XX" is malformed`,
		tagged("XXBi\xff\xff\xff\xff"):                             `tag "XX" is malformed`,
		tagged("XXi\x01"):                                          `tag "XX" is malformed`,
		tagged("XXZopen"):                                          `tag "XX" is malformed`,
		tagged("XXZa\tNM:i:9\x00"):                                 `tag "XX" is malformed`,
		tagged("X"):                                                `tag "X" is malformed`,
		number(1<<30) + record[4:20] + number(1<<28) + record[24:]: "the read is longer than the limit",
		string(rawBAM(t, "r\t0\tchr\t1\t0\t1M1H\t*\t0\t0\tA\tI"))[len(header):]: "does not hold all of the read's bases",
		string(rawBAM(t, "r\t0\tchr\t1\t0\t2M\t*\t0\t0\tA=\tII"))[len(header):]: "does not hold all of the read's bases",
	} {
		got := parse(t, header+record+bad+record)
		if wantError(t, got, want); len(got.reads) != 1 {
			t.Errorf("%q: %d reads before the error, want 1", bad, len(got.reads))
		}
	}
}

func TestBAMFromSamtools(t *testing.T) {
	needs.Programs(t, "samtools")
	text := slices.Concat(simulate(3000, 1, 300, "/1\tBC:Z:ACGT\tXH:H:1AE3\tXB:B:I,1,2"), simulate(2, 300_000, 400_000, ""))
	path := filepath.Join(t.TempDir(), "reads")
	if err := os.WriteFile(path+".fq", text, 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command("samtools", "import", "-T", "*", "-s", path+".fq", "-o", path+".bam").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if got := drain(NewReader(inputtest.Open(t, path+".bam"), "in"), 1<<16); got.err != "" || got.text != string(text) {
		t.Errorf("%d reads, error %q; the text starts %.300q", len(got.reads), got.err, got.text)
	}
}
