package mapper

import (
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
)

func TestPlaceQueue(t *testing.T) {
	x := genome{strings.Repeat("A", 100)}.index(index.KindCompact)
	var failure error
	q := placeQueue{searcher: must(x.NewSearcher(index.SearchOptions{})), fail: func(err error) { failure = err }}
	m := must(q.searcher.Match(nil, [][]byte{[]byte("A")}))[0]
	all := must(q.searcher.Locate(nil, m))
	want := slices.Concat(all, all[90:], all[:20], all[5:6])
	drain := func(step int) (got []index.Place) {
		q.reset(step)
		for _, r := range [][2]int{{0, 100}, {90, 30}, {7, 0}, {5, 1}} {
			q.push(m, r[0], r[1])
		}
		for range want {
			got = append(got, q.next())
		}
		return got
	}
	for step := 1; step < 140; step++ {
		if got := drain(step); !slices.Equal(got, want) || failure != nil {
			t.Fatalf("step %d: got %v, %v; want %v", step, got, failure, want)
		}
	}
	x.Close()
	if drain(3); failure == nil {
		t.Error("a failure to locate went unreported")
	}
}
