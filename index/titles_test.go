package index

import (
	"errors"
	"slices"
	"sync"
	"testing"
)

func buildTitled(t *testing.T, titles []string) (*Index, error) {
	b, err := NewBuilder(BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a", "b"} {
		b.StartContig(name)
		b.Write([]byte("GATTACA"))
	}
	if err := b.SetTitles(titles); err != nil {
		return nil, err
	}
	return b.Build()
}

func TestTitles(t *testing.T) {
	for _, want := range [][]string{nil, {"a first\tcontig", ""}} {
		x, err := buildTitled(t, want)
		if err != nil {
			t.Fatal(err)
		}
		var callers sync.WaitGroup
		for range 2 {
			callers.Go(func() {
				if got, err := x.Titles(); err != nil || !slices.Equal(got, want) {
					t.Errorf("got %q, %v; want %q", got, err, want)
				}
			})
		}
		callers.Wait()
		x.Close()
	}
	if _, err := buildTitled(t, []string{"only one"}); !errors.Is(err, errTitleCount) {
		t.Errorf("one title for two contigs: %v", err)
	}
	if _, err := buildTitled(t, []string{"two\nlines"}); err == nil {
		t.Error("a title of two lines is taken")
	}
}
