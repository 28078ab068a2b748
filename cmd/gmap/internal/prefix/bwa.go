package prefix

import (
	"errors"
	"regexp"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/prefix/pac"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// BWA and BWAMem2 differ only in the names that they give gmap's index. The two programs share
// three files, and their indexes often have one prefix, so either format reads both.
var BWA, BWAMem2 = bwaFormat(".bwt", ".sa"), bwaFormat(".0123", ".bwt.2bit.64")

func bwaFormat(ownNames ...string) *Format {
	return &Format{
		Aligner: "bwa", Sets: [][]string{pac.Endings}, Choice: ".bwa.choice",
		Names: append([]string{".amb", ".ann", ".pac"}, ownNames...), Linked: ".pac", StandIn: pac.StandIn, AddsNames: true,
		IsStart: regexp.MustCompile(`^\d+ \d+ \d+\n`).MatchString,
		Open: func(name string, _ []string) (Foreign, error) {
			x, err := pac.Open(name)
			return bwas{x}, err
		},
	}
}

// FindBWA is Find for bwa, which prefers the files NAME.64.* of 'bwa index -6'.
func FindBWA(name string, warn func(string)) (*Source, error) {
	if !input.IsRegular(name + ".64.bwt") {
		if source, err := BWA.At(name).Find(warn); !errors.Is(err, ErrNotFound) {
			return source, err
		}
	}
	return BWA.At(name + ".64").Find(warn)
}

// bwas is a Foreign.
type bwas struct{ *pac.Index }

func (b bwas) SameAs(x *index.Index) bool { return Holds(x, b.Copy, false) }

func (b bwas) Fill(builder *index.Builder) error {
	var titles []string
	for _, c := range b.Contigs {
		titles = append(titles, strings.TrimSpace(c.Name+" "+c.Comment))
	}
	if err := b.Copy(builder); err != nil {
		return err
	}
	return builder.SetTitles(titles)
}
