package mapper

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/io/fastq"
)

const (
	// groupReads is the most reads of a batch that are searched together: enough to overlap
	// cache misses, while their strata and places stay in the L2 cache.
	groupReads = 800
	// fewPlaces is the most places of one read that are located along with its group.
	fewPlaces = 32
)

// A placer chooses the places of one worker's reads, and hands them to an Encoder.
type placer struct {
	out     *pipeline.Output
	opts    *MapOptions
	encoder Encoder
	stats   *Stats

	reads     []Read     // the current group
	penalties []byte     // of all its reads
	matchers  []*matcher // one, and another for second mates if their strand differs
	cursor    cursor
	comparer  comparer
	hits      [2]Hit

	pairing pairing
	held    []placement
	// Pairs whose best strata have no concordant placement are searched again, for all strata.
	wideMatcher *matcher
	wideReads   []Read
}

func newPlacer(job *Job, opts *MapOptions, out *pipeline.Output, encoder Encoder, stats *Stats) (_ *placer, err error) {
	p := &placer{
		out: out, opts: opts, encoder: encoder, stats: stats,
		penalties: []byte{}, // so that no read's are nil
		cursor:    newCursor(out.Fail, maxLocate),
		comparer:  comparer{index: job.Index},
		pairing:   newPairing(job.Index, opts, out),
	}
	for _, strand := range slices.Compact([]index.Strand{opts.Strand, opts.secondMateStrand()}) {
		m, err := newMatcher(job, strand, opts.Search)
		if err != nil {
			return nil, err
		}
		p.matchers = append(p.matchers, m)
	}
	// One searcher serves both mates, since pairing heeds the strands anyway.
	allStrata := opts.Search
	allStrata.AllStrata = true
	p.wideMatcher, err = newMatcher(job, index.BothStrands, allStrata)
	return p, err
}

func (p *placer) process(records []fastq.Record) error {
	for len(records) > 0 && p.out.Err() == nil {
		n := p.groupLength(records)
		if err := p.search(records[:n]); err != nil {
			return err
		}
		if err := p.widen(); err != nil {
			return err
		}
		p.write()
		records = records[n:]
	}
	return nil
}

// groupLength returns how many records the next group takes. It never parts two mates.
func (p *placer) groupLength(records []fastq.Record) int {
	n := groupReads
	if records[0].Mate != 0 {
		n *= len(p.matchers)
	}
	groups := (len(records) + n - 1) / n
	n = len(records) / groups // a small last group would overlap few misses
	if records[n-1].Mate == 1 {
		n++
	}
	return n
}

// search makes records the current group, and finds their strata and first places.
func (p *placer) search(records []fastq.Record) error {
	for _, m := range p.matchers {
		m.reset()
	}
	p.reads = slices.Grow(p.reads[:0], len(records))[:len(records)]
	clear(p.reads)
	p.penalties = p.penalties[:0]
	trims := p.opts.Pattern != nil || p.opts.Trim5 > 0 || p.opts.Trim3 > 0
	for i := range records {
		r := &p.reads[i]
		r.Record = &records[i]
		r.Pattern = r.Seq
		if trims {
			r.Pattern = p.opts.pattern(r.Record)
		}
		if p.opts.AppendPenalties != nil {
			start := len(p.penalties)
			p.penalties = p.opts.AppendPenalties(p.penalties, r.Record, len(r.Pattern))
			r.penalties = p.penalties[start:]
		}
		if r.Mate != 0 {
			r.palindrome = !p.opts.Search.PalindromesTwice && nucleotide.IsPalindrome(r.Pattern)
		}
		if r.Mate == 2 {
			p.matchers[len(p.matchers)-1].add(r)
		} else {
			p.matchers[0].add(r)
		}
	}
	for _, m := range p.matchers {
		if err := m.match(); err != nil {
			return err
		}
	}

	for i := range p.reads {
		r := &p.reads[i]
		r.Records = p.opts.records(r.Places)
		if p.opts.WholePairs && r.Mate != 0 {
			r.Records = min(r.Places, 1) // until the placements are counted
		}
		switch r.Mate {
		case 0:
			r.queue(min(r.Records, fewPlaces))
		case 2:
			p.queuePair(p.pairAt(i - 1))
		}
	}
	for _, m := range p.matchers {
		if err := m.locate(); err != nil {
			return err
		}
	}
	return nil
}

func (p *placer) pairAt(i int) *[2]Read { return (*[2]Read)(p.reads[i:]) }

func (p *placer) write() {
	for i := 0; i < len(p.reads) && p.out.Err() == nil; i++ {
		switch p.reads[i].Mate {
		case 0:
			p.writeAlone(p.reads[i : i+1])
		case 1:
			p.writePair(p.pairAt(i))
		}
	}
}

// writeAlone places a read, or each of two mates, on its own.
func (p *placer) writeAlone(reads []Read) {
	for i := range reads {
		r := &reads[i]
		p.stats.countAlone(r.Places, r.Records > 0)
		if r.Records > 0 {
			p.stats.ByMismatches[r.strata[0].Mismatches]++
		}
	}
	p.encoder.Begin(reads, 0)
	for i := range reads {
		if reads[i].Records == 0 {
			p.encoder.Alone(i, nil)
		} else {
			p.writePlaces(i, &reads[i])
		}
	}
}

// writePlaces writes the records of r, which is the mate-th of the reads that were begun.
func (p *placer) writePlaces(mate int, r *Read) {
	hit := &p.hits[0]
	left := r.Records
	if best := &r.strata[0]; left == 1 && best.queued > 0 { // as for most reads
		hit.Unique = r.Best == 1
		p.describe(hit, r, best, r.matcher.located[best.offset])
		p.encoder.Alone(mate, hit)
		return
	}
	for i := 0; left > 0; i++ {
		s := &r.strata[i]
		n := min(left, s.Count())
		hit.Unique = i == 0 && r.Best == 1
		p.cursor.open(r, s, n)
		for p.cursor.more() && p.out.Err() == nil {
			p.describe(hit, r, s, p.cursor.next())
			p.encoder.Alone(mate, hit)
		}
		left -= n
	}
}

// describe makes hit the place at, of r's stratum s.
func (p *placer) describe(hit *Hit, r *Read, s *stratum, at index.Place) {
	hit.Place = at
	hit.Stratum = s.Stratum
	hit.Mismatches = hit.Mismatches[:0]
	if s.Mismatches == 0 && p.opts.hasExactTail(r, s) {
		return
	}
	mismatches, err := p.comparer.appendMismatches(hit.Mismatches, r.Pattern, at)
	hit.Mismatches = mismatches
	p.out.Fail(err)
}

// hasExactTail reports whether r is known to have no mismatch after its seed, at the places of s.
func (o *MapOptions) hasExactTail(r *Read, s *stratum) bool {
	seed := o.seedLength(r.Pattern)
	if seed == len(r.Pattern) {
		return true
	}
	return r.penalties != nil && s.Penalty == 0 && bytes.IndexByte(r.penalties[seed:], 0) < 0
}
