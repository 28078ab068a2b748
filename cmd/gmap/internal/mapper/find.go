package mapper

import (
	"io"
	"slices"

	"github.com/gmap/gmap/index"
)

// A Finder writes the places of named patterns as BED6, or their counts.
// Sorting a pattern's places takes 8 bytes for each.
type Finder struct {
	w         io.Writer
	countOnly bool
	contigs   []index.Contig
	queue     placeQueue
	err       error

	names    []string
	patterns [][]byte
	letters  []byte // holds the patterns
	matches  []index.Match
	sorted   []placeKey
	buf      []byte
}

// NewFinder returns a Finder that writes to w.
func NewFinder(w io.Writer, x *index.Index, opts index.SearchOptions, countOnly bool) (*Finder, error) {
	searcher, err := x.NewSearcher(opts)
	if err != nil {
		return nil, err
	}
	f := &Finder{w: w, countOnly: countOnly, contigs: x.Contigs()}
	f.queue = placeQueue{searcher: searcher, fail: func(err error) { f.err = err }}
	return f, nil
}

// Add adds a pattern, which is searched with its batch.
func (f *Finder) Add(name string, pattern []byte) error {
	f.letters = append(f.letters, pattern...)
	f.names = append(f.names, printable(name))
	f.patterns = append(f.patterns, f.letters[len(f.letters)-len(pattern):])
	if len(f.patterns) < maxLocate && len(f.letters) < defaultBatchSize {
		return nil
	}
	return f.Flush()
}

// printable keeps a name within its column.
func printable(name string) string {
	b := []byte(name)
	for i, c := range b {
		if c <= ' ' || c == 0x7f {
			b[i] = '_'
		}
	}
	return string(b)
}

// Flush writes the results of all patterns added so far.
func (f *Finder) Flush() error {
	if f.err == nil {
		f.matches, f.err = f.queue.searcher.Match(f.matches[:0], f.patterns)
	}
	if f.err != nil {
		return f.err
	}
	f.queue.reset(maxLocate)
	for _, m := range f.matches {
		f.queue.push(m, 0, m.Count())
	}
	for i, m := range f.matches {
		if f.countOnly {
			f.buf = append(appendField(append(f.buf, f.names[i]...), m.Count()), '\n')
		} else {
			f.writePlaces(f.names[i], len(f.patterns[i]), m.Count())
		}
	}
	f.names, f.patterns, f.letters = f.names[:0], f.patterns[:0], f.letters[:0]
	f.write()
	return f.err
}

func (f *Finder) writePlaces(name string, length, count int) {
	f.sorted = slices.Grow(f.sorted[:0], count)
	for len(f.sorted) < count && f.err == nil {
		f.sorted = append(f.sorted, keyOf(f.queue.next()))
	}
	slices.Sort(f.sorted)
	for i := 0; i < count && f.err == nil; i++ {
		at := f.sorted[i].place()
		b := appendField(appendField(append(f.buf, f.contigs[at.Contig].Name...), at.Start), at.Start+length)
		f.buf = append(append(append(b, '\t'), name...), '\t', '0', '\t', strandSign(at.Reverse), '\n')
		if len(f.buf) >= defaultBatchSize {
			f.write()
		}
	}
}

func (f *Finder) write() {
	if f.err == nil && len(f.buf) > 0 {
		_, f.err = f.w.Write(f.buf)
	}
	f.buf = f.buf[:0]
}
