package index_test

import (
	"fmt"
	"testing"

	"github.com/gmap/gmap/index"
)

func checkNames[T interface {
	comparable
	fmt.Stringer
}](t *testing.T, parse func(string) (T, error), names map[string]T, unknown string) {
	t.Helper()
	for name, want := range names {
		if got, err := parse(name); got != want || err != nil || want.String() != name {
			t.Errorf("%q is read as %v, %v; want %v", name, got, err, want)
		}
	}
	if got, err := parse(unknown); err == nil {
		t.Errorf("%q is read as %v", unknown, got)
	}
}

func TestOptionsAreReadByName(t *testing.T) {
	checkNames(t, index.ParseKind, map[string]index.Kind{
		"compact": index.KindCompact, "compressed": index.KindCompressed, "heavy-path": index.KindHeavyPath,
	}, "fastest")
	checkNames(t, index.ParseEngine, map[string]index.Engine{
		"fastest": index.EngineFastest, "compact": index.EngineCompact, "compressed": index.EngineCompressed, "heavy-path": index.EngineHeavyPath,
	}, "")
	checkNames(t, index.ParseAlphabet, map[string]index.Alphabet{"dna": index.DNA, "protein": index.Protein}, "symbols")
	checkNames(t, index.ParseStrand, map[string]index.Strand{"both": index.BothStrands, "forward": index.Forward, "reverse": index.Reverse}, "+")
}
