package fastq

import (
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/input"
)

// FuzzReader checks that the fast path, the general parser and every placement
// of buffer and batch edges agree, and that what they accept is sound.
func FuzzReader(f *testing.F) {
	for _, form := range forms {
		f.Add(form.text)
	}
	for _, fault := range faults {
		f.Add(fault.text)
	}
	f.Add(string(rawBAM(f, everyTag, "a\t77\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII")))
	f.Fuzz(func(t *testing.T, text string) {
		got := parse(t, text)
		if strings.ContainsAny(got.err, "\r\n") {
			t.Fatalf("error %q is not one line", got.err)
		}
		for _, r := range got.reads {
			if input.Letters.Span([]byte(r.seq)) != len(r.seq) || strings.ContainsAny(r.name+r.comment, "\r\n") ||
				r.qual != noQual && (len(r.qual) != len(r.seq) || input.Graphic.Span([]byte(r.qual)) != len(r.qual)) {
				t.Fatalf("accepted %q", r)
			}
		}
		if got.err != "" || input.Describe([]byte(text)) == input.BAM {
			return
		}
		// After blank lines that use up the scanner's first read, every byte is at an edge.
		padding := strings.Repeat("\n", input.HeadLength)
		if again := parse(t, padding+got.text); !again.equal(got) {
			t.Fatalf("written as %q, which reads as %q, not %q", got.text, again, got)
		}
		parse(t, padding+text)
	})
}

// FuzzTolerance checks that tolerance changes nothing about pairs that need
// none, and that the batches change nothing about the rest.
func FuzzTolerance(f *testing.F) {
	for _, names := range []string{"p/1 p/2 q.1 q.2 r r", "m_1 m_2 p/1 p/3 s", "S.1 S.2 S.2"} {
		f.Add(named(names))
	}
	f.Fuzz(func(t *testing.T, text string) {
		open := func() *Reader { return NewInterleavedReader(reader("in", text)) }
		if strict := drain(open(), 1000); strict.err != "" || input.Describe([]byte(text)) == input.BAM {
			r := open()
			r.Tolerate(nil)
			if drain(r, 1000).err == "" {
				templates(t, open)
			}
			return
		}
		want := listTemplates(open(), 1000)
		if got, _ := templates(t, open); got != want {
			t.Fatalf("got %q, but without tolerance %q", got, want)
		}
	})
}
