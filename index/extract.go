package index

import (
	"fmt"

	"github.com/gmap/gmap/index/internal/kind"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/internal/nucleotide"
)

// Extract appends a stretch of a contig to dst, in upper case and with T for U.
func (x *Index) Extract(dst []byte, contig, start, end int) (_ []byte, err error) {
	if err := x.checkRegion(contig, start, end); err != nil {
		return dst, err
	}
	defer x.endRead(x.beginRead(), &err)
	return x.layout.Extract(dst, contig, start, end, x.appendLetters), nil
}

// HasAmbiguous reports whether a contig has a letter that matches nothing, such as N.
func (x *Index) HasAmbiguous(contig int) (has bool, err error) {
	if err := x.checkRegion(contig, 0, 0); err != nil {
		return false, err
	}
	defer x.endRead(x.beginRead(), &err)
	return x.layout.HasGap(contig), nil
}

func (x *Index) checkRegion(contig, start, end int) error {
	if x.closed.Load() {
		return errClosed
	}
	if contig < 0 || contig >= len(x.contigs) {
		return fmt.Errorf("%s: no contig %d among %d", x.file.Name(), contig, len(x.contigs))
	}
	c := &x.contigs[contig]
	if start < 0 || start > end || end > c.Length {
		return fmt.Errorf("%s: %d to %d lies outside %s, of length %d", x.file.Name(), start, end, c.Name, c.Length)
	}
	return nil
}

// appendLetters appends the letters between two positions of one forward segment.
func (x *Index) appendLetters(dst []byte, from, to int) []byte {
	if x.alphabet == Symbols { // only those that are bytes have a letter
		return kind.Spell(dst, x.parts.TextReader, x.letters.Letters, from, to)
	}
	return x.parts.AppendLetters(dst, x.letters.Letters, from, to)
}

// ExtractPlaces appends to dst the length letters from each place's Start on, as they read on its strand.
// Otherwise it is Extract, but several times as fast for many short stretches.
// It may write to the spare capacity of dst.
func (x *Index) ExtractPlaces(dst []byte, places []Place, length int) (_ []byte, err error) {
	if x.closed.Load() {
		return dst, errClosed
	}
	defer x.endRead(x.beginRead(), &err)
	stretches, isQuick := kind.StretchesOf(x.parts.TextReader, x.layout.Text)
	cursor := x.layout.Cursor()
	var burst [kind.MaxStretches]int
	for len(places) > 0 {
		positions := burst[:0]
		if isQuick && x.alphabet != Symbols {
			positions = x.appendPositions(positions, &cursor, places[:min(len(places), kind.MaxStretches)], length)
		}
		if len(positions) > 0 {
			dst = stretches.Append(dst, x.letters.Letters, positions, length)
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
