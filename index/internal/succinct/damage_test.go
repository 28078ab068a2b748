package succinct

import (
	"bytes"
	"strings"
	"testing"

	"github.com/gmap/gmap/index/internal/container"
)

// Large sections are checked only as they are read, so each read must ask for it.
func TestTheFirstReadFindsDamage(t *testing.T) {
	const limit = 1 << 21 // several checksum blocks in every kind of set
	for name, spacing := range map[string]int{"dense": 8, "sparse": 16} {
		var saved bytes.Buffer
		w, set := container.NewWriter(&saved), NewSet(limit/spacing, limit)
		for key := 0; key < limit; key += spacing {
			set.Add(key)
		}
		set.Save(w, "set")
		set.Free()
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		content := saved.Bytes()
		content[len(content)*3/4] ^= 1
		f, err := container.FromBytes(name, content)
		if err != nil {
			t.Fatal(err)
		}
		set = LoadSet(f, "set", limit/spacing, limit)
		readUpTo := func(end int) (err error) {
			defer f.Protect(&err)()
			for key := 0; key < end; key += 64 {
				set.Index(key)
			}
			return nil
		}
		if err := readUpTo(1000); err != nil {
			t.Errorf("%s: in a sound block: %v", name, err)
		}
		if err := readUpTo(limit); err == nil || !strings.Contains(err.Error(), "checksum") {
			t.Errorf("%s: in the damaged block: %v", name, err)
		}
	}
}
