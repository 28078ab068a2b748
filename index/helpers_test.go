package index_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builderOf(contigs [][]byte, opts index.BuildOptions) *index.Builder {
	b := must(index.NewBuilder(opts))
	for i, contig := range contigs {
		if err := b.StartContig(fmt.Sprint("c", i)); err != nil {
			panic(err)
		}
		for piece := range slices.Chunk(contig, 70) {
			must(b.Write(piece))
		}
	}
	return b
}

func build(t testing.TB, contigs [][]byte, opts index.BuildOptions) *index.Index {
	x := must(builderOf(contigs, opts).Build())
	t.Cleanup(func() { x.Close() })
	return x
}

func fileOf(contigs [][]byte, opts index.BuildOptions) []byte {
	var file bytes.Buffer
	must(builderOf(contigs, opts).WriteTo(&file))
	return file.Bytes()
}

func save(t testing.TB, content []byte) string {
	path := filepath.Join(t.TempDir(), "test.gmi")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func inOrder(places []index.Place) (sorted []oracle.Place) {
	for _, place := range places {
		sorted = append(sorted, oracle.Place(place))
	}
	slices.SortFunc(sorted, oracle.Compare)
	return sorted
}
