package fastq

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// named returns a FASTA file with a read for each name.
func named(names string) string {
	var text strings.Builder
	for name := range strings.FieldsSeq(names) {
		fmt.Fprintf(&text, ">%s\nACGT\n", name)
	}
	return text.String()
}

// templates lists a tolerant reader's QNAMEs, with "(pair)" for two mates, and
// then any error. Every size of batch must give the same.
func templates(t *testing.T, open func() *Reader) (list string, unpaired int64) {
	t.Helper()
	for i, size := range []int{1 << 20, 1, 70, 200} {
		r := open()
		r.Tolerate(nil)
		got := listTemplates(r, size)
		if i > 0 && (got != list || r.Unpaired() != unpaired) {
			t.Fatalf("in batches of %d: %q, but in one: %q", size, got, list)
		}
		list, unpaired = got, r.Unpaired()
	}
	return list, unpaired
}

func listTemplates(r *Reader, size int) string {
	var words []string
	var b Batch
	for {
		err := r.Read(&b, size)
		if err == nil {
			err = b.Check()
		}
		if err == io.EOF {
			return strings.Join(words, " ")
		}
		if err != nil {
			return err.Error()
		}
		for i, record := range b.Records {
			switch name := string(record.QName()); record.Mate {
			case 0:
				words = append(words, name)
			case 1:
				if mate := &b.Records[i+1]; mate.Mate == 2 && string(mate.QName()) == name {
					words = append(words, "("+name+")")
				}
			}
		}
	}
}

func TestEndingsOfMates(t *testing.T) {
	for _, pair := range []string{
		"/1 /2", "/1 /3", "/2 /4", "/5 /7", ".1 .2", ".1 .3", ".3 .4", "_1 _2", "_2 _1", "-1 -2", ":1 :2", "#0 #1",
		"_R1 _R2", ".r1 .r3", "_read1 _read2", ".f .r", "/F /R", "_fwd _rev", "_forward _reverse", "_a _b",
		"_L _R", "_first _second", "_5p _3p", ".p1 .q1", "_P1 _P2",
	} {
		a, b, _ := strings.Cut(pair, " ")
		const want = "(p) (run_1) (SRR7.2)"
		twoFiles, _ := templates(t, func() *Reader {
			return NewPairReader(reader("1", named("p"+a+" run_1"+a+" SRR7.2"+a)), reader("2", named("p"+b+" run_1"+b+" SRR7.2"+b)))
		})
		interleaved, _ := templates(t, func() *Reader {
			return NewInterleavedReader(reader("in", named("p"+a+" p"+b+" run_1"+a+" run_1"+b+" SRR7.2"+a+" SRR7.2"+b)))
		})
		if twoFiles != want || interleaved != want {
			t.Errorf("%s: two files give %q, and one gives %q", pair, twoFiles, interleaved)
		}
	}
}

func TestEndingsMustHoldThroughout(t *testing.T) {
	for _, c := range []struct{ first, second, want string }{
		{"r_1 r_2", "r_2 r_3", `2: record 2 ("r_3"), line 3: mate files are out of step: this record of 1 is named "r_2", and the first pair's names differ only in _1 and _2`},
		{"r_1 r_3", "r_2 r_3", "record 2"},
		{"p/1 q/1", "p/2 q/3", "record 2"},
		{"p/1 q/1", "p/3 q/2", "record 2"},
		{"p_1 q_1", "p_2 r_2", "record 2"},
		{"p_1", "p.2", "record 1"},
		{"p1", "p2", "record 1"},
		{"SRR7.5", "SRR7.6", "record 1"},
		{"p_11", "p_12", "record 1"},
		{"p/1 q.1 r", "p/2 q.2 r", "(p) (q) (r)"},
	} {
		got, _ := templates(t, func() *Reader { return NewPairReader(reader("1", named(c.first)), reader("2", named(c.second))) })
		if !strings.Contains(got, c.want) {
			t.Errorf("%s with %s: got %q, want %q", c.first, c.second, got, c.want)
		}
	}
}

func TestSinglesAmongPairs(t *testing.T) {
	for names, want := range map[string]string{
		"p/1 p/2 merged q/1 q/2":      "(p) merged (q)",
		"a b/1 p p c/2":               "a b (p) c",
		"a b c":                       "a b c",
		"m p_1 p_2 n q_1 q_2":         "m (p) n (q)",
		"p/1 p/2 m_1 m_2":             "(p) m_1 m_2",
		"m_1 m_2 p/1 p/2":             "m_1 m_2 (p)",
		"m_1 m_2 p/1 p/3 q/1 q/3":     "m_1 m_2 (p) (q)",
		"r_1 r_2 r_3 r_4":             "r_1 r_2 r_3 r_4",
		"S.1 S.2 S.3":                 "S.1 S.2 S.3",
		"S.1 S.2 S.2 S.3 S.3":         "S.1 (S.2) (S.3)",
		"S.1/2 S.2/1 S.2/2":           "S.1 (S.2)",
		"S.1.1 S.2.1 S.2.2 S.3.2":     "S.1.1 (S.2) S.3.2",
		"p/1 p/2 q.1 q.2 q.1 q.2 r r": "(p) (q) (q) (r)",
	} {
		got, unpaired := templates(t, func() *Reader { return NewInterleavedReader(reader("in", named(names))) })
		if singles := len(strings.Fields(want)) - strings.Count(want, "("); got != want || unpaired != int64(singles) {
			t.Errorf("%s: got %q with %d unpaired, want %q", names, got, unpaired, want)
		}
	}
}

func TestRandomMixturesLoseNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, endings := range [][2]string{{"", ""}, {"/1", "/2"}, {".1", ".2"}, {"_1", "_2"}, {"/1", "/3"}} {
		var names, want []string
		for i := range 400 {
			stem := fmt.Sprint("read", i)
			if i < 100 || random.IntN(3) == 0 {
				names, want = append(names, stem), append(want, stem)
			} else {
				names, want = append(names, stem+endings[0], stem+endings[1]), append(want, "("+stem+")")
			}
		}
		text := named(strings.Join(names, " "))
		open := func() *Reader { return NewInterleavedReader(reader("in", text)) }
		if got, _ := templates(t, open); got != strings.Join(want, " ") {
			t.Errorf("%q: got %q", endings, got)
		}
		r := open()
		r.Tolerate(nil)
		if got := drain(r, 100); got.text != text {
			t.Errorf("%q: the reads came back as %q", endings, got.text)
		}
	}
}

func TestFaultAfterAHeldReadKeepsItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		named("a b c@ d"):               `in: record 3 ("c@"), line 5: the read name has '@'`,
		named("p_1 p_2 q_1") + ">x\n7":  `in: record 4 ("x"), line 8: the digit 7`,
		named("p_1 p_2 q\u200b_1 q_2 "): `line 5: the read name has the invisible character U+200B`,
	} {
		r := NewInterleavedReader(reader("in", text))
		r.Tolerate(nil)
		wantError(t, drain(r, 1), want)
	}
}

// unaligned returns a BAM file of records, each given as NAME:FLAGS.
func unaligned(t *testing.T, records string) string {
	var lines []string
	for record := range strings.FieldsSeq(records) {
		lines = append(lines, strings.Replace(record, ":", "\t", 1)+"\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII")
	}
	return string(rawBAM(t, lines...))
}

func TestBAMIsPairedByItsFlags(t *testing.T) {
	for _, c := range []struct {
		records, want string
		unpaired      int64
	}{
		{"p:77 p:141 s:4 q:141 q:77", "(p) s (q)", 0},
		{"p:77 p:2125 p:141", "(p)", 0},
		{"p/1:77 p/2:141 q/1:77 q/2:141", "(p) (q)", 0},
		{"p.1:77 p.2:141", "(p)", 0},
		{"p:4 p:4 q/1:4 q/2:4", "p p q q", 0},
		{"p:77 q:77 p:141 r:77 r:77", "p q p r r", 5},
	} {
		got, unpaired := templates(t, func() *Reader { return reader("in", unaligned(t, c.records)) })
		if got != c.want || unpaired != c.unpaired {
			t.Errorf("%s: got %q with %d unpaired", c.records, got, unpaired)
		}
	}
	for _, r := range []*Reader{reader("in", unaligned(t, "q:141 q:589")), NewInterleavedReader(reader("in", unaligned(t, "q:141 q:589")))} {
		r.Tolerate(nil)
		var b Batch
		if err := r.Read(&b, 1000); err != nil || string(b.Records[0].Name) != "q/1" || !b.Records[0].FailedQC || b.Records[1].FailedQC {
			t.Errorf("the first mate, which failed, does not come first: %+v, error %v", b.Records, err)
		}
	}
}

func TestPlusLineWithAnotherName(t *testing.T) {
	const text = "@a\nAC\n+SRR7.1 a length=2\nII\n@b x\nG\n+b x\nI\n@c\nT\n+cd\nI\n@e\nA\n+ e\nI\n@f\nA\n+SRR7.5\n+\n@g\nA\n+\nI\n"
	const want = "@a\nAC\n+\nII\n@b x\nG\n+b x\nI\n@c\nT\n+\nI\n@e\nA\n+e\nI\n@f\nA\n+\n+\n@g\nA\n+\nI\n"
	for _, generalOnly := range []bool{false, true} {
		var warnings []string
		r := reader("in", text)
		r.sources[0].generalOnly = generalOnly
		r.Tolerate(func(message string) { warnings = append(warnings, message) })
		got := drain(r, 1000)
		if got.text != want || got.err != "" || len(warnings) != 1 || !strings.HasPrefix(warnings[0], `in: record 1 ("a"), line 3: the '+' line`) {
			t.Errorf("got %q, error %q, warnings %q", got.text, got.err, warnings)
		}
	}
}

func TestTagsOfAReversedRecordAreTurnedBack(t *testing.T) {
	const tags = "OQ:Z:ABCD\tE2:Z:AACG\tMM:Z:C+m,0;\tPT:Z:1;2;+;x\tR2:Z:GG"
	for flags, want := range map[string]string{
		"0":  tags,
		"16": "OQ:Z:DCBA\tE2:Z:CGTT\tMM:Z:C+m,0;\tR2:Z:GG",
		"97": strings.TrimSuffix(tags, "\tR2:Z:GG"),
	} {
		got := parse(t, string(rawBAM(t, "r\t"+flags+"\tchr\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\t"+tags)))
		if len(got.reads) != 1 || got.reads[0].comment != want {
			t.Errorf("flags %s: got %q, want %q", flags, got, want)
		}
	}
}

func TestOddBAMTagsAreEscaped(t *testing.T) {
	le := binary.LittleEndian
	header := string(rawBAM(t))
	record := unaligned(t, "r:4")[len(header)+4:] + "XaZa\tb\n\x00XbA\x01Xcd" + string(le.AppendUint64(nil, math.Float64bits(0.5))) + "CBZAC\x00"
	r := reader("in", header+string(le.AppendUint32(nil, uint32(len(record))))+record)
	r.Tolerate(nil)
	const want = "Xa:Z:a b\\x0a\tXb:A:\\x01\tXc:f:0.5\tCB:Z:AC"
	if got := drain(r, 1000); len(got.reads) != 1 || got.reads[0].comment != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReadGroupLines(t *testing.T) {
	text := "@HD\tVN:1.6\n@RG\tID:a\tSM:s\r\n@CO\t" + strings.Repeat("@RG\tID:no ", 9000) + "\n@R\n@RG\tID:b\x00\x00"
	header := "BAM\x01" + string(binary.LittleEndian.AppendUint32(nil, uint32(len(text)))) + text + "\x00\x00\x00\x00"
	file := header + unaligned(t, "r:4")[len(rawBAM(t)):]
	for _, piece := range []int{1, 3, 1 << 20} {
		r := NewReader(chopped{strings.NewReader(file), piece}, "in")
		lines, err := r.ReadGroupLines()
		if got := drain(r, 1000); err != nil || !slices.Equal(lines, []string{"@RG\tID:a\tSM:s", "@RG\tID:b"}) || len(got.reads) != 1 {
			t.Errorf("got %q, error %v, and then %q", lines, err, got)
		}
	}
	if _, err := reader("in", header[:100]).ReadGroupLines(); err == nil || err.Error() != "in: the BAM data is truncated" {
		t.Errorf("a cut header gives the error %v", err)
	}
}

func TestSetMaxBases(t *testing.T) {
	r := reader("in", ">a\nACG\n>b\nACGT\n>c\nA\n")
	r.SetMaxBases(3)
	wantError(t, drain(r, 1000), `record 2 ("b"), line 4: the read is longer than the limit of 3 bases`)
}
