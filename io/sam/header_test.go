package sam

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	hts "github.com/biogo/hts/sam"
)

func headerText(t *testing.T, h Header) string {
	t.Helper()
	e, err := NewEncoder(h)
	if err != nil {
		t.Fatal(err)
	}
	return string(e.AppendSAMHeader(nil))
}

func TestHeader(t *testing.T) {
	group, err := ParseReadGroup(`@RG\tSM:s 1\tDT:2020-01-02` + "\tID:a")
	if err != nil {
		t.Fatal(err)
	}
	got := headerText(t, Header{
		References: []Reference{{"chr1", 10, [16]byte{0: 0xab, 15: 1}}},
		ReadGroup:  group,
		Program:    Program{"gmap", "1", "gmap a\tb\n@CO\r\xff é"},
	})
	want := "@HD\tVN:1.6\tSO:unsorted\tGO:query\n" +
		"@SQ\tSN:chr1\tLN:10\tM5:ab000000000000000000000000000001\n" +
		"@RG\tSM:s 1\tDT:2020-01-02\tID:a\n" +
		"@PG\tID:gmap\tPN:gmap\tCL:" + `gmap a\tb\n@CO\x0d\xff é` + "\tVN:1\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	for _, r := range []Reference{{Name: "a\tb", Length: 1}, {Name: "", Length: 1}, {Name: "a", Length: 1 << 31}} {
		if _, err := NewEncoder(Header{References: []Reference{r}}); err == nil {
			t.Errorf("%+v was accepted", r)
		}
	}
}

// pieces notes the longest write.
type pieces struct {
	bytes.Buffer
	longest int
}

func (p *pieces) Write(b []byte) (int, error) {
	p.longest = max(p.longest, len(b))
	return p.Buffer.Write(b)
}

func TestLongHeaderIsWrittenInPieces(t *testing.T) {
	const references = 10_000
	group, _ := NewReadGroup("ID:other")
	var list []Reference
	for i := range references {
		list = append(list, Reference{fmt.Sprint("c", i), i + 1, [16]byte{byte(i)}})
	}
	e, err := NewEncoder(Header{References: list, OtherGroups: []ReadGroup{group}})
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []struct {
		write func(io.Writer) error
		parse func(*hts.Header, *pieces) error
	}{
		{e.WriteSAMHeader, func(h *hts.Header, p *pieces) error { return h.UnmarshalText(p.Bytes()) }},
		{e.WriteBAMHeader, func(h *hts.Header, p *pieces) error { return h.DecodeBinary(p) }},
	} {
		var out pieces
		if err := format.write(&out); err != nil || out.longest > 2*headerPiece {
			t.Fatalf("a write of %d bytes, and error %v", out.longest, err)
		}
		header, _ := hts.NewHeader(nil, nil)
		if err := format.parse(header, &out); err != nil || len(header.Refs()) != references || len(header.RGs()) != 1 {
			t.Fatalf("%d references, %d groups, and error %v", len(header.Refs()), len(header.RGs()), err)
		}
		for i, r := range header.Refs() {
			if r.Name() != fmt.Sprint("c", i) || r.Len() != i+1 {
				t.Fatalf("reference %d is %v", i, r)
			}
		}
	}
}

var badReadGroups = map[string]string{
	"":                    "starts with @RG",
	"ID:a":                "starts with @RG",
	"@RG ID:a":            "starts with @RG",
	"@RG\tID":             "not of the form",
	"@RG\tID:":            "not of the form",
	"@RG\tID:a\t":         "not of the form",
	"@RG\tSM:a":           "no ID",
	"@RG\tID:a\tID:b":     "two ID",
	"@RG\tID:é":           "forbids",
	"@RG\tID:a\tSM:\n@SQ": "forbids",
}

func TestBadReadGroups(t *testing.T) {
	for line, want := range badReadGroups {
		if _, err := ParseReadGroup(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func FuzzReadGroup(f *testing.F) {
	f.Add(`@RG\tID:a\tSM:b\tDS:é`)
	for line := range badReadGroups {
		f.Add(line)
	}
	valid := regexp.MustCompile(`^@HD[^\n]*\n@RG(\t[A-Za-z][A-Za-z0-9]:[^\x00-\x1f\x7f]+)+\n$`)
	f.Fuzz(func(t *testing.T, line string) {
		group, err := ParseReadGroup(line)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\r\n") {
				t.Fatalf("the message is not one line: %q", err)
			}
			return
		}
		text := headerText(t, Header{ReadGroup: group})
		if !valid.MatchString(text) || strings.Count(text, "\tID:") != 1 || !strings.Contains(text, "\tID:"+group.id) {
			t.Fatalf("%q gives ID %q and header %q", line, group.id, text)
		}
	})
}

func TestGivenLines(t *testing.T) {
	group, _ := NewReadGroup("ID:a")
	h := Header{References: []Reference{{"c", 9, [16]byte{1}}, {"d", 8, [16]byte{2}}, {"e", 7, [16]byte{3}}}, ReadGroup: group, Alternates: []int{1, 2}}
	h.Program = Program{"gmap", "1", "new"}
	withTabs := strings.NewReplacer("|", "\t").Replace
	for _, line := range strings.Fields(`@CO|x @HD|VN:1.5 @SQ|SN:e|LN:7|AH:c @SQ|SN:c|LN:9|AS:hg @RG|ID:a @RG|ID:b
		@PG|ID:ccs|CL:one @PG|ID:gmap|PP:ccs   @PG|ID:ccs|CL:one @PG|ID:gmap|PP:ccs   @PG|ID:ccs|CL:two @PG|ID:gmap|PP:ccs`) {
		h.Lines = append(h.Lines, withTabs(line))
	}
	want := strings.Fields(`@HD|VN:1.5 @SQ|SN:c|LN:9|AS:hg @SQ|SN:d|LN:8|M5:02000000000000000000000000000000|AH:* @SQ|SN:e|LN:7|AH:c @RG|ID:a @CO|x @RG|ID:b
		@PG|ID:ccs|CL:one @PG|ID:gmap|PP:ccs @PG|ID:ccs.1|CL:two @PG|ID:gmap.1|PP:ccs.1 @PG|ID:gmap.2|PN:gmap|CL:new|PP:gmap.1|VN:1`)
	text := headerText(t, h)
	if text != withTabs(strings.Join(want, "\n"))+"\n" {
		t.Errorf("got\n%s", text)
	}
	if e, _ := NewEncoder(h); e.textSize != len(text) {
		t.Errorf("BAM would give the text %d bytes, not %d", e.textSize, len(text))
	}
	for _, line := range append(strings.Fields("@SQ|SN:f|LN:9 @SQ|SN:c|LN:10 @SQ|SN:c @RG|ID:a|SM:s @PG|PN:p @PG|ID:p|x @XY|ID:a @CO text"), "", "@CO|a\nb") {
		h.Lines = []string{withTabs(line)}
		if _, err := NewEncoder(h); err == nil {
			t.Errorf("%q was accepted", line)
		}
	}
	if _, err := NewEncoder(Header{Alternates: []int{0}}); err == nil {
		t.Error("an alternate that is no reference was accepted")
	}
}
