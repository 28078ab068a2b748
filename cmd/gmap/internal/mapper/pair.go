package mapper

import "slices"

const (
	// firstAnchors is how many places are located with the group, if even the rarer mate has more than a few.
	firstAnchors = 8
	// maxHeld is the most concordant placements of one pair that are kept in memory.
	maxHeld = 4096
)

func bothMapped(pair *[2]Read) bool { return pair[0].Records > 0 && pair[1].Records > 0 }

// queuePair asks for the places that a pair is likely to need.
func (p *placer) queuePair(pair *[2]Read) {
	var wanted [2]int
	switch {
	case !bothMapped(pair):
		wanted = [2]int{pair[0].Records, pair[1].Records}
	case len(pair[0].strata) > 1 || len(pair[1].strata) > 1:
		wanted = [2]int{fewPlaces, fewPlaces}
	default:
		anchor := rarer(pair[0].Places, pair[1].Places)
		partner := 1 - anchor
		wanted[anchor] = pair[anchor].Places
		if wanted[anchor] > fewPlaces {
			wanted[anchor] = firstAnchors
		}
		wanted[partner] = pair[partner].Records
		if pair[partner].Places <= min(fewPlaces, pair[anchor].Places*p.pairing.partners.windowCost) {
			wanted[partner] = pair[partner].Places
		}
	}
	for i := range pair {
		pair[i].queue(min(wanted[i], fewPlaces))
	}
}

// widen searches all strata for the pairs that need them. Most do not: no placement
// has fewer mismatches than one from both mates' best strata.
func (p *placer) widen() error {
	search := &p.opts.Search
	if search.Max == 0 || search.AllStrata {
		return nil
	}
	m := p.wideMatcher
	m.reset()
	p.wideReads = slices.Grow(p.wideReads[:0], len(p.reads)) // so that no append moves them
	for i := range p.reads {
		if p.reads[i].Mate != 1 || !p.needsWorseStrata(p.pairAt(i)) {
			continue
		}
		first := len(p.wideReads)
		for _, mate := range p.pairAt(i) {
			p.wideReads = append(p.wideReads, Read{Record: mate.Record, Pattern: mate.Pattern, penalties: mate.penalties, palindrome: mate.palindrome})
			m.add(&p.wideReads[len(p.wideReads)-1])
		}
		p.reads[i].widened = (*[2]Read)(p.wideReads[first:])
	}
	if err := m.match(); err != nil {
		return err
	}
	for i := range p.wideReads {
		p.wideReads[i].queue(fewPlaces)
	}
	return m.locate()
}

func (p *placer) needsWorseStrata(pair *[2]Read) bool {
	if !bothMapped(pair) || min(pair[0].strata[0].Mismatches, pair[1].strata[0].Mismatches) == p.opts.Search.Max {
		return false
	}
	if p.opts.WholePairs && p.opts.placementsWanted() > 1 {
		return true // one mate's best stratum makes a placement the best, whatever the other's
	}
	p.pairing.start(pair)
	unbeatable := false
	p.pairing.search(1, func(at placement) bool {
		unbeatable = at.score == p.pairing.combinations[0].score
		return false
	})
	return !unbeatable
}

func (p *placer) writePair(pair *[2]Read) {
	p.stats.Pairs++
	if !bothMapped(pair) {
		p.writeApart(pair)
		return
	}
	if widened := pair[0].widened; widened != nil {
		p.pairing.start(widened)
	} else {
		p.pairing.start(pair)
	}
	found := p.findPlacements()
	if found.total > 0 {
		p.writeConcordant(pair, found)
		return
	}
	p.writeApart(pair)
	if bothMapped(pair) && p.pairing.isOnlyTooLong(pair[0].Primary(), pair[1].Primary()) {
		p.stats.OverMaxInsert++
	}
}

// writeApart writes mates that have no concordant placement.
func (p *placer) writeApart(pair *[2]Read) {
	if p.opts.WholePairs {
		pair[0].Records = 0
		pair[1].Records = 0
	}
	p.writeAlone(pair[:])
}

// A tally counts the placements that were found.
type tally struct{ total, best int }

// findPlacements searches the pairing's pair, and holds the first of its placements.
func (p *placer) findPlacements() (found tally) {
	wanted := p.opts.placementsWanted()
	limit := max(wanted, maxHeld)
	p.held = p.held[:0]
	p.pairing.search(wanted, func(at placement) bool {
		found.total++
		if found.total <= maxHeld {
			p.held = append(p.held, at)
		}
		if at.score == p.held[0].score {
			found.best++
		}
		return found.total < limit
	})
	return found
}

func (p *placer) writeConcordant(pair *[2]Read, found tally) {
	records := min(found.total, p.opts.MaxRecords)
	if p.opts.WholePairs {
		records = p.opts.records(found.total)
	}
	pair[0].Records = records
	pair[1].Records = records
	p.encoder.Begin(pair[:], found.total)
	if records == 0 {
		return
	}

	written := 0
	write := func(at placement) bool {
		if written == 0 {
			p.stats.countConcordant(at.strata[0].Mismatches, at.strata[1].Mismatches)
		}
		for i := range pair {
			p.describe(&p.hits[i], &pair[i], at.strata[i], at.places[i])
			p.hits[i].Unique = written == 0 && found.best == 1
		}
		p.encoder.Together(&p.hits, at.length)
		written++
		return written < records
	}
	if found.total > maxHeld {
		// NH needed the count first, so they are found again, to be written as they come.
		p.pairing.search(records, write)
		return
	}
	first := 0
	if found.best > 1 {
		first = pick(hashPair(pair), found.best)
	}
	for i := range records {
		if i < found.best {
			write(p.held[(first+i)%found.best])
		} else {
			write(p.held[i])
		}
	}
}
