package index_test

import (
	"bytes"
	"iter"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func errorOf[T any](_ T, err error) error { return err }

// firstError returns what a sequence starts with, so that no result may come before it.
func firstError[T any](sequence iter.Seq2[T, error]) error {
	for _, err := range sequence {
		return err
	}
	return nil
}

func reportsChange(err error, path string) bool {
	return err != nil && strings.HasPrefix(err.Error(), path+": ") && strings.Contains(err.Error(), "while open")
}

// A cut inside a page leaves zeros to read, and one before it makes the read fault.
func TestEveryCallNoticesAnIndexThatIsCutOrReplaced(t *testing.T) {
	r := oracle.NewRandom(1)
	contigs := [][]byte{r.Bases(9000), r.Bases(500)}
	patterns := [][]byte{contigs[0][100:160], []byte("ACGT")}
	for _, kind := range allKinds {
		content := fileOf(contigs, index.BuildOptions{Kind: kind})
		other := fileOf([][]byte{r.Bases(9000), r.Bases(500)}, index.BuildOptions{Kind: kind})
		for _, later := range [][]byte{nil, content[:100], content[:len(content)/2], content[:len(content)-1], other} {
			path := save(t, content)
			x, intact := must(index.Open(path)), must(index.Open(save(t, content)))
			s := must(x.NewSearcher(index.SearchOptions{}))
			matches := must(s.Match(nil, patterns))
			if err := os.WriteFile(path, later, 0); err != nil {
				t.Fatal(err)
			}

			if !reflect.DeepEqual(x.Contigs(), intact.Contigs()) || !reflect.DeepEqual(x.Info(), intact.Info()) {
				t.Errorf("%v, %d bytes left: %v, %+v", kind, len(later), x.Contigs(), x.Info())
			}
			for call, err := range map[string]error{
				"Extract":        errorOf(x.Extract(nil, 1, 0, 500)),
				"Locate":         errorOf(s.Locate(nil, matches...)),
				"Match":          errorOf(s.Match(nil, patterns)),
				"a new searcher": errorOf(must(x.NewSearcher(index.SearchOptions{})).Match(nil, patterns)),
				"Seeds":          errorOf(s.Seeds(nil, patterns, index.SeedOptions{})),
				"StreamSeeds":    firstError(s.StreamSeeds(patterns[0], index.SeedOptions{})),
				"MEMs":           firstError(s.MEMs(patterns[0], index.MEMOptions{})),
				"Strata":         errorOf(s.Strata(nil, patterns, index.MismatchOptions{Max: 1})),
				"ExtractPlaces":  errorOf(x.ExtractPlaces(nil, []index.Place{{Start: 5}}, 20)),
				"Verify":         x.Verify(),
				"Preload":        x.Preload(),
				"CheckUnchanged": x.CheckUnchanged(),
			} {
				if !reportsChange(err, path) {
					t.Errorf("%v, %d bytes left: %s: %v", kind, len(later), call, err)
				}
			}
			x.Close()
			intact.Close()
		}
	}
}

func TestATextSearcherNoticesACut(t *testing.T) {
	text := []byte("she sells sea shells")
	var content bytes.Buffer
	must(index.WriteText(&content, text, index.BuildOptions{}))
	path := save(t, content.Bytes())
	x := must(index.Open(path))
	defer x.Close()
	s := must(index.NewTextSearcher[byte](x, index.SearchOptions{}))
	if err := os.Truncate(path, 0); err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{errorOf(s.Count(text[:3])), errorOf(s.Locate(nil, text[:3])), errorOf(s.Extract(nil, 0, 9))} {
		if !reportsChange(err, path) {
			t.Error(err)
		}
	}
}

// The contigs' sections span many blocks here, which Open copies and lets go of.
func TestManyContigsOutliveTheirSections(t *testing.T) {
	r := oracle.NewRandom(2)
	contigs := make([][]byte, 10_000)
	for i := range contigs {
		contigs[i] = r.Bases(1 + i%7)
	}
	x := must(index.Open(save(t, fileOf(contigs, index.BuildOptions{}))))
	defer x.Close()
	if x.Verify() != nil || !reflect.DeepEqual(x.Contigs(), build(t, contigs, index.BuildOptions{}).Contigs()) {
		t.Errorf("the contigs differ from those in memory; Verify says %v", x.Verify())
	}
	if got := must(x.Extract(nil, 5000, 0, len(contigs[5000]))); !bytes.Equal(got, contigs[5000]) {
		t.Errorf("got %s, want %s", got, contigs[5000])
	}
}
