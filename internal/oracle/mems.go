package oracle

import (
	"bytes"
	"cmp"
	"slices"
)

// A MEM is a stretch of a query and a place of it that cannot both be extended.
type MEM struct {
	Start, End int
	Place      Place
}

// MEMs lists those of at least minLength bases, by strand, start, place and end.
// It walks every diagonal of the query against each strand of each contig.
func (r Reference) MEMs(query []byte, minLength int) (mems []MEM) {
	query = Normal(query)
	for i, letter := range query {
		if bytes.IndexByte([]byte("ACGT"), letter) < 0 {
			query[i] = 0 // so that it equals no letter of the reference
		}
	}
	for _, reverse := range []bool{false, true} {
		first := len(mems)
		for contig, sequence := range r {
			if reverse {
				sequence = ReverseComplement(sequence)
			}
			for shift := -len(query); shift < len(sequence); shift++ {
				start, stop := max(0, -shift), min(len(query), len(sequence)-shift)
				for end := start; end <= stop; end++ {
					if end < stop && query[end] == sequence[end+shift] {
						continue
					}
					if end-start >= minLength {
						place := Place{contig, start + shift, reverse}
						if reverse {
							place.Start = len(sequence) - (end + shift)
						}
						mems = append(mems, MEM{start, end, place})
					}
					start = end + 1
				}
			}
		}
		slices.SortFunc(mems[first:], func(a, b MEM) int { return cmp.Or(a.Start-b.Start, Compare(a.Place, b.Place), a.End-b.End) })
	}
	return mems
}

// Once keeps those of a query's MEMs whose bases have one place in r.
func (r Reference) Once(query []byte, mems []MEM) (kept []MEM) {
	once := map[string]bool{}
	for _, m := range mems {
		bases := query[m.Start:m.End]
		if _, known := once[string(bases)]; !known {
			once[string(bases)] = len(r.Places(bases)) == 1
		}
		if once[string(bases)] {
			kept = append(kept, m)
		}
	}
	return kept
}

// Relative returns about n letters that share much with contigs: stretches of either
// strand, some mutated and some twice, among tandem repeats and unrelated letters.
func (r Random) Relative(contigs [][]byte, n int) (query []byte) {
	all := slices.Concat(contigs...)
	for len(query) < n {
		size := 1 + r.IntN(n)
		switch r.IntN(6) {
		case 0:
			query = append(query, r.Awkward(size/4)...)
		case 1:
			query = append(query, r.Stretch(query, size/2)...)
		case 2:
			query = append(query, r.Stretch(all, size)...)
		default:
			query = append(query, r.Mutated(r.Stretch(all, size/2), 40)...)
		}
	}
	return query
}
