package bowtieindex

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/ebwt"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fasta"
)

// An Inspection is what bowtie-inspect is asked to print.
type Inspection struct {
	Names, Summary bool // the first wins; with neither, FASTA
	Across         int  // letters in a line; below 1, see lineLength
	FromTransform  bool // -e
}

// lineLength follows bowtie-inspect, which ends lines at its buffer's size when it is told to end none.
func (in Inspection) lineLength() int {
	switch {
	case in.Across > 0:
		return in.Across
	case in.FromTransform:
		return math.MaxInt
	}
	return 60000
}

// Inspect prints the reference as bowtie-inspect does. It converts nothing.
func Inspect(out io.Writer, s *prefix.Source, in Inspection) error {
	if theirs, ok := s.Foreign.(bowties); ok {
		return in.print(out, theirs.Index, func(sink fasta.Sink) error {
			if err := theirs.Verify(); err != nil {
				return err
			}
			return theirs.Copy(sink)
		})
	}
	x, err := index.Open(s.Path)
	if err != nil {
		return err
	}
	defer x.Close()
	if alphabet := x.Info().Alphabet; alphabet != index.DNA {
		return fmt.Errorf("%s: this is a %s index; use 'gmap extract'", s.Path, alphabet)
	}
	contigs, err := contigsOf(x)
	if err != nil {
		return err
	}
	// gmap's index has no such parameters, so it shows bowtie-build's defaults.
	outline := &ebwt.Index{Contigs: contigs, SampleStep: 32, KmerLength: 10}
	return in.print(out, outline, func(sink fasta.Sink) error { return copyContigs(sink, x, contigs) })
}

func (in Inspection) print(out io.Writer, outline *ebwt.Index, copyTo func(fasta.Sink) error) error {
	w := bufio.NewWriterSize(out, 256<<10) // it keeps its first error
	switch {
	case in.Names:
		for _, c := range outline.Contigs {
			fmt.Fprintln(w, c.Title)
		}
	case in.Summary:
		fmt.Fprintf(w, "SA-Sample\t1 in %d\nFTab-Chars\t%d\n", outline.SampleStep, outline.KmerLength)
		for i, c := range outline.Contigs {
			fmt.Fprintf(w, "Sequence-%d\t%s\t%d\n", i+1, c.Title, c.Length)
		}
	default:
		text := &fastaWriter{out: w, lineLength: in.lineLength()}
		if err := copyTo(text); err != nil {
			return err
		}
		text.endLine()
	}
	return w.Flush()
}

func contigsOf(x *index.Index) ([]ebwt.Contig, error) {
	titles, err := x.Titles()
	var contigs []ebwt.Contig
	for i, c := range x.Contigs() {
		if titles != nil {
			c.Name = titles[i]
		}
		contigs = append(contigs, ebwt.Contig{Title: c.Name, Length: int64(c.Length)})
	}
	return contigs, err
}

func copyContigs(sink fasta.Sink, x *index.Index, contigs []ebwt.Contig) (err error) {
	const step = 256 << 10
	var letters []byte
	for i, c := range contigs {
		if err := sink.StartContig(c.Title); err != nil {
			return err
		}
		for start := 0; start < int(c.Length); start += step {
			if letters, err = x.Extract(letters[:0], i, start, min(start+step, int(c.Length))); err != nil {
				return err
			}
			isBase.ReplaceOthers(letters, 'N') // as bowtie stores them
			if _, err := sink.Write(letters); err != nil {
				return err
			}
		}
	}
	return x.CheckUnchanged()
}

type fastaWriter struct {
	out                *bufio.Writer
	lineLength, column int
}

func (w *fastaWriter) StartContig(title string) error {
	w.endLine()
	_, err := fmt.Fprintf(w.out, ">%s\n", title)
	return err
}

func (w *fastaWriter) Write(letters []byte) (int, error) {
	for done := 0; done < len(letters); {
		n, err := w.out.Write(letters[done:][:min(len(letters)-done, w.lineLength-w.column)])
		done += n
		if err != nil {
			return done, err
		}
		if w.column += n; w.column == w.lineLength {
			w.endLine()
		}
	}
	return len(letters), nil
}

func (w *fastaWriter) endLine() {
	if w.column > 0 {
		w.out.WriteByte('\n')
		w.column = 0
	}
}
