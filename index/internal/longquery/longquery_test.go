package longquery

import (
	"bytes"
	"regexp"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

func TestStretchesHoldBothStrandsInPlace(t *testing.T) {
	runs := regexp.MustCompile("[ACGT]{3,}")
	for seed := range 200 {
		letters := oracle.NewRandom(seed).Awkward(3 * seed)
		q, normal := New(letters, 3), oracle.Normal(letters)
		want, got := runs.FindAllIndex(normal, -1), q.Stretches(0, len(letters))
		if len(got) != len(want) {
			t.Fatalf("%s: got %v, want %v", letters, got, want)
		}
		for i, stretch := range got {
			if stretch.Start != want[i][0] || stretch.Start+stretch.Length != want[i][1] || len(q.Stretches(want[i][1]-1, want[i][1]+1)) != 1 {
				t.Fatalf("%s: got %v, want %v", letters, stretch, want[i])
			}
			for p := want[i][0]; p < want[i][1]; p++ {
				if code := bytes.IndexByte([]byte("ACGT"), normal[p]); q.Bases.At(p) != code || q.Bases.At(q.Mirror-1-p) != 3-code {
					t.Fatalf("%s: wrong base at %d", letters, p)
				}
			}
		}
	}
}
