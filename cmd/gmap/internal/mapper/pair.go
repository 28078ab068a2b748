package mapper

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

const (
	// fewPlaces is the most places of one mate that are located along with the batch.
	fewPlaces = 32
	// firstAnchors is how many are, if even the rarer mate has more.
	firstAnchors = 8
	// maxHeld is the most concordant placements of one pair that are kept in memory.
	maxHeld = 4096
)

// A pairMapper maps mates.
type pairMapper struct {
	out     *emitter
	opts    *MapOptions
	mates   [2]mate
	pairing pairing
	held    []placement
}

// A mate is the first or the second reads of a batch, with the places of the current one.
type mate struct {
	matcher
	plans []plan

	plan
	record  sam.Record
	pattern []byte
	found   index.Match
	located []index.Place // the places that were queued
	rest    placeQueue    // the others, for the few pairs that need them
	taken   int
	limit   int
}

// A plan says which of a mate's places were queued with the batch.
type plan struct{ first, queued int }

func newPairMapper(out *emitter, opts *MapOptions) (*pairMapper, error) {
	p := &pairMapper{out: out, opts: opts}
	p.pairing = newPairing(out, opts, &p.mates)
	for i, strand := range [2]index.Strand{opts.Strand, secondMateStrand(opts)} {
		m, err := newMatcher(out, strand)
		if err != nil {
			return nil, err
		}
		p.mates[i] = mate{matcher: m, rest: m.queue}
	}
	return p, nil
}

func secondMateStrand(opts *MapOptions) index.Strand {
	switch {
	case opts.Orientation == FF || opts.Strand == index.BothStrands:
		return opts.Strand
	case opts.Strand == index.Forward:
		return index.Reverse
	}
	return index.Forward
}

func (p *pairMapper) process(reads []fastq.Record) error {
	for i := range p.mates {
		m := &p.mates[i]
		m.plans = m.plans[:0]
		if err := m.match(reads[i:], 2, p.opts); err != nil {
			return err
		}
	}
	for pair := range len(reads) / 2 {
		p.queue(pair, reads[2*pair:])
	}
	for pair := 0; pair < len(reads)/2 && p.out.Err() == nil; pair++ {
		p.place(pair, reads[2*pair:])
	}
	return nil
}

// queue asks for the places that a pair is likely to need.
func (p *pairMapper) queue(pair int, reads []fastq.Record) {
	var counts, queued [2]int
	for i := range p.mates {
		counts[i] = p.mates[i].matches[pair].Count()
		queued[i] = min(p.opts.records(counts[i]), fewPlaces)
	}
	if queued[0] > 0 && queued[1] > 0 {
		anchor := rarer(counts[0], counts[1])
		if queued[anchor] = counts[anchor]; counts[anchor] > fewPlaces {
			queued[anchor] = firstAnchors
		}
		if other := 1 - anchor; counts[other] <= min(fewPlaces, counts[anchor]*p.pairing.windowCost) {
			queued[other] = counts[other]
		}
	}
	for i := range p.mates {
		m, first := &p.mates[i], 0
		if counts[i] > 1 {
			first = firstPlace(fastq.PairName(reads[0].Name, reads[1].Name), m.patterns[pair], counts[i])
		}
		m.plans = append(m.plans, plan{first, queued[i]})
		m.queue.push(m.matches[pair], first, queued[i])
	}
}

func (p *pairMapper) place(pair int, reads []fastq.Record) {
	name := fastq.PairName(reads[0].Name, reads[1].Name)
	for i := range p.mates {
		m := &p.mates[i]
		m.plan, m.pattern, m.found = m.plans[pair], m.patterns[pair], m.matches[pair]
		m.located = m.located[:0]
		for range m.queued {
			m.located = append(m.located, m.queue.next())
		}
		p.out.load(&m.record, name, &reads[i], mateFlags[i])
		m.record.Places = m.found.Count()
	}
	mapped := p.mates[0].queued > 0 && p.mates[1].queued > 0
	if !mapped || !p.writeConcordant() {
		p.writeApart()
	}
	p.out.keep(&reads[0], mapped)
	p.out.keep(&reads[1], mapped)
}

// rewind prepares next to return the first limit places, in the read's hashed order.
func (m *mate) rewind(limit int) { m.taken, m.limit = 0, limit }

func (m *mate) next() index.Place {
	m.taken++
	if m.taken <= m.queued {
		return m.located[m.taken-1]
	}
	if m.taken == m.queued+1 {
		m.rest.reset(fewPlaces)
		m.rest.push(m.found, (m.first+m.queued)%m.found.Count(), m.limit-m.queued)
	}
	return m.rest.next()
}

// writeConcordant writes the pair's concordant placements, and reports whether it has any.
func (p *pairMapper) writeConcordant() bool {
	first, second := &p.mates[0], &p.mates[1]
	// Two placements settle MAPQ. With few places all are found, for an even choice.
	enough, limit := max(p.opts.MaxRecords, 2), max(p.opts.MaxRecords, maxHeld)
	if min(first.found.Count(), second.found.Count()) <= fewPlaces {
		enough = limit
	}
	total := 0
	p.held = p.held[:0]
	p.pairing.start()
	p.pairing.search(enough, func(at placement) bool {
		if total++; total <= maxHeld {
			p.held = append(p.held, at)
		}
		return total < limit
	})
	if total == 0 {
		return false
	}

	records := min(total, p.opts.MaxRecords)
	for i := range p.mates {
		r := &p.mates[i].record
		r.Flags |= sam.Concordant
		r.MapQ, r.Records = mappingQuality(total), records
	}
	p.out.stats.Concordant += 2
	if total > maxHeld {
		// NH needed the count first, so they are found again, to be written as they come.
		p.pairing.search(records, func(at placement) bool {
			p.writePlacement(&at)
			records--
			return records > 0
		})
		return true
	}
	i := 0
	if total > 1 {
		i = pick(hashRead(first.record.Name, first.pattern)+mix(hashRead(nil, second.pattern)), total)
	}
	for range records {
		p.writePlacement(&p.held[i])
		if i++; i == total {
			i = 0
		}
	}
	return true
}

func (p *pairMapper) writePlacement(at *placement) {
	first, second := &p.mates[0].record, &p.mates[1].record
	align(first, p.opts.Trim5, len(p.mates[0].pattern), at.places[0])
	align(second, p.opts.Trim5, len(p.mates[1].pattern), at.places[1])
	first.Mate, second.Mate = second.Alignment, first.Alignment
	first.TemplateLength, second.TemplateLength = at.length, -at.length
	p.out.write(first)
	p.out.write(second)
	first.Flags |= sam.Secondary
	second.Flags |= sam.Secondary
}

// writeApart places each mate on its own. All its records point to the other's primary.
func (p *pairMapper) writeApart() {
	for i := range p.mates {
		m, r := &p.mates[i], &p.mates[i].record
		r.Records = p.opts.records(r.Places)
		if m.rewind(r.Records); r.Records > 0 {
			r.MapQ = mappingQuality(r.Places)
			align(r, p.opts.Trim5, len(m.pattern), m.next())
		}
		p.mates[1-i].record.Mate = r.Alignment
		p.out.stats.countAlone(r.Places, r.Records > 0)
	}
	for i := range p.mates {
		m, r := &p.mates[i], &p.mates[i].record
		for {
			r.TemplateLength = templateLength(&r.Alignment, &r.Mate)
			p.out.write(r)
			if m.taken == m.limit || p.out.Err() != nil {
				break
			}
			r.Flags |= sam.Secondary
			align(r, p.opts.Trim5, len(m.pattern), m.next())
		}
	}
}
