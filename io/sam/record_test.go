package sam

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/bgzf"
	hts "github.com/biogo/hts/sam"
)

func testEncoder(t testing.TB, readGroup string) *Encoder {
	group, _ := ParseReadGroup(readGroup)
	e, err := NewEncoder(Header{References: []Reference{{Name: "a", Length: 1 << 28}, {Name: "b", Length: 100}}, ReadGroup: group})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// check compares r's text with want, in which | stands for a tab, and has biogo/hts
// confirm that the BAM record is the one that it would make from that text.
func check(t *testing.T, e *Encoder, r *Record, want string) {
	t.Helper()
	text := e.AppendSAM(nil, r)
	if want = strings.ReplaceAll(want, "|", "\t") + "\n"; string(text) != want {
		t.Errorf("got\n%swant\n%s", text, want)
	}
	fromText, err := hts.NewReader(bytes.NewReader(append(e.AppendSAMHeader(nil), text...)))
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	compressor := bgzf.NewWriter(&file, 1)
	compressor.Write(e.AppendBAM(e.AppendBAMHeader(nil), r))
	if err := compressor.Close(); err != nil {
		t.Fatal(err)
	}
	fromBinary, err := bam.NewReader(&file, 1)
	if err != nil {
		t.Fatal(err)
	}
	var lines [2][]byte
	for i, reader := range []hts.RecordReader{fromText, fromBinary} {
		record, err := reader.Read()
		if err != nil {
			t.Fatalf("reader %d of %s: %v", i, text, err)
		}
		lines[i], _ = record.MarshalText()
		if _, err := reader.Read(); err != io.EOF {
			t.Errorf("reader %d after %s: %v", i, text, err)
		}
	}
	if !bytes.Equal(lines[0], lines[1]) {
		t.Errorf("SAM reads as\n%s\nbut BAM as\n%s", lines[0], lines[1])
	}
}

func TestRecords(t *testing.T) {
	whole := Alignment{Position: 9, Length: 7}
	part := Alignment{Reference: 1, Position: 4, Length: 4, Before: 1, After: 2, Reverse: true}
	for want, r := range map[string]Record{
		"r|4|*|0|0|*|*|0|0|ACGTTNN|ABCDEFG|X0:i:4294967295":                            {Places: 1 << 33},
		"r|0|a|10|60|7M|*|0|0|ACGTTNN|ABCDEFG|NM:i:0|MD:Z:7|NH:i:1|X0:i:1":             {Alignment: whole, MapQ: 60, Places: 1, Records: 1},
		"r|16|b|5|0|2S4M1S|*|0|0|NNAACGT|GFEDCBA|NM:i:0|MD:Z:4|NH:i:300|X0:i:70000":    {Alignment: part, Places: 70000, Records: 300},
		"r|272|b|5|0|2H4M1H|*|0|0|AACG|EDCB|NM:i:0|MD:Z:4|NH:i:0|X0:i:0":               {Alignment: part, Flags: Secondary, HardClip: true},
		"r|77|*|0|0|*|*|0|0|ACGTTNN|ABCDEFG|X0:i:0":                                    {Flags: FirstMate},
		"r|73|a|10|0|7M|=|10|0|ACGTTNN|ABCDEFG|NM:i:0|MD:Z:7|NH:i:0|X0:i:0":            {Flags: FirstMate, Alignment: whole},
		"r|165|b|5|0|*|=|5|0|ACGTTNN|ABCDEFG|X0:i:0|MC:Z:2S4M1S":                       {Flags: SecondMate, Mate: part},
		"r|97|a|10|0|7M|b|5|0|ACGTTNN|ABCDEFG|NM:i:0|MD:Z:7|NH:i:0|X0:i:0|MC:Z:2S4M1S": {Flags: FirstMate, Alignment: whole, Mate: part},
		"r|131|a|10|0|7M|=|10|-7|ACGTTNN|ABCDEFG|NM:i:0|MD:Z:7|NH:i:0|X0:i:0|MC:Z:7M":  {Flags: SecondMate | Concordant, Alignment: whole, Mate: whole, TemplateLength: -7},
	} {
		r.Name, r.Seq, r.Qual = []byte("r"), []byte("aCgUt.x"), []byte("ABCDEFG")
		check(t, testEncoder(t, ""), &r, want)
	}
	check(t, testEncoder(t, `@RG\tID:g 1`), &Record{Name: []byte("r"), Seq: []byte("ACGTACGTAC")}, "r|4|*|0|0|*|*|0|0|ACGTACGTAC|*|X0:i:0|RG:Z:g 1")
	check(t, testEncoder(t, ""), &Record{}, "*|4|*|0|0|*|*|0|0|*|*|X0:i:0")
}

func TestMismatchesAndOptionalTags(t *testing.T) {
	e := testEncoder(t, "")
	e.tags = TagAS | TagMQ | TagX1
	whole := Alignment{Position: 9, Length: 7}
	for want, r := range map[string]Record{
		"r|4|*|0|0|*|*|0|0|ACGTACG|*|X0:i:0|X1:i:0": {},
		"r|0|a|10|0|7M|*|0|0|ACGTACG|*|NM:i:4|MD:Z:0C0A2T1A0|NH:i:0|AS:i:-4|X0:i:0|X1:i:300": {
			Alignment: whole, Mismatches: []Mismatch{{0, 'C'}, {1, 'A'}, {4, 'T'}, {6, 'A'}}, WorsePlaces: 300,
		},
		"r|577|a|10|0|7M|=|10|0|ACGTACG|*|NM:i:0|MD:Z:7|NH:i:0|AS:i:0|X0:i:0|X1:i:0|MC:Z:7M|MQ:i:60": {
			Flags: FirstMate | FailedQC, Alignment: whole, Mate: whole, MateMapQ: 60, Comment: []byte("AS:i:5\tMQ:i:1\tX1:i:2"),
		},
	} {
		r.Name = []byte("r")
		r.Seq = []byte("ACGTACG")
		check(t, e, &r, want)
	}
}

func TestComments(t *testing.T) {
	const tags = "BC:Z:AC GT|XA:A:!|Xi:i:-200|XI:i:4294967295|Xf:f:-1.5e3|XB:B:s,-1,300|XF:B:f,.5,2"
	cases := map[string]string{
		tags:                       tags,
		"NM:i:3|RX:Z:AC|RG:Z:old":  "RX:Z:AC",
		"1:N:0:ACGT|more \xff\x00": `CO:Z:1:N:0:ACGT more \xff\x00`,
		"BC:Z:A\nB":                `CO:Z:BC:Z:A\x0aB`,
	}
	for _, text := range []string{
		"XX:i:1|XX:i:2", "XX:i:1|", "XX:i:", "XX:i:4294967296", "XX:i:1_0", "XX:A:ab", "XX:f:nan", "XX:f:1.", "XX:f:1e99",
		"XX:H:ABC", "XX:H:ab", "XX:B:", "XX:B:c,200", "XX:B:c1", "XX:B:c,", "XX:B:x,1", "XX:Y:1", "1X:i:1",
	} {
		cases[text] = "CO:Z:" + strings.ReplaceAll(text, "|", " ")
	}
	e := testEncoder(t, `@RG\tID:g`)
	for comment, want := range cases {
		r := Record{Name: []byte("r"), Seq: []byte("A"), Qual: []byte("I"), Comment: []byte(strings.ReplaceAll(comment, "|", "\t"))}
		check(t, e, &r, "r|4|*|0|0|*|*|0|0|A|I|X0:i:0|RG:Z:g|"+want)
	}
}

func TestBin(t *testing.T) {
	for _, c := range [][3]int{{-1, 0, 4680}, {0, 1 << 14, 4681}, {1 << 14, 1<<14 + 1, 4682}, {1<<14 - 1, 1<<14 + 1, 585}, {0, 1 << 20, 73}, {0, 1 << 23, 9}, {1 << 26, 1 << 27, 2}, {0, 1 << 27, 0}} {
		if got := bin(c[0], c[1]); int(got) != c[2] {
			t.Errorf("bin(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	e := testEncoder(b, "")
	r := &Record{
		Name: []byte("X_32274699_32275155_1:1:1_1:0:0_0"), Seq: bytes.Repeat([]byte("ACGTT"), 30), Qual: bytes.Repeat([]byte("I"), 150),
		Alignment: Alignment{Position: 32274699, Length: 150}, MapQ: 60, Places: 1, Records: 1,
	}
	for name, encode := range map[string]func([]byte, *Record) []byte{"sam": e.AppendSAM, "bam": e.AppendBAM} {
		b.Run(name, func(b *testing.B) {
			var buf []byte
			for b.Loop() {
				r.Alignment.Reverse = !r.Alignment.Reverse
				buf = encode(buf[:0], r)
			}
		})
	}
}
