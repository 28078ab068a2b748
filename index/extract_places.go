package index

import (
	"fmt"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/internal/nucleotide"
)

// placesPerBurst is how many places' letters are on their way from memory together.
const placesPerBurst = 64

// ExtractPlaces appends to dst the length letters from each place's Start on, as they read on its strand.
// Otherwise it is Extract, but several times as fast for many short stretches.
// It may write to the spare capacity of dst.
func (x *Index) ExtractPlaces(dst []byte, places []Place, length int) (_ []byte, err error) {
	if x.closed.Load() {
		return dst, errClosed
	}
	defer x.endRead(x.beginRead(), &err)
	// The two quick readers are called by name: through an interface, burst would be allocated on each call.
	isStored := x.layout.Symbols.Words != nil && x.alphabet != Symbols
	lines, isInLines := x.parts.(*linesDNA)
	cursor := x.layout.Cursor()
	var burst [placesPerBurst]int
	for len(places) > 0 {
		positions := burst[:0]
		if isStored || isInLines {
			positions = x.appendPositions(positions, &cursor, places[:min(len(places), placesPerBurst)], length)
		}
		if len(positions) > 0 {
			if isStored {
				dst = x.layout.AppendStretches(dst, x.letters.Letters, positions, length)
			} else {
				dst = lines.appendStretches(dst, x.letters.Letters, positions, length)
			}
			places = places[len(positions):]
			continue
		}
		dst, err = x.extractPlace(dst, places[0], length)
		if err != nil {
			return dst, err
		}
		places = places[1:]
	}
	return dst, nil
}

// appendPositions appends where places start in the text, up to the first that is invalid or not within one segment.
func (x *Index) appendPositions(dst []int, cursor *layout.Cursor, places []Place, length int) []int {
	for _, place := range places {
		if uint(place.Contig|place.Start|length) > layout.MaxContig || x.alphabet != DNA && place.Reverse {
			break
		}
		p, ok := cursor.Position(place.Contig, place.Start, length, place.Reverse)
		if !ok {
			break
		}
		dst = append(dst, p)
	}
	return dst
}

func (x *Index) extractPlace(dst []byte, place Place, length int) ([]byte, error) {
	if place.Reverse && x.alphabet != DNA {
		return dst, fmt.Errorf("%s: a %v index has no reverse strand", x.file.Name(), x.alphabet)
	}
	all, err := x.Extract(dst, place.Contig, place.Start, place.Start+length)
	if err != nil {
		return dst, err
	}
	if place.Reverse {
		nucleotide.ReverseComplement(all[len(dst):])
	}
	return all, nil
}
