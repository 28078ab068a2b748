package record

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/samtag"
)

func referenceOf(t *testing.T, text string) *reference.Reader {
	builder, err := index.NewBuilder(index.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	_ = builder.StartContig("c")
	_, _ = builder.Write([]byte(text))
	x, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { x.Close() })
	return reference.New(x)
}

func opsOf(text string) (ops []uint32) {
	for _, op := range strings.Fields(text) {
		var length int
		var kind rune
		_, _ = fmt.Sscanf(op, "%d%c", &length, &kind)
		ops = append(ops, cigar.Op(strings.IndexRune("MID", kind), length))
	}
	return ops
}

func TestWrite(t *testing.T) {
	rules := hit.Rules{Scores: dp.Scores{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1, LongGap: 20}}
	run := strings.Repeat("T", 30)
	for name, c := range map[string]struct{ read, text, ops, want string }{
		"a clip and a mismatch":   {"ACGTACGG", "ACGAAC", "6M", "6M2S 3A2 NM=1 AS=1"},
		"a gap moves left":        {"ACGGGT", "ACGGGGT", "5M 1D 1M", "2M1D4M 2^G4 NM=1 AS=-1"},
		"two gaps are parted":     {"ACGGGAC", "ACTTTAC", "2M 3I 3D 2M", "2M2I1M2D2M 2T0^TT2 NM=5 AS=-16"},
		"a long gap is cheap":     {"ACGACG", "ACG" + run + "ACG", "3M 30D 3M", "3M30D3M 3^" + run + "3 NM=30 AS=-21"},
		"N differs even from N":   {"ANGNA", "ANNCA", "5M", "5M 1N0N0C1 NM=3 AS=-1"},
		"R equals R, and no more": {"ARYRA", "ARRGA", "5M", "5M 2R0G1 NM=2 AS=1"},
	} {
		var r hit.Set
		read, _ := hit.NewRead(nil, nil, []byte(c.read))
		r.Reset(read, new(hit.Memory))
		h := r.NewHit(hit.DiagonalOf(0, false, 0), 0, opsOf(c.ops))
		record := New(&rules, referenceOf(t, c.text)).Write(&r, &h)
		if got := fmt.Sprintf("%s %s NM=%d AS=%d", samtag.AppendCIGAR(nil, record.CIGAR, false), record.MD, record.Edits, record.Score); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
