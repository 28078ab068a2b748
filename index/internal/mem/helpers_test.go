package mem

import (
	"bytes"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/oracle"
)

// work tallies what searches cost.
type work struct{ searches, steps, located, compared, decoded int }

// A plainIndex is backward search over whole tables of ranks and positions.
type plainIndex struct {
	work
	layout    *layout.Layout
	text      []byte
	positions []int
	next      [4][]int // by base and row: the row that the base's next occurrence leads to
	locates   int      // a search locates up to so many rows itself, as the compact engine may
}

func newPlainIndex(contigs ...[]byte) *plainIndex {
	x := &plainIndex{layout: texttest.Layout(contigs), text: texttest.Spell(contigs)}
	x.positions = texttest.PositionsByRow(x.text)
	row := 1 + bytes.Count(x.text, []byte("$"))
	for code := range x.next {
		for _, position := range x.positions {
			x.next[code] = append(x.next[code], row)
			if position < len(x.text) && x.text[position] == "ACGT"[code] {
				row++
			}
		}
		x.next[code] = append(x.next[code], row)
	}
	return x
}

func (x *plainIndex) Position(row int) int {
	x.located++
	return x.positions[row]
}

func (x *plainIndex) Longest(patterns packed.Array, q search.Query, minCount int, _ *[]int) search.Result {
	rows, length := span{0, len(x.positions)}, 0
	for ; length < q.Length; length++ {
		next := x.next[patterns.At(q.Start+length)]
		if next[rows.hi]-next[rows.lo] < minCount {
			break
		}
		rows = span{next[rows.lo], next[rows.hi]}
	}
	x.searches++
	x.steps += length
	if rows.size() <= x.locates {
		return search.Result{Length: length, Count: rows.size(), Ends: x.positions[rows.lo:rows.hi]}
	}
	return search.Result{Length: length, Count: rows.size(), Row: rows.lo}
}

func (x *plainIndex) Common(pattern packed.Array, at, p, limit int) int {
	n := x.layout.Common(pattern, at, p, limit)
	x.compared += n
	return n
}

func (x *plainIndex) extract(from, to int, visit func(codes []int32)) {
	for _, letter := range x.text[from:to] {
		code := bytes.IndexByte([]byte("ACGT"), letter)
		if code < 0 {
			panic("extracting across a separator")
		}
		x.decoded++
		visit([]int32{int32(code)})
	}
}

// finder returns one without a census, whose comparisons are tallied.
func (x *plainIndex) finder() *Finder {
	f := NewFinder(x.layout.Text, nil)
	f.extender.text = x
	return f
}

// each visits a search's MEMs as package index does.
func (x *plainIndex) each(f *Finder, s *Search, visit func(MEM)) {
	engine := search.OneByOne(x)
	for _, strand := range []Strands{Forward, Reverse} {
		for window := range s.Windows() {
			f.Find(engine, s, window, strand, Reverse&^strand, func(m MEM) bool {
				visit(m)
				return true
			})
		}
	}
}

func (x *plainIndex) all(f *Finder, s *Search) (mems []oracle.MEM) {
	x.each(f, s, func(m MEM) {
		contig, start, _ := x.layout.Place(m.Position()+int(m.Length), int(m.Length))
		place := oracle.Place{Contig: contig, Start: start, Reverse: m.Strand() == Reverse}
		mems = append(mems, oracle.MEM{Start: int(m.Start), End: int(m.Start + m.Length), Place: place})
	})
	return mems
}

// count runs a search with the tuning that ships, and starts the tally anew.
func (x *plainIndex) count(f *Finder, query []byte, opts Options) (n int) {
	x.work = work{}
	x.each(f, NewSearch(query, opts), func(MEM) { n++ })
	return n
}
