// Package prefix keeps the files behind the index PREFIX on another aligner's command line:
//
//	PREFIX.gmi         an index that gmap built from FASTA, or a conversion of the aligner's files
//	PREFIX.bwt, ...    the aligner's own files, which are only ever read, or gmap's stand-ins (names.go)
//	PREFIX.bwa.gmi     the conversion, if PREFIX.gmi is something else and so is never replaced (convert.go)
//	PREFIX.bwa.choice  which of two indexes was built last, since copying loses the files' times (choice.go)
//
// A conversion carries the fingerprint of the files that it was made from, and serves no others.
package prefix

import (
	"errors"
	"slices"
	"strings"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// Extension ends the name of an index of gmap's.
const Extension = ".gmi"

// ErrNotFound means that a prefix has no index of either program.
var ErrNotFound = errors.New("no index")

// A Format describes another aligner's index. It names files by what follows the prefix.
type Format struct {
	Aligner string
	Sets    [][]string // the files of each variety of its index, of which the first that exists counts
	Choice  string     // see choice.go

	// Names are the files that pipelines look for, and the first of them says that an index is there.
	// Linked is the one that holds gmap's index, and the others hold StandIn, on which the aligner fails.
	Names           []string
	Linked, StandIn string
	// AddsNames is set if a stand-in does no harm beside the aligner's own files.
	AddsNames bool

	// IsStart tells the start of one of the aligner's files from what a user made up to content a pipeline.
	IsStart func(start string) bool
	Open    func(prefix string, set []string) (Foreign, error)
}

// A Foreign is an index that another aligner built.
type Foreign interface {
	Path() string                 // of one of its files
	Fingerprint() ([]byte, error) // 32 bytes that change with its sequences and names
	Verify() error                // the checks that are too slow for every run
	Fill(*index.Builder) error
	SameAs(*index.Index) bool // if so, that index spares a conversion
}

// A Prefix is one on the command line of an aligner.
type Prefix struct {
	*Format
	Name string
}

// At returns the prefix of a given name.
func (f *Format) At(name string) Prefix { return Prefix{f, name} }

func (p Prefix) named() string  { return p.Name + Extension }
func (p Prefix) first() string  { return p.Name + p.Names[0] }
func (p Prefix) linked() string { return p.Name + p.Linked }

func (p Prefix) paths(endings []string) (all []string) {
	for _, ending := range endings {
		all = append(all, p.Name+ending)
	}
	return all
}

// A Source is what answers for a prefix: an index of gmap's, or the aligner's files.
type Source struct {
	Prefix
	Path    string  // of gmap's index, or of one of the aligner's files
	Foreign Foreign // nil for gmap's index
}

// Files returns every name that an index at this prefix may have.
func (s *Source) Files() []string {
	return append(s.paths(slices.Concat(s.Sets...)), s.Path, s.named(), s.spare())
}

// Find returns the index that was built last at a prefix, which may also be an index's whole name.
func (p Prefix) Find(warn func(string)) (*Source, error) {
	own := p.ownIndex()
	set := p.foreignSet()
	switch named := p.kindOf(p.named()); {
	case own != "" && slices.ContainsFunc(p.paths(set), p.startsAsForeign):
		return p.choose(own, set, warn)
	case own != "":
		return &Source{Prefix: p, Path: own}, nil
	case named == unreadable && input.IsRegular(p.Name+p.Choice): // it may be the later one
		return &Source{Prefix: p, Path: p.named()}, nil
	case set != nil:
		return p.openForeign(set)
	case named != othersConversion && input.IsRegular(p.named()): // a conversion that was left alone, or a damaged index
		return &Source{Prefix: p, Path: p.named()}, nil
	case p.isStandIn(p.first()): // opening the part that is missing will name it
		return &Source{Prefix: p, Path: p.linked()}, nil
	case input.IsRegular(p.first()): // likewise an empty one
		return p.openForeign(p.Names)
	}
	if short, cut := strings.CutSuffix(p.Name, Extension); cut && input.IsRegular(p.Name) {
		if p.kindOf(p.Name) == conversion {
			return p.At(short).Find(warn)
		}
		return &Source{Prefix: p.At(short), Path: p.Name}, nil
	}
	return nil, ErrNotFound
}

func (p Prefix) openForeign(set []string) (*Source, error) {
	x, err := p.Format.Open(p.Name, set)
	if err != nil {
		return nil, err
	}
	return &Source{Prefix: p, Path: x.Path(), Foreign: x}, nil
}

// ownIndex returns the path of the latest index that gmap built from FASTA, or "".
func (p Prefix) ownIndex() string {
	hasNamed := p.kindOf(p.named()) == built
	hasLinked := p.isStandIn(p.first()) && p.kindOf(p.linked()) == built
	switch {
	case hasNamed && hasLinked:
		return p.chooseOwn()
	case hasNamed:
		return p.named()
	case hasLinked:
		return p.linked()
	}
	return ""
}

// foreignSet returns the set that has files which are not gmap's, or nil.
func (p Prefix) foreignSet() []string {
	for _, set := range p.Sets {
		if slices.ContainsFunc(p.paths(set), p.isForeign) {
			return set
		}
	}
	return nil
}

// A kind is what a file is to gmap.
type kind int

const (
	noIndex kind = iota
	unreadable
	conversion
	othersConversion // of a third aligner's files at the same prefix
	built
)

func (f *Format) kindOf(path string) kind {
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
	switch convertedFrom(x) {
	case "":
		return built
	case f.Aligner:
		return conversion
	}
	return othersConversion
}
