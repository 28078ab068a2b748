package index

import (
	"fmt"
	"slices"
	"strings"
)

// A Kind says which of the paper's indexes a file holds.
type Kind int

const (
	// KindCompact holds the compressed index (Theorem 1) and the packed-pattern
	// index (Theorem 2), which share one BWT.
	KindCompact Kind = iota
	// KindCompressed holds Theorem 1 alone, entropy-compressed and without the text.
	KindCompressed
	// KindHeavyPath is KindCompact with the heavy paths of Theorem 3.
	KindHeavyPath
)

// An Engine is one of the paper's searches. All give the same results in the same order.
type Engine int

const (
	// EngineFastest is the fastest engine that the index holds.
	EngineFastest Engine = iota
	// EngineCompact is Theorem 2's search.
	EngineCompact
	// EngineCompressed is Theorem 1's search.
	EngineCompressed
	// EngineHeavyPath is Theorem 3's search.
	EngineHeavyPath
)

// An Alphabet says which letters match.
type Alphabet int

const (
	// DNA has two strands. A, C, G and T match in either case, and U is T. Any
	// other letter, and '-', '.' or '*', keeps its coordinate and matches nothing.
	DNA Alphabet = iota
	// Protein has one strand. The 22 amino acids match in either case. X, B, Z, J,
	// '-', '.' and '*' keep their coordinates and match nothing.
	Protein
	// Symbols is the alphabet of a text of any bytes or integers. A Builder does not take it.
	Symbols
)

// A Strand restricts the places of whole patterns and of MEMs in DNA.
type Strand int

const (
	// BothStrands finds a pattern and its reverse complement.
	BothStrands Strand = iota
	// Forward finds the pattern as it is.
	Forward
	// Reverse finds its reverse complement.
	Reverse
)

var (
	kindNames     = []string{"compact", "compressed", "heavy-path"}
	engineNames   = []string{"fastest", "compact", "compressed", "heavy-path"}
	alphabetNames = []string{"dna", "protein", "symbols"}
	strandNames   = []string{"both", "forward", "reverse"}
)

// String returns the name that ParseKind takes.
func (k Kind) String() string { return nameOf(k, kindNames) }

// String returns the name that ParseEngine takes.
func (e Engine) String() string { return nameOf(e, engineNames) }

// String returns "dna", "protein" or "symbols".
func (a Alphabet) String() string { return nameOf(a, alphabetNames) }

// String returns the name that ParseStrand takes.
func (s Strand) String() string { return nameOf(s, strandNames) }

// ParseKind reads "compact", "compressed" or "heavy-path".
func ParseKind(name string) (Kind, error) { return parse[Kind]("kind", name, kindNames) }

// ParseEngine reads "fastest", "compact", "compressed" or "heavy-path".
func ParseEngine(name string) (Engine, error) { return parse[Engine]("engine", name, engineNames) }

// ParseAlphabet reads "dna" or "protein", the alphabets that a Builder takes.
func ParseAlphabet(name string) (Alphabet, error) {
	return parse[Alphabet]("alphabet", name, alphabetNames[:Symbols])
}

// ParseStrand reads "both", "forward" or "reverse".
func ParseStrand(name string) (Strand, error) { return parse[Strand]("strand", name, strandNames) }

func known[T ~int](value T, names []string) bool { return value >= 0 && int(value) < len(names) }

func nameOf[T ~int](value T, names []string) string {
	if !known(value, names) {
		return fmt.Sprintf("%T(%d)", value, int(value))
	}
	return names[value]
}

func parse[T ~int](what, name string, names []string) (T, error) {
	i := slices.Index(names, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %q; choose from %s", what, name, strings.Join(names, ", "))
	}
	return T(i), nil
}
