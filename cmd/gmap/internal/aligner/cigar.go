package aligner

import (
	"math"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/internal/samtag"
)

// A tally counts what an alignment consists of.
type tally struct {
	facing            int // bases of the read that face one of the reference
	mismatches        int // among those
	inserted, deleted int // bases
	gaps              int
}

func tallyOf(a *align.Alignment) (t tally) {
	for _, op := range a.CIGAR {
		switch length := int(op >> 4); op & 0xf {
		case samtag.OpMatch, samtag.OpEqual, samtag.OpMismatch:
			t.facing += length
		case samtag.OpInsertion:
			t.inserted += length
			t.gaps++
		case samtag.OpDeletion:
			t.deleted += length
			t.gaps++
		}
	}
	t.mismatches = a.Edits - t.inserted - t.deleted
	return t
}

// divergence is gap-compressed, as in minimap2: a gap of any length is one column and one difference.
// It has four decimals, as there.
func (t tally) divergence() float32 {
	return float32(math.Round(1e4*float64(t.mismatches+t.gaps)/float64(t.facing+t.gaps)) / 1e4)
}

// appendEqualsAndX appends a CIGAR with = and X for M. MD tells them apart, so they agree with NM.
func appendEqualsAndX(dst, cigar []uint32, md []byte) []uint32 {
	matches := uint32(0) // those left of the latest number in MD
	for _, op := range cigar {
		if op&0xf != samtag.OpMatch {
			dst = append(dst, op)
			continue
		}
		start := len(dst)
		for left := op >> 4; left > 0; {
			isMismatch := false
			if matches == 0 {
				matches, isMismatch, md = cutMD(md)
			}
			n, kind := min(matches, left), uint32(samtag.OpEqual)
			matches -= n
			if isMismatch {
				n, kind = 1, samtag.OpMismatch
			}
			left -= n
			switch {
			case len(dst) > start && dst[len(dst)-1]&0xf == kind:
				dst[len(dst)-1] += n << 4
			case n > 0:
				dst = append(dst, n<<4|kind)
			}
		}
	}
	return dst
}

// cutMD takes the first item of MD: a number of matches, a mismatch, or a deletion, which is neither.
func cutMD(md []byte) (matches uint32, isMismatch bool, rest []byte) {
	isDigit := func(i int) bool { return i < len(md) && '0' <= md[i] && md[i] <= '9' }
	end := 0
	switch {
	case isDigit(0):
		for ; isDigit(end); end++ {
			matches = 10*matches + uint32(md[end]-'0')
		}
	case md[0] == '^':
		for end < len(md) && !isDigit(end) {
			end++
		}
	default:
		return 0, true, md[1:]
	}
	return matches, false, md[end:]
}

// clips returns how many bases of the read, as sequenced, lie before and after its aligned part.
func clips(a *align.Alignment) (before, after int) {
	left, right := clipLength(a.CIGAR[0]), clipLength(a.CIGAR[len(a.CIGAR)-1])
	if a.Reverse {
		return right, left
	}
	return left, right
}

func clipLength(op uint32) int {
	if op&0xf != samtag.OpSoftClip {
		return 0
	}
	return int(op >> 4)
}
