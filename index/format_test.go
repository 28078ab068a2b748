package index_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

var keep = flag.Bool("keep", false, "write the tiny indexes that are missing; never replace a released one")

// The letters that the kept indexes were built from. Their repeats give every dictionary some entries.
const keptLetters = "../testdata/format1/letters.txt"

// TestReleasedFormatsOpen searches a tiny index of each kind and alphabet, as format 1 was released.
func TestReleasedFormatsOpen(t *testing.T) {
	contigs := bytes.Fields(must(os.ReadFile(keptLetters)))
	for _, alphabet := range []index.Alphabet{index.DNA, index.Protein, index.Symbols} {
		for _, kind := range allKinds {
			t.Run(fmt.Sprint(alphabet, "-", kind), func(t *testing.T) {
				path := filepath.Join(filepath.Dir(keptLetters), fmt.Sprint(alphabet, "-", kind, ".gmi"))
				contigs := contigs
				if alphabet == index.Symbols {
					contigs = [][]byte{bytes.Join(contigs, []byte(" "))}
				}
				if _, err := os.Stat(path); err != nil && *keep {
					writeKept(t, path, contigs, index.BuildOptions{Kind: kind, Alphabet: alphabet})
				}
				x := must(index.Open(path))
				defer x.Close()
				if info := x.Info(); x.Verify() != nil || info.Version != 1 || info.Kind != kind || info.Alphabet != alphabet {
					t.Fatalf("%+v: %v", info, x.Verify())
				}
				checkKept(t, x, contigs)
			})
		}
	}
}

func writeKept(t *testing.T, path string, contigs [][]byte, opts index.BuildOptions) {
	var file bytes.Buffer
	if opts.Alphabet == index.Symbols {
		must(index.WriteText(&file, contigs[0], opts))
	} else {
		file.Write(fileOf(contigs, opts))
	}
	if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

func checkKept(t *testing.T, x *index.Index, contigs [][]byte) {
	var patterns [][]byte
	for i, contig := range contigs {
		if got := must(x.Extract(nil, i, 0, x.Contigs()[i].Length)); !bytes.Equal(got, contig) {
			t.Errorf("contig %d is %s", i, got)
		}
		for start := 0; start < len(contig); start += 37 {
			patterns = append(patterns, contig[start:min(len(contig), start+1+start%170)])
		}
	}
	for _, engine := range x.Info().Engines {
		s := must(x.NewSearcher(index.SearchOptions{Engine: engine}))
		for i, m := range must(s.Match(nil, patterns)) {
			want := wantedPlaces(contigs, patterns[i], index.BothStrands)
			if x.Info().Alphabet != index.DNA {
				want = literalPlaces(contigs, patterns[i])
			}
			if got := inOrder(must(s.Locate(nil, m))); !slices.Equal(got, want) {
				t.Fatalf("%v engine, %s: got %v, want %v", engine, patterns[i], got, want)
			}
		}
	}
}

func literalPlaces(contigs [][]byte, pattern []byte) (places []oracle.Place) {
	for i, contig := range contigs {
		for start := range contig {
			if bytes.HasPrefix(contig[start:], pattern) {
				places = append(places, oracle.Place{Contig: i, Start: start})
			}
		}
	}
	return places
}
