package fastq

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A read is a Record that outlives its batch. FASTA has the quality noQual.
type read struct{ name, comment, seq, qual string }

const noQual = "(none)"

// A result is all that a Reader delivers, up to the first error of Read or Check.
type result struct {
	reads []read
	text  string // the reads through AppendTo
	err   string
}

func (a result) equal(b result) bool {
	return slices.Equal(a.reads, b.reads) && a.text == b.text && a.err == b.err
}

// drain reads into two batches in turn, and looks at each only after the other
// has been filled, as a pipeline would.
func drain(r *Reader, size int) (got result) {
	var text []byte
	var checkErr error
	current, next := new(Batch), new(Batch)
	err := r.Read(current, size)
	for ; err == nil; current, next = next, current {
		err = r.Read(next, size)
		if checkErr == nil {
			checkErr = current.Check()
		}
		for _, record := range current.Records {
			qual := string(record.Qual)
			if record.Qual == nil {
				qual = noQual
			}
			got.reads = append(got.reads, read{string(record.Name), string(record.Comment), string(record.Seq), qual})
			text = record.AppendTo(text)
		}
	}
	if got.text = string(text); checkErr != nil {
		got.err = checkErr.Error()
	} else if err != io.EOF {
		got.err = err.Error()
	}
	return got
}

func reader(name, text string) *Reader { return NewReader(strings.NewReader(text), name) }

// chopped gives at most n bytes per Read.
type chopped struct {
	r io.Reader
	n int
}

func (c chopped) Read(p []byte) (int, error) { return c.r.Read(p[:min(len(p), c.n)]) }

// parse reads text in several ways, which must all agree.
func parse(t testing.TB, text string) result {
	t.Helper()
	general := reader("in", text)
	general.sources[0].generalOnly = true
	want := drain(general, 1<<12)
	for _, way := range []struct{ piece, size int }{{1 << 20, 1 << 12}, {1 << 20, 1}, {1, 100}, {61, 300}} {
		// Pieces apply only past the head that the scanner reads first.
		r := NewReader(chopped{strings.NewReader(text), way.piece}, "in")
		if got := drain(r, way.size); !got.equal(want) {
			t.Fatalf("%q in pieces and batches of %v gives\n%q\nbut the general parser gives\n%q", text, way, got, want)
		}
	}
	return want
}

// simulate returns n FASTQ records of up to maxLength bases. Names depend only on n and suffix.
func simulate(n, minLength, maxLength int, suffix string) []byte {
	random := rand.New(rand.NewPCG(uint64(n), uint64(maxLength)))
	var out bytes.Buffer
	for i := range n {
		seq := make([]byte, minLength+random.IntN(maxLength-minLength+1))
		qual := make([]byte, len(seq))
		for j := range seq {
			seq[j], qual[j] = "ACGT"[random.IntN(4)], '!'+byte(random.IntN(42))
		}
		fmt.Fprintf(&out, "@machine:1:flowcell:2:%d%s\n%s\n+\n%s\n", i, suffix, seq, qual)
	}
	return out.Bytes()
}

func wantError(t *testing.T, got result, want string) {
	t.Helper()
	if !strings.Contains(got.err, want) || strings.ContainsAny(got.err, "\r\n") {
		t.Errorf("error is %q, want one line with %q", got.err, want)
	}
}
