package bowtie

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
)

// The reads of -r and -c are rewritten as FASTA and FASTQ, so that one parser serves
// all formats, and written back in their own form for --al, --un and --max.

// A rawReader turns lines of bases into FASTA records that are named by their numbers.
// A tab and what follows it become the comment, in hexadecimal so that the parser keeps every byte.
type rawReader struct {
	text    *input.Scanner
	number  int
	pending []byte
	err     error

	bases, rest []byte // of the current line
}

func newRawReader(file *input.File, firstNumber int) *rawReader {
	return &rawReader{text: input.NewScanner(file, file.Name()), number: firstNumber}
}

func (r *rawReader) Read(p []byte) (int, error) {
	const enough = 64 << 10
	for len(r.pending) < min(len(p), enough) && r.err == nil {
		r.err = r.convertLine()
	}
	if len(r.pending) == 0 {
		return 0, r.err
	}
	n := copy(p, r.pending)
	r.pending = append(r.pending[:0], r.pending[n:]...)
	return n, nil
}

func (r *rawReader) convertLine() error {
	if r.text.Kind() == input.BAM {
		return &input.Error{File: r.text.Name(), Err: errBAM}
	}
	first, more := r.text.NextLine(false)
	switch {
	case r.text.Err() != nil:
		return r.text.Fail("", r.text.Line(), nil)
	case !more:
		return io.EOF
	case first == '>' || first == '@':
		return r.text.Fail("", r.text.Line(), fmt.Errorf("expected bare bases because of -r, but found the header %s", input.Quote(r.text.AppendLine(nil))))
	}
	r.bases = r.text.AppendRun(r.bases[:0], input.Letters, input.MaxLine)
	if next, _ := r.text.Peek(); input.Letters.Has(next) {
		return r.text.Fail("", r.text.Line(), fmt.Errorf("the line is longer than the limit of %d bases", input.MaxLine))
	}
	line := r.text.Line()
	r.rest, _ = r.text.ReadLine(r.rest[:0])
	gap, _, hasTab := bytes.Cut(r.rest, []byte("\t"))
	if r.text.Err() != nil {
		return r.text.Fail("", line, nil)
	}
	if len(bytes.TrimSpace(gap)) > 0 {
		return r.text.Fail("", line, input.NotABase(gap[0]))
	}
	r.pending = decimal.Append(append(r.pending, '>'), r.number)
	if hasTab {
		r.pending = hex.AppendEncode(append(r.pending, ' '), r.rest)
	}
	r.pending = append(append(append(r.pending, '\n'), r.bases...), '\n')
	r.number++
	return nil
}

// argumentsAsLane takes the reads of -c: one list, or one for each mate.
func argumentsAsLane(lists [][]string, interleaved bool) (reads.Lane, error) {
	var texts []*input.Scanner
	for _, list := range lists {
		text, err := argumentsAsFASTQ(list)
		if err != nil {
			return reads.Lane{}, err
		}
		texts = append(texts, input.NewScanner(text, "the command line"))
	}
	return reads.NewLane(texts, interleaved), nil
}

// argumentsAsFASTQ rewrites reads that are given as BASES or BASES:QUALITIES.
func argumentsAsFASTQ(reads []string) (io.Reader, error) {
	var text bytes.Buffer
	for number, read := range reads {
		bases, qualities, hasQualities := strings.Cut(read, ":")
		if !hasQualities {
			qualities = strings.Repeat(string(rune(phred33+defaultQuality)), len(bases))
		}
		switch {
		case input.Letters.Span([]byte(bases)) < len(bases):
			return nil, fmt.Errorf("-c: the read %q has more than letters", read)
		case len(qualities) != len(bases) || input.Graphic.Span([]byte(qualities)) < len(qualities):
			return nil, fmt.Errorf("-c: the read %q needs a quality from '!' to '~' for each base", read)
		}
		fmt.Fprintf(&text, "@%d\n%s\n+\n%s\n", number, bases, qualities)
	}
	return &text, nil
}

// appendCopy appends a read in the format in which it came.
func (f readFormat) appendCopy(dst []byte, r *fastq.Record) []byte {
	switch f {
	case formatRaw:
		dst, _ = hex.AppendDecode(append(dst, r.Seq...), r.Comment)
		return append(dst, '\n')
	case formatArguments:
		return fmt.Appendf(dst, "%s\t%s\t%s\n", r.Name, r.Seq, r.Qual)
	}
	return r.AppendTo(dst)
}
