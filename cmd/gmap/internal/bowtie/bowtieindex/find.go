// Package bowtieindex keeps the files behind a PREFIX of bowtie's command line:
//
//	PREFIX.gmi         an index that gmap built from FASTA, or a conversion of bowtie's files
//	PREFIX.*.ebwt[l]   bowtie's own files, which are only ever read, or gmap's stand-ins (names.go)
//	PREFIX.bowtie.gmi  the conversion, if PREFIX.gmi is no conversion and so is never replaced (convert.go)
//	PREFIX.choice      which of two indexes was built last, since copying loses the files' times (choice.go)
//
// A conversion carries the fingerprint of the files that it was made from, and serves no others.
package bowtieindex

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/ebwt"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// Extension ends the name of an index of gmap's.
const Extension = ".gmi"

// ErrNotFound means that a prefix has no index of either program.
var ErrNotFound = errors.New("no index")

// A Source is what answers for a prefix: an index of gmap's, or bowtie's files.
type Source struct {
	Path   string // of gmap's index, or of the first of bowtie's files
	prefix string
	bowtie *ebwt.Index
}

// Files returns every name that an index at this prefix may have.
func (s *Source) Files() []string {
	return slices.Concat(paths(s.prefix, ebwt.Small), paths(s.prefix, ebwt.Large), []string{s.Path, s.prefix + Extension})
}

// Find returns the index that was built last at a prefix, which may also be an index's whole name.
// If bowtie has a small and a large one there, large says which counts.
func Find(prefix string, large bool, warn func(string)) (*Source, error) {
	named, first := prefix+Extension, prefix+firstPart+ebwt.Small
	own := ownIndex(prefix)
	ending := bowtiesEnding(prefix, large)
	switch {
	case ending != "" && own != "" && slices.ContainsFunc(paths(prefix, ending), startsAsBowties):
		return choose(prefix, own, ending, warn)
	case own != "":
		return &Source{Path: own, prefix: prefix}, nil
	case kindOf(named) == unreadable && input.IsRegular(prefix+choiceEnding): // it may be the later one
		return &Source{Path: named, prefix: prefix}, nil
	case ending != "":
		return openBowties(prefix, ending)
	case input.IsRegular(named): // a conversion that was left alone, or a damaged index
		return &Source{Path: named, prefix: prefix}, nil
	case isStandIn(first): // opening the part that is missing will name it
		return &Source{Path: prefix + linkedPart + ebwt.Small, prefix: prefix}, nil
	case input.IsRegular(first): // likewise an empty one
		return openBowties(prefix, ebwt.Small)
	}
	if short, cut := strings.CutSuffix(prefix, Extension); cut && input.IsRegular(prefix) {
		if kindOf(prefix) == conversion {
			return Find(short, large, warn)
		}
		return &Source{Path: prefix, prefix: short}, nil
	}
	return nil, ErrNotFound
}

func openBowties(prefix, ending string) (*Source, error) {
	x, err := ebwt.Open(prefix, ending)
	if err != nil {
		return nil, err
	}
	return &Source{Path: x.Path(firstPart), prefix: prefix, bowtie: x}, nil
}

// ownIndex returns the path of the latest index that gmap built from FASTA, or "".
func ownIndex(prefix string) string {
	named, linked := prefix+Extension, prefix+linkedPart+ebwt.Small
	hasNamed := kindOf(named) == built
	hasLinked := isStandIn(prefix+firstPart+ebwt.Small) && kindOf(linked) == built
	switch {
	case hasNamed && hasLinked:
		return chooseOwn(prefix, named, linked)
	case hasNamed:
		return named
	case hasLinked:
		return linked
	}
	return ""
}

// bowtiesEnding returns that of the files at a prefix which are not gmap's, or "" if there are none.
func bowtiesEnding(prefix string, large bool) string {
	endings := []string{ebwt.Small, ebwt.Large}
	if large {
		slices.Reverse(endings)
	}
	for _, ending := range endings {
		if slices.ContainsFunc(paths(prefix, ending), isForeign) {
			return ending
		}
	}
	return ""
}

// A kind is what a file is to gmap.
type kind int

const (
	noIndex kind = iota
	unreadable
	conversion
	built
)

func kindOf(path string) kind {
	if !input.IsRegular(path) {
		return noIndex
	}
	x, err := index.Open(path)
	switch {
	case errors.Is(err, index.ErrNotIndex):
		return noIndex
	case err != nil:
		return unreadable
	}
	defer x.Close()
	if strings.HasPrefix(string(x.Info().Source), conversionMark) {
		return conversion
	}
	return built
}

// OfBowtie2 returns an error if a prefix has an index of bowtie2's.
func OfBowtie2(prefix string) error {
	for _, path := range []string{prefix + ".1.bt2", prefix + ".1.bt2l"} {
		if input.IsRegular(path) {
			return fmt.Errorf("%s is bowtie2's, which gmap does not read; give its FASTA, or the output of bowtie2-inspect, to bowtie-build", path)
		}
	}
	return nil
}

func paths(prefix, ending string) (all []string) {
	for _, part := range ebwt.Parts {
		all = append(all, prefix+part+ending)
	}
	return all
}
