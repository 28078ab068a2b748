package texttest

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/sais"
	"github.com/gmap/gmap/internal/oracle"
)

// Layout lays DNA contigs out as an index does. They hold a base.
func Layout(contigs [][]byte) *layout.Layout {
	b := layout.NewBuilder(layout.DNA.Width, true)
	for _, contig := range contigs {
		if b.StartContig("c") != nil || b.Write(layout.DNA, contig) != nil {
			panic("texttest: not DNA")
		}
	}
	l, err := b.Finish()
	if err != nil {
		panic(err)
	}
	return l
}

// Spell returns the two-stranded text of contigs, with $ for a separator.
func Spell(contigs [][]byte) []byte {
	text := []byte("$")
	for _, contig := range contigs {
		for segment := range bytes.FieldsFuncSeq(oracle.Normal(contig), func(r rune) bool { return !bytes.ContainsRune([]byte("ACGT"), r) }) {
			text = append(append(text, segment...), '$')
		}
	}
	return append(text, bytes.ReplaceAll(oracle.ReverseComplement(text[:len(text)-1]), []byte("N"), []byte("$"))...)
}

// PositionsByRow sorts the prefixes of a text, as the suffixes of its reverse.
func PositionsByRow(text []byte) []int {
	reversed := slices.Clone(text)
	slices.Reverse(reversed)
	order := make([]int32, len(text))
	sais.Sort(reversed, 256, order)
	positions := []int{0}
	for _, suffix := range order {
		positions = append(positions, len(text)-int(suffix))
	}
	return positions
}

// PackBases packs bases one at a time.
func PackBases(bases []byte) packed.Array {
	array := packed.New(len(bases), 2)
	for i, base := range bases {
		array.Set(i, bytes.IndexByte([]byte("ACGT"), base))
	}
	return array
}
