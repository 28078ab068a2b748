package mapper

import (
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
)

// A combination is one stratum of each mate.
type combination struct {
	strata [2]*stratum
	score  int // of its placements; lower is better
}

// A placement is a concordant place for each mate.
type placement struct {
	*combination
	places [2]index.Place
	length int // the first mate's TLEN
}

// A layout is one of the two ways round in which an orientation can lie on the reference.
type layout struct {
	reverse  [2]bool // each mate's strand
	upstream int     // the mate that the template starts with
}

// A span is an inclusive range of positions.
type span struct{ first, last int }

func (s span) holds(position int) bool { return s.first <= position && position <= s.last }

// A pairing finds the concordant placements of the current pair.
//
// The template runs from the upstream mate's start to the other's end. The pairing
// takes the combinations of strata from the best on. In each it walks the places
// of the rarer mate, the anchor, each of which leaves a short span for the other
// mate, its partner. So the work follows the anchor's count.
type pairing struct {
	out     *pipeline.Output
	opts    *MapOptions
	contigs []index.Contig
	layouts []layout

	pair         *[2]Read
	shortest     int // template
	combinations []combination

	visited  int // placements, in this search
	anchors  cursor
	partners partnerFinder
}

func newPairing(x *index.Index, opts *MapOptions, out *pipeline.Output) pairing {
	return pairing{
		out: out, opts: opts, contigs: x.Contigs(), layouts: opts.layouts(),
		anchors: newCursor(out.Fail), partners: newPartnerFinder(x, opts, out),
	}
}

// layouts returns those that the orientation and the first mate's strand allow.
func (o *MapOptions) layouts() (layouts []layout) {
	for _, firstReverse := range [2]bool{false, true} {
		if o.Strand != index.BothStrands && firstReverse != (o.Strand == index.Reverse) {
			continue
		}
		l := layout{reverse: [2]bool{firstReverse, firstReverse == (o.Orientation == FF)}}
		if firstReverse != (o.Orientation == RF) {
			l.upstream = 1
		}
		layouts = append(layouts, l)
	}
	return layouts
}

// shortestTemplate lets mates overlap or contain each other. They may pass each
// other only with Dovetail, and must then still share a base.
func (o *MapOptions) shortestTemplate(firstLength, secondLength int) int {
	if o.Dovetail {
		return max(o.MinInsert, 1)
	}
	return max(o.MinInsert, min(firstLength, secondLength))
}

// rarer returns the mate with fewer places.
func rarer(first, second int) int {
	if second < first {
		return 1
	}
	return 0
}

// start turns to a pair.
func (p *pairing) start(pair *[2]Read) {
	p.pair = pair
	p.shortest = p.opts.shortestTemplate(len(pair[0].Pattern), len(pair[1].Pattern))
	p.combinations = p.combinations[:0]
	for i := range pair[0].strata {
		for j := range pair[1].strata {
			strata := [2]*stratum{&pair[0].strata[i], &pair[1].strata[j]}
			p.combinations = append(p.combinations, combination{strata, strata[0].Mismatches + strata[1].Mismatches})
		}
	}
	if len(p.combinations) > 1 {
		slices.SortStableFunc(p.combinations, func(a, b combination) int { return a.score - b.score })
	}
}

// search visits the placements that count, the best first, and returns how many it
// visited. It stops when visit returns false, and may stop once it has visited the
// wanted number and shown whether the best is unique.
func (p *pairing) search(wanted int, visit func(placement) bool) int {
	p.visited = 0
	for i := range p.combinations {
		c := &p.combinations[i]
		isWorse := p.visited > 0 && c.score > p.combinations[i-1].score
		if isWorse && (!p.opts.Search.AllStrata || p.visited >= wanted) {
			break
		}
		if !p.walk(c, max(wanted, 2), visit) {
			break
		}
	}
	return p.visited
}

// walk visits a combination's placements until the search has enough. If the
// anchor has few places it visits all, so that the choice among them is even.
// It returns false if visit did.
func (p *pairing) walk(c *combination, enough int, visit func(placement) bool) bool {
	anchor := rarer(c.strata[0].Count(), c.strata[1].Count())
	partner := 1 - anchor
	count := c.strata[anchor].Count()
	p.anchors.open(&p.pair[anchor], c.strata[anchor], count)
	p.partners.open(&p.pair[partner], c.strata[partner])
	for p.anchors.more() && (p.visited < enough || count <= fewPlaces) {
		if !p.placeAround(c, anchor, p.anchors.next(), visit) || p.out.Err() != nil {
			return false
		}
	}
	return true
}

// placeAround visits the placements that have the anchor here. It returns false if visit did.
func (p *pairing) placeAround(c *combination, anchor int, here index.Place, visit func(placement) bool) bool {
	partner := 1 - anchor
	covered := span{0, -1}
	for _, l := range p.layouts {
		if !p.suits(l, anchor, here) {
			continue
		}
		at := placement{combination: c}
		at.places[anchor] = index.Place{Contig: here.Contig, Start: here.Start, Reverse: l.reverse[anchor]}
		at.places[partner] = index.Place{Contig: here.Contig, Reverse: l.reverse[partner]}
		starts := p.partnerStarts(l, anchor, here)
		more := p.partners.find(here.Contig, starts, l.reverse[partner], func(start int) bool {
			if covered.holds(start) {
				return true
			}
			at.places[partner].Start = start
			at.length = p.template(l, &at.places)
			if l.upstream == 1 {
				at.length = -at.length
			}
			p.visited++
			return visit(at) && p.out.Err() == nil
		})
		if !more {
			return false
		}
		if p.pair[partner].palindrome {
			covered = starts // two palindromes can fit both layouts, and count once
		}
	}
	return true
}

// suits reports whether a mate's place is on the strand that the layout has it on.
func (p *pairing) suits(l layout, mate int, at index.Place) bool {
	return at.Reverse == l.reverse[mate] || p.pair[mate].palindrome
}

func (p *pairing) template(l layout, places *[2]index.Place) int {
	downstream := 1 - l.upstream
	return places[downstream].Start + len(p.pair[downstream].Pattern) - places[l.upstream].Start
}

// partnerStarts returns where the partner may start, with the anchor here.
func (p *pairing) partnerStarts(l layout, anchor int, here index.Place) span {
	contigLength := p.contigs[here.Contig].Length
	// The contig's length keeps huge limits from overflowing.
	shortest := min(p.shortest, contigLength+1)
	longest := min(p.opts.MaxInsert, contigLength)

	partnerLength := len(p.pair[1-anchor].Pattern)
	var starts span
	if l.upstream == anchor {
		starts = span{here.Start + shortest - partnerLength, here.Start + longest - partnerLength}
	} else {
		end := here.Start + len(p.pair[anchor].Pattern)
		starts = span{end - longest, end - shortest}
	}
	return span{max(starts.first, 0), min(starts.last, contigLength-partnerLength)}
}

// isOnlyTooLong reports whether a larger MaxInsert would make two places of the mates concordant.
func (p *pairing) isOnlyTooLong(first, second index.Place) bool {
	if first.Contig != second.Contig {
		return false
	}
	return slices.ContainsFunc(p.layouts, func(l layout) bool {
		template := p.template(l, &[2]index.Place{first, second})
		return p.suits(l, 0, first) && p.suits(l, 1, second) && template >= p.shortest && template > p.opts.MaxInsert
	})
}
