package reads

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
)

// Lanes are files to be read in turn: each lane is one file, or two of mates.
type Lanes [][]string

// LanesOf takes a list of files and, if there is one, an equally long list of their mates.
func LanesOf(lists ...[]string) Lanes {
	lanes := make(Lanes, len(lists[0]))
	for _, list := range lists {
		for lane, path := range list {
			lanes[lane] = append(lanes[lane], path)
		}
	}
	return lanes
}

// ParseLanes takes a READS operand and, if there is one, MATES. Each is a file
// or, if no file has that whole name, a comma list of files.
func ParseLanes(operands ...string) (Lanes, error) {
	var lists [][]string
	for i, operand := range operands {
		paths := []string{operand}
		if _, err := os.Lstat(operand); err != nil {
			paths = strings.Split(operand, ",")
		}
		switch {
		case len(paths) > 1 && slices.Contains(paths, ""):
			return nil, fmt.Errorf("the list of lanes %q has an empty name", operand)
		case i > 0 && len(paths) != len(lists[0]):
			return nil, fmt.Errorf("READS and MATES must list as many lanes, but have %d and %d", len(lists[0]), len(paths))
		}
		lists = append(lists, paths)
	}
	return LanesOf(lists...), nil
}

// Paths returns all the files.
func (l Lanes) Paths() []string { return slices.Concat(l...) }

// A Lane is one that is open.
type Lane struct {
	*fastq.Reader                  // nil once it is closed
	Texts         []*input.Scanner // by mate; likewise
	paths         []string
	files         []*input.File
}

// NewLane reads one text, or two of mates.
func NewLane(texts []*input.Scanner, interleaved bool) Lane {
	reader := fastq.NewReader(texts[0], texts[0].Name())
	switch {
	case len(texts) == 2:
		reader = fastq.NewPairReader(reader, fastq.NewReader(texts[1], texts[1].Name()))
	case interleaved:
		reader = fastq.NewInterleavedReader(reader)
	}
	return Lane{Reader: reader, Texts: texts}
}

// OpenLane opens a lane's files. rewrite, if set, turns each into FASTQ or FASTA.
func OpenLane(paths []string, opts Options, rewrite func(*input.File) io.Reader) (Lane, error) {
	var files []*input.File
	var texts []*input.Scanner
	for _, path := range paths {
		file, err := input.Open(path, opts.Threads, opts.Warn)
		if err != nil {
			return Lane{}, err
		}
		text := io.Reader(file)
		if rewrite != nil {
			text = rewrite(file)
		}
		files = append(files, file)
		texts = append(texts, input.NewScanner(text, file.Name()))
	}
	l := NewLane(texts, opts.Interleaved)
	l.paths, l.files = paths, files
	return l, nil
}

// Close lets go of the lane's files and memory.
func (l *Lane) Close() {
	for _, file := range l.files {
		file.Close() // nothing is lost if a file that was only read fails to close
	}
	l.Reader, l.Texts = nil, nil
}
