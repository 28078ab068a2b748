package mapper

import (
	"bytes"
	"math"
	"slices"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/nucleotide"
)

const (
	// maxTable is the most places of the commoner mate that are held sorted, at 8 bytes each.
	maxTable = 1 << 20
	// windowStep is the most starting positions that are extracted at once.
	windowStep = 64 << 10
)

// A placement is a concordant place for each mate.
type placement struct {
	places [2]index.Place
	length int // the first mate's TLEN
}

// A pairing finds the concordant placements of the current pair.
//
// The orientation says which mate is upstream. The template runs from that mate's
// start to the other's end, and is no shorter than the shorter mate: mates may
// overlap or contain each other, but not pass each other.
//
// It walks the places of the rarer mate, the anchor. Each leaves a short range for
// the other mate, its partner, which is sought in a window of the reference or in a
// sorted table of all its places. Windows serve until they have cost as much as the
// table would, so the work follows the anchor's count. Both give the same
// placements in the same order.
type pairing struct {
	out        *emitter
	opts       *MapOptions
	mates      *[2]mate
	contigs    []index.Contig
	windowCost int // in units of locating one place

	anchor     int
	palindrome [2]bool // such a mate lies on both strands at each of its places
	spent      int     // on windows
	table      []placeKey
	needles    [2][]byte // the partner as it reads on the forward and the reverse strand
	window     []byte
}

func newPairing(out *emitter, opts *MapOptions, mates *[2]mate) pairing {
	span := min(opts.MaxInsert, math.MaxInt32) - opts.MinInsert
	return pairing{out: out, opts: opts, mates: mates, contigs: out.job.Index.Contigs(), windowCost: 4 + max(span, 0)/256}
}

// rarer returns the mate with fewer places.
func rarer(first, second int) int {
	if second < first {
		return 1
	}
	return 0
}

// start turns to the pair that the mates now hold. Both must have places.
func (p *pairing) start() {
	p.anchor = rarer(p.mates[0].found.Count(), p.mates[1].found.Count())
	p.spent, p.table = 0, p.table[:0]
	for i := range 2 {
		p.palindrome[i] = nucleotide.IsPalindrome(p.mates[i].pattern)
		p.needles[i] = p.needles[i][:0]
	}
}

// search visits placements until visit returns false, or an anchor place ends with enough visited.
func (p *pairing) search(enough int, visit func(placement) bool) {
	anchor, partner := p.anchor, 1-p.anchor
	walk := &p.mates[anchor]
	walk.rewind(walk.found.Count())
	for visited := 0; visited < enough && walk.taken < walk.limit && p.out.Err() == nil; {
		here := walk.next()
		covered := span{0, -1}
		for _, firstReverse := range [2]bool{false, true} {
			reverse, upstream, allowed := p.layout(firstReverse)
			if !allowed || here.Reverse != reverse[anchor] && !p.palindrome[anchor] {
				continue
			}
			starts := p.partnerStarts(here, upstream)
			more := p.partners(here.Contig, starts, reverse[partner], func(start int) bool {
				if covered.holds(start) {
					return true
				}
				var at placement
				at.places[anchor] = index.Place{Contig: here.Contig, Start: here.Start, Reverse: reverse[anchor]}
				at.places[partner] = index.Place{Contig: here.Contig, Start: start, Reverse: reverse[partner]}
				at.length = at.places[1-upstream].Start + len(p.mates[1-upstream].pattern) - at.places[upstream].Start
				if upstream == 1 {
					at.length = -at.length
				}
				visited++
				return visit(at) && p.out.Err() == nil
			})
			if !more {
				return
			}
			if p.palindrome[partner] {
				covered = starts // two palindromes can fit both layouts, and count once
			}
		}
	}
}

// layout returns the mates' strands and the upstream mate, given the first mate's strand.
func (p *pairing) layout(firstReverse bool) (reverse [2]bool, upstream int, allowed bool) {
	reverse = [2]bool{firstReverse, firstReverse == (p.opts.Orientation == FF)}
	if firstReverse != (p.opts.Orientation == RF) {
		upstream = 1
	}
	return reverse, upstream, p.opts.Strand == index.BothStrands || firstReverse == (p.opts.Strand == index.Reverse)
}

// A span is an inclusive range of positions.
type span struct{ first, last int }

func (s span) holds(position int) bool { return s.first <= position && position <= s.last }

// partnerStarts returns where the partner may start, with the anchor here.
func (p *pairing) partnerStarts(here index.Place, upstream int) span {
	own, other := len(p.mates[p.anchor].pattern), len(p.mates[1-p.anchor].pattern)
	contig := p.contigs[here.Contig].Length
	shortest, longest := max(min(p.opts.MinInsert, contig+1), min(own, other)), min(p.opts.MaxInsert, contig)
	s := span{here.Start + own - longest, here.Start + own - shortest}
	if upstream == p.anchor {
		s = span{here.Start + shortest - other, here.Start + longest - other}
	}
	return span{max(s.first, 0), min(s.last, contig-other)}
}

// partners visits the partner's places on one strand within starts, from left to
// right. It returns false if visit did.
func (p *pairing) partners(contig int, starts span, reverse bool, visit func(start int) bool) bool {
	if starts.first > starts.last {
		return true
	}
	partner := &p.mates[1-p.anchor]
	if len(p.table) == 0 {
		count := partner.found.Count()
		p.spent += p.windowCost
		if partner.queued < count && (p.spent < count || count > maxTable) {
			return p.partnersInWindow(contig, starts, reverse, visit)
		}
		partner.rewind(count)
		for range count {
			p.table = append(p.table, keyOf(partner.next()))
		}
		slices.Sort(p.table)
	}
	i, _ := slices.BinarySearch(p.table, keyOf(index.Place{Contig: contig, Start: starts.first}))
	last := keyOf(index.Place{Contig: contig, Start: starts.last, Reverse: true})
	for ; i < len(p.table) && p.table[i] <= last; i++ {
		at := p.table[i].place()
		if (at.Reverse == reverse || p.palindrome[1-p.anchor]) && !visit(at.Start) {
			return false
		}
	}
	return true
}

func (p *pairing) partnersInWindow(contig int, starts span, reverse bool, visit func(start int) bool) bool {
	needle := p.needle(reverse)
	// bytes.Index has vector code for short needles only.
	prefix := needle[:min(len(needle), 32)]
	for from := starts.first; from <= starts.last; from += windowStep {
		width := min(windowStep, starts.last+1-from)
		window, err := p.out.job.Index.Extract(p.window[:0], contig, from, from+width-1+len(needle))
		if err != nil {
			p.out.Fail(err)
			return false
		}
		p.window = window
		for at := 0; ; at++ {
			skip := bytes.Index(window[at:width-1+len(prefix)], prefix)
			if skip < 0 {
				break
			}
			if at += skip; bytes.HasPrefix(window[at:], needle) && !visit(from+at) {
				return false
			}
		}
	}
	return true
}

func (p *pairing) needle(reverse bool) []byte {
	needle := &p.needles[0]
	if reverse {
		needle = &p.needles[1]
	}
	if len(*needle) == 0 {
		*needle = nucleotide.Append(*needle, p.mates[1-p.anchor].pattern, reverse)
	}
	return *needle
}
