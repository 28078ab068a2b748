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
