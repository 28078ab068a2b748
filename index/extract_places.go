package index

import (
	"fmt"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/prefetch"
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
	text := x.layout
	cursor := text.Cursor()
	for first := 0; first < len(places); first += placesPerBurst {
		burst := places[first:min(len(places), first+placesPerBurst)]
		var positions [placesPerBurst]int // 0 for a place that is not in a stored segment
		if text.Symbols.Words != nil && x.alphabet != Symbols {
			for i, place := range burst {
				positions[i] = x.positionOf(&cursor, place, length)
			}
			for _, p := range positions[:len(burst)] {
				prefetch.Line(text.WordOf(p))
			}
		}
		for i, p := range positions[:len(burst)] {
			switch {
			case p == 0:
				dst, err = x.extractPlace(dst, burst[i], length)
				if err != nil {
					return dst, err
				}
			case text.TwoStrands:
				dst = text.AppendBases(dst, p, length)
			default:
				dst = x.appendLetters(dst, p, p+length)
			}
		}
	}
	return dst, nil
}

// positionOf returns where a valid place that lies within one segment starts in the text, and otherwise 0.
func (x *Index) positionOf(cursor *layout.Cursor, place Place, length int) int {
	if uint(place.Contig|place.Start|length) > layout.MaxContig || place.Reverse && x.alphabet != DNA {
		return 0
	}
	p, ok := cursor.Position(place.Contig, place.Start, length, place.Reverse)
	if !ok {
		return 0
	}
	return p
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
