// Package search is the contract between the three indexes and their users.
//
// Whole-read matches and seeds both reduce to one question: which is the longest
// prefix of a packed pattern that occurs often enough, and where? An Engine
// answers many such queries at once, in whatever order they finish.
package search

import (
	"github.com/gmap/gmap/index/internal/packed"
)

// InFlight is how many queries an engine works on at once. A usual batch then starts all together,
// so that its longest searches end soonest, and maps a twentieth faster than with 256.
const InFlight = 1024

// A Query is a stretch of a batch's patterns, of at least one symbol.
type Query struct{ Start, Length int }

// A Result is a query's longest prefix that occurs at least minCount times.
// Either way its occurrences are in row order, which every engine shares.
type Result struct {
	ID            int
	Length, Count int
	Row           int   // the first of Count rows, unless the search located them
	Ends          []int // if it did: the text position after each occurrence
}

// AppendEnds appends r.Ends, sparing the usual single one a call of copy.
func (r *Result) AppendEnds(dst []int) []int {
	if len(r.Ends) == 1 {
		return append(dst, r.Ends[0])
	}
	return append(dst, r.Ends...)
}

// An Engine runs queries for one goroutine.
type Engine interface {
	// Reset starts a batch, whose queries have IDs below ids. No two in flight share one.
	Reset(patterns packed.Array, ids, minCount int)
	Submit(id int, q Query)
	// Advance does some of the work, and returns the queries that it finished.
	// They are valid until the next call.
	Advance() []Result
	// Locate replaces rows with their positions. No query is in flight.
	Locate(rows []int)
}

// A Plain search answers one query at a time.
type Plain interface {
	// Longest appends to ends whatever it returns as the result's Ends.
	Longest(patterns packed.Array, q Query, minCount int, ends *[]int) Result
	Position(row int) int
}

// OneByOne returns an engine that runs a plain search on each query in turn.
func OneByOne(plain Plain) Engine { return &oneByOne{plain: plain} }

type oneByOne struct {
	plain    Plain
	patterns packed.Array
	minCount int
	ids      []int
	queries  []Query
	results  []Result
	ends     []int
}

func (e *oneByOne) Reset(patterns packed.Array, _, minCount int) {
	e.patterns, e.minCount = patterns, minCount
	e.ids, e.queries = e.ids[:0], e.queries[:0]
}

func (e *oneByOne) Submit(id int, q Query) {
	e.ids, e.queries = append(e.ids, id), append(e.queries, q)
}

func (e *oneByOne) Advance() []Result {
	e.results, e.ends = e.results[:0], e.ends[:0]
	for i, q := range e.queries {
		result := e.plain.Longest(e.patterns, q, e.minCount, &e.ends)
		result.ID = e.ids[i]
		e.results = append(e.results, result)
	}
	e.ids, e.queries = e.ids[:0], e.queries[:0]
	return e.results
}

func (e *oneByOne) Locate(rows []int) {
	for i, row := range rows {
		rows[i] = e.plain.Position(row)
	}
}
