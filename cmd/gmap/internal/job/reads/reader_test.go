package reads

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestCountsRunOverAllBatchesAndLanes(t *testing.T) {
	t.Chdir(t.TempDir())
	const pair = ">p/1\nA\n>p/2\nC\n"
	for name, text := range map[string]string{"a.fa": pair + pair + ">x\nG\n", "b.fa": ">y\nG\n" + pair + ">z\nT\n"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var warnings []string
	r, err := Open(LanesOf([]string{"a.fa", "b.fa"}), Options{Interleaved: true, Warn: func(m string) { warnings = append(warnings, m) }})
	var lanes []int
	for b := new(Batch); err == nil; {
		err = r.Read(b, 1)
		lanes = append(lanes, slices.Repeat([]int{b.Lane}, len(b.Records))...)
	}
	if err != io.EOF || !slices.Equal(lanes, []int{0, 0, 0, 0, 0, 1, 1, 1, 1}) {
		t.Errorf("got reads of the lanes %v, and %v", lanes, err)
	}
	// Single reads are not most of the reads, so no advice follows.
	if got, want := strings.Join(warnings, "\n"), "the lanes from a.fa on: 3 reads have no mate beside them, and are taken as single"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
