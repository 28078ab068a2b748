package index_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/gmap/gmap/index"
)

// A keptIndex is a file of testdata/format2.
type keptIndex struct {
	letters string // the name of the file that it was built from
	opts    index.BuildOptions
	version int
	form    string
}

// TestFormat2Opens searches a tiny index of each kind, alphabet and form, as release 0.2.0
// writes them. Only lines need its version; 0.1.0 ignores what is new in the others.
func TestFormat2Opens(t *testing.T) {
	const folder = "../testdata/format2"
	kept := []keptIndex{{"genome", index.BuildOptions{Kind: index.KindCompressed, Sample: 8}, 2, "lines"}}
	for _, alphabet := range []index.Alphabet{index.DNA, index.Protein, index.Symbols} {
		for _, kind := range allKinds {
			k := keptIndex{"copies", index.BuildOptions{Kind: kind, Alphabet: alphabet}, 1, ""}
			if alphabet == index.DNA && kind == index.KindCompressed {
				k.form = "groups"
			}
			kept = append(kept, k)
		}
	}
	for _, k := range kept {
		name := fmt.Sprint(k.letters, "-", k.opts.Alphabet, "-", k.opts.Kind, ".gmi")
		t.Run(name, func(t *testing.T) {
			contigs := bytes.Fields(must(os.ReadFile(filepath.Join(folder, k.letters+".txt"))))
			if k.opts.Alphabet == index.Symbols {
				contigs = [][]byte{bytes.Join(contigs, []byte(" "))}
			}
			path := filepath.Join(folder, name)
			_, err := os.Stat(path)
			if err != nil && *keep {
				writeKept(t, path, contigs, k.opts)
			}
			x := must(index.Open(path))
			defer x.Close()
			info := x.Info()
			if x.Verify() != nil || info.Version != k.version || info.Form != k.form || info.Kind != k.opts.Kind || info.Alphabet != k.opts.Alphabet {
				t.Fatalf("%+v: %v", info, x.Verify())
			}
			checkKept(t, x, contigs)
		})
	}
}
