package fasta

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gmap/gmap/internal/input/inputtest"
)

// A transcript is a Sink that writes down what it is given, as "name=bases ".
type transcript struct {
	strings.Builder
	warnings []string
	err      string
}

func (t *transcript) StartContig(name string) error {
	if t.Len() > 0 {
		t.WriteByte(' ')
	}
	t.WriteString(name + "=")
	return nil
}

func ingest(r io.Reader, protein bool) *transcript {
	t := new(transcript)
	warn := func(message string) { t.warnings = append(t.warnings, message) }
	if err := Read(t, r, "ref", Options{Protein: protein, Warn: warn}); err != nil {
		t.err = err.Error()
	}
	return t
}

func ingestDNA(text string) *transcript { return ingest(strings.NewReader(text), false) }

func (t *transcript) expect(test *testing.T, label, want string, warnings ...string) {
	test.Helper()
	if t.String() != want || t.err != "" || !slices.Equal(t.warnings, warnings) {
		test.Errorf("%.60q: got %.200q, warnings %q, error %q; want %.200q, warnings %q", label, t.String(), t.warnings, t.err, want, warnings)
	}
}

type discard struct{ contigs, bases int }

func (d *discard) StartContig(string) error    { d.contigs++; return nil }
func (d *discard) Write(p []byte) (int, error) { d.bases += len(p); return len(p), nil }

var forms = map[string]string{
	">a one\nACGTN\nacgtu\n>b:1-2\tx>y\nRY-.*\n":   "a=ACGTNacgtu b:1-2=RY-.*",
	"> \ta one\nAC\n  >b\nGT":                      "a=AC b=GT",
	">a caf\xe9 \x01\x00\nAC\n>b 染色体\nGT\n":        "a=AC b=GT",
	">a\n;comment 1\nAC\n; >b\nGT\n":               "a=ACGT",
	">a\n ACGT ACGT\tAC\n":                         "a=ACGTACGTAC",
	"\ufeff>a\r\nAC\r\n\ufeff>b\rGT\r>c\nNNNN\n":   "a=AC b=GT c=NNNN",
	">a\nRYKMSWBDHVNXXXX\n>b\nACGTEACGTQACGTZACGT": "a=RYKMSWBDHVNXXXX b=ACGTEACGTQACGTZACGT",
}

func TestForms(t *testing.T) {
	for text, want := range forms {
		ingestDNA(text).expect(t, text, want)
	}
	long := strings.Repeat("ACGTTGCA", 20_000)
	for _, f := range inputtest.TextForms {
		text := f.Apply(">a one\nACGT\nAC\n>b\n" + long + "\n>c\n" + strings.Repeat("ACGTTGCA\n", 20_000))
		ingestDNA(text).expect(t, f.Name, "a=ACGTAC b="+long+" c="+long)
	}
}

// An unterminated last line that just fills a buffer is easily dropped.
func TestLinesAtBufferSizes(t *testing.T) {
	for _, size := range []int{4096, pieceSize, 2 * pieceSize, 8 * pieceSize} {
		for n := size - 1; n <= size+1; n++ {
			line := strings.Repeat("A", n)
			ingestDNA(">"+line+"\n"+line+"\n>b\n"+line).expect(t, fmt.Sprint(n), line+"="+line+" b="+line)
			for _, stranger := range []string{">b\nA", ";A", " >b"} {
				if got := ingestDNA(">a\n" + line + stranger); !strings.Contains(got.err, "among the bases") {
					t.Errorf("%q after %d bases: error %q", stranger, n, got.err)
				}
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	ingestDNA(">none\n>x(H5N1)\nAC\n>*y\nG\n>last\n").expect(t, "some", "x(H5N1)=AC *y=G",
		`ref: contig "none", line 1: the contig is empty and is left out`,
		`ref: contig "x(H5N1)", line 2: SAM forbids '(' there in a name; it is kept, but some tools may refuse the output`,
		`ref: contig "*y", line 4: SAM forbids '*' there in a name; it is kept, but some tools may refuse the output`,
		`ref: contig "last", line 6: the contig is empty and is left out`)
	ingestDNA(">HLA-A*01:01=x|y\nA\n").expect(t, "allowed", "HLA-A*01:01=x|y=A")

	many := ingestDNA(">a\n>b\n>c\n>d\n>e\n>f\n>g\n>h\nA\n").warnings
	if len(many) != 6 || many[5] != "ref: in all, 7 empty contigs are left out" {
		t.Errorf("many warnings: %q", many)
	}
}

const protein = "MKWVTFISLLFLFSSAYSRGVFRRDAHKSEVAHRFKDLGEENFKALVLIAFAQYLQQCPFEDHVKLVNEV"

var faults = map[string]string{
	"":                                "ref: the reference has no bases",
	"; nothing\n>a\n\n>b\n":           "ref: the reference has no bases",
	">a\nAC\n>b\nA\n>a again\nGT\n":   `ref: contig "a", line 5: duplicate contig name, first used on line 1`,
	">a\nAC\n> \nGT\n":                "ref: line 3: empty contig name",
	">*\nAC\n":                        `contig "*", line 1: this name has a meaning of its own in SAM`,
	">\ufeffa\nAC\n":                  "the invisible character U+FEFF",
	">a\u200b\nAC\n":                  "the invisible character U+200B",
	">a\x00b\nAC\n":                   "the invisible character U+0000",
	">a\u00a0b\nAC\n":                 "the invisible character U+00A0",
	">a\r\nAC\r\n1 ACGT\r\n":          `ref: contig "a", line 3: the digit 1 among the bases`,
	">a\rAC\rGT>b\rAC\r":              `contig "a", line 3: '>' among the bases; if files were joined`,
	">a\nAC\x00\x00":                  "line 2: the byte 0x00 among the bases",
	">a\nAC\u2013GT":                  "line 2: the byte 0xE2 among the bases",
	">p\nMKLVEF\n>q\nPEPTIDE\n":       "ref: this looks like protein, not DNA; index it with --alphabet protein",
	">a\nACGT\n>p\n" + protein + "\n": `ref: contig "p", line 3: this looks like protein`,
	"ACGT\n>a\nAC\n":                  `ref: line 1: expected a reference in FASTA, but found "ACGT" where a header line should be`,
	"@r\nACGT\n+\nIIII\n":             "ref: expected a reference in FASTA, but this looks like FASTQ",
	"\x89GMI\r\n\x1a\n":               "looks like a gmap index",
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		if got := ingestDNA(text); !strings.Contains(got.err, want) {
			t.Errorf("%q: error %q, want %q", text, got.err, want)
		}
	}
	ingest(strings.NewReader(">p\n"+protein), true).expect(t, "as protein", "p="+protein)
}

func TestDuplicateAmongManyNames(t *testing.T) {
	names := nameSet{seed: maphash.MakeSeed()}
	defer names.free()
	name := func(i int64) []byte { return fmt.Appendf(nil, "%0*d", 1+i%70, i) }
	const count = 200_000 // several pages, and many doublings
	for round := range int64(2) {
		for i := range int64(count) {
			if first := names.add(name(i), round*count+i+1); first != round*(i+1) {
				t.Fatalf("round %d: %s was first on line %d, want %d", round, name(i), first, round*(i+1))
			}
		}
	}
}

func TestReadErrorAtEveryByte(t *testing.T) {
	const text = ">a x\r\nACGT\r\n;c\n>b\nAC GT\n"
	failure := errors.New("disk on fire")
	for n := range len(text) + 1 {
		r := io.MultiReader(strings.NewReader(text[:n]), iotest.ErrReader(failure))
		if err := Read(new(discard), r, "ref", Options{}); !errors.Is(err, failure) {
			t.Errorf("after %q: error %v", text[:n], err)
		}
	}
}

// failing is a Sink whose calls fail once a number of them have succeeded.
type failing struct{ calls int }

var errFull = errors.New("full")

func (f *failing) StartContig(string) error { _, err := f.Write(nil); return err }

func (f *failing) Write(p []byte) (int, error) {
	if f.calls--; f.calls < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestSinkErrorStopsReading(t *testing.T) {
	for calls, contig := range []string{"a", "a", "b", "b", "b"} {
		sink, endless := &failing{calls}, inputtest.NewEndless(">a\nAC\n>b\n", "ACGT\n")
		err := Read(sink, endless, "ref", Options{})
		if !errors.Is(err, errFull) || err.Error() != `ref: contig "`+contig+`": full` || sink.calls != -1 || endless.Taken > 1<<20 {
			t.Errorf("failure at call %d: error %v after %d bytes and %d more calls", calls, err, endless.Taken, -1-sink.calls)
		}
	}
}

func TestLimits(t *testing.T) {
	defer func(limit int64) { maxContig = limit }(maxContig)
	maxContig = 100_000
	longest := strings.Repeat("A", 100_000)
	ingestDNA(">a\n"+longest+"\n>b\n"+longest).expect(t, "longest", "a="+longest+" b="+longest)
	for _, c := range []struct{ start, repeated, want string }{
		{">a\n" + longest, "A\n>b\n", `contig "a", line 2: the contig is longer than SAM's limit of 100000 bases`},
		{">a\n", "ACGT", "longer than SAM's limit"},
		{">", "a", "line 1: the line is longer than the limit of 1 MiB"},
		{">a\nA\n;", "a", "line 3: the line is longer than the limit of 1 MiB"},
		{">a\nA\n", " ", "1 MiB of blanks"},
		{"", "A", "longer than the limit of 1 MiB"},
	} {
		endless := inputtest.NewEndless(c.start, c.repeated)
		if got := ingest(endless, false); !strings.Contains(got.err, c.want) || len(got.err) > 300 || endless.Taken > 2<<20 {
			t.Errorf("%.20q then %q: error %.400q after %d bytes", c.start, c.repeated, got.err, endless.Taken)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	var guides strings.Builder
	for i := range 500_000 {
		fmt.Fprintf(&guides, ">guide%d\nACGTTGCAACGTTGCAACGT\n", i)
	}
	chromosome := ">chr\n" + strings.Repeat(strings.Repeat("ACGTTG", 10)+"\n", 300_000)
	for name, text := range map[string]string{"chromosome": chromosome, "guides": guides.String()} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := Read(new(discard), strings.NewReader(text), name, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
