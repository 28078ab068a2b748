package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/succinct"
)

// Paths are the heavy paths of the paper's Theorem 3.
//
// A node below d₃ rows is light-heavy if it has at least e, and light-light
// otherwise. A heavy path goes from each light-heavy node to its largest child,
// for as long as that is light-heavy. A search compares the pattern with the text
// once for a whole path, at one of the rows that go its full length: the leaf.
// Leaving a path halves the rows, so there are O(log d₃) paths to a search. At a
// light-light node, Theorem 2's search takes over.
//
// The paper finds a path in a compressed suffix tree over a second BWT. Here a
// path is a list of stops, each known by its rows in the one BWT. The stops are
// its nodes, and the points on its edges where the first row is sampled. A
// search reaches one in O(b) steps, unless the path is as short as that and has
// none. Rows keep their order along a path, so the rows where a comparison ends
// lie around the leaf's row there. That replaces the paper's conversion between
// the two BWTs, which is wrong.
type Paths struct {
	PathParameters
	stops   *succinct.Sparse // by key
	next    succinct.Array   // one more than the next node on each stop's path, or 0
	shapes  succinct.Array   // (length × d₃ + rows) × d₃ + leaf
	inverse *bwtrev.Inverse
}

// PathParameters are the choices made in building Paths.
type PathParameters struct {
	Heavy      int // d₃: paths run through nodes with fewer rows; at most 256
	LightHeavy int // the paper's e, at least 2
	Sample     int // the paper's b, which the transform was built with
	MaxStops   int // to look at; a text with more has paths missing, which costs time only
}

const maxPathRows = 256

// A stop is a point on a heavy path.
type stop struct {
	rows   int
	leaf   int // which of its rows goes the whole path
	next   int // index of the next node, or -1
	length int // symbols to that node
}

func (p PathParameters) isLightHeavy(rows int) bool { return rows >= p.LightHeavy && rows < p.Heavy }

func (p PathParameters) key(r bwtrev.Range) int { return r.Lo*p.Heavy + r.Size() }

// LoadPaths reads what WritePaths wrote, and the transform's inverse samples.
// It returns nil if f.Err is set.
func LoadPaths(f *container.File, bwt bwtrev.BWT) *Paths {
	p := &Paths{}
	var stops, longest int
	f.Ints("paths", &p.Heavy, &p.LightHeavy, &p.Sample, &stops, &longest)
	if !f.Require(p.Heavy > 0 && p.Heavy <= maxPathRows && p.Sample > 0 && p.Sample <= 1<<16 && longest < bwt.Rows(), "paths") {
		return nil
	}
	p.stops = succinct.LoadSparse(f, "paths.stops", stops, bwt.Rows()*p.Heavy)
	p.next = succinct.LoadArray(f, "paths.next", stops, stops+1)
	p.shapes = succinct.LoadArray(f, "paths.shapes", stops, (longest+1)*p.Heavy*p.Heavy)
	p.inverse = bwtrev.LoadInverse(f, bwt, p.Sample)
	if f.Err() != nil {
		return nil
	}
	return p
}

func (p *Paths) stop(index int) stop {
	p.next.Prefetch(index)
	shape := p.shapes.At(index)
	return stop{rows: shape / p.Heavy % p.Heavy, leaf: shape % p.Heavy, next: p.next.At(index) - 1, length: shape / p.Heavy / p.Heavy}
}

// Costs in units of b steps: what a comparison along a path takes at most, and
// how far a search can be from a stop, unless stops are missing.
const (
	pathCost     = 3
	stopDistance = 8
)

// A pathFollower is Theorem 3's shortcut.
type pathFollower struct {
	index     *Index
	paths     *Paths
	otherwise shortcut
}

func (f *pathFollower) try(c *cursor) outcome {
	if !f.paths.awaitsStop(c.Size(), c.stepped) {
		return f.otherwise.try(c)
	}
	f.followPath(c)
	if c.remaining() == 0 {
		return endsHere
	}
	return stepNext // which leaves the path
}

// awaitsStop says whether a search should step on to a stop, and not yet compare
// all its rows. It has stepped so often since it last left a path or a dictionary.
func (p *Paths) awaitsStop(rows, stepped int) bool {
	return p.isLightHeavy(rows) && stepped <= stopDistance*p.Sample*packed.WidthFor(p.Heavy)
}

// followPath goes from a stop down its heavy path for as long as the pattern
// agrees and enough rows are left. From rows that are no stop it goes nowhere.
func (f *pathFollower) followPath(c *cursor) {
	x, p := f.index, f.paths
	if c.remaining() <= pathCost*p.Sample {
		return
	}
	x.bwt.Prefetch(c.Lo)
	number, isStop := p.stops.Index(p.key(c.Range))
	if !isStop {
		return
	}
	from := p.stop(number)
	if from.next < 0 {
		return
	}
	c.counts.Paths++
	leaf := x.compare(c.patterns, c.at(), int(c.Stop), x.bwt.Position(c.Lo+from.leaf))
	to, length := p.descend(from, leaf.length, c.minCount)
	if length > 0 {
		first := p.inverse.Row(leaf.position+length) - to.leaf
		c.jumpTo(node{Range: bwtrev.Range{Lo: first, Hi: first + to.rows}}, length)
	}
}

// descend goes down a path by at most limit symbols, while minCount rows are left.
// If it ends on an edge it returns the node below, which has as many rows.
func (p *Paths) descend(here stop, limit, minCount int) (reached stop, length int) {
	for length < limit && here.next >= 0 && here.length > 0 {
		below := p.stop(here.next)
		if below.rows < minCount {
			break
		}
		length += here.length
		here = below
	}
	return here, min(length, limit)
}
