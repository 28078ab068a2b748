// Paper measures gmap's three theorems beside sdsl-lite and Go's
// index/suffixarray, checks that all answers agree, and prints Markdown tables.
//
//	go run ./benchmarks/paper [-symbols N] DATA [PART...]
//
// The parts are indexes, alphabets and construction, and all run by default.
// DATA holds proteins.fa, source.txt, strains.fa and chrX.fa. Whatever is
// missing is left out, and so is sdsl-lite without g++ and libsdsl-dev.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gmap/gmap/index"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("paper: ")
	symbols := flag.Int("symbols", 80_000_000, "length of the texts in the parts alphabets and construction")
	flag.Parse()
	if flag.NArg() == 0 || *symbols < 10_000 {
		usage()
	}
	folder, names := flag.Arg(0), flag.Args()[1:]
	if len(names) == 0 {
		names = []string{"indexes", "alphabets", "construction"}
	}
	parts := map[string]func() error{
		"indexes":      func() error { return compareIndexes(folder) },
		"alphabets":    func() error { return printAlphabets(*symbols) },
		"construction": func() error { return printConstruction(folder, *symbols) },
	}
	if slices.ContainsFunc(names, func(name string) bool { return parts[name] == nil }) {
		usage()
	}
	for _, name := range names {
		if err := parts[name](); err != nil {
			log.Fatal(err)
		}
	}
}

func usage() {
	log.Print("usage: paper [-symbols N] DATA [indexes | alphabets | construction]...; N is at least 10000")
	os.Exit(2)
}

func compareIndexes(folder string) error {
	scratch, err := os.MkdirTemp("", "gmap-paper")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	driver, err := compileSDSL(scratch)
	if err != nil {
		log.Printf("leaving out sdsl-lite: %v", err)
	}

	var workloads []*workload
	for _, w := range []*workload{
		{name: "text", file: "source.txt", second: index.KindCompact},
		{name: "strains", file: "strains.fa", dna: true, second: index.KindHeavyPath},
		{name: "proteins", file: "proteins.fa", second: index.KindCompact},
		{name: "chrX", file: "chrX.fa", dna: true, second: index.KindHeavyPath},
	} {
		switch err := w.read(filepath.Join(folder, w.file)); {
		case errors.Is(err, fs.ErrNotExist):
			log.Printf("leaving out %s: %v", w.name, err)
		case err != nil:
			return err
		default:
			defer w.close()
			workloads = append(workloads, w)
		}
	}
	if len(workloads) == 0 {
		return fmt.Errorf("%s holds none of the inputs", folder)
	}

	// Builds are not timed, so they may share the processor. Searches come after them all.
	var builds errgroup.Group
	builds.SetLimit(2)
	for _, w := range workloads {
		for _, build := range w.builds(driver, scratch) {
			builds.Go(build)
		}
	}
	if err := builds.Wait(); err != nil {
		return err
	}
	printSizes(workloads)
	return errors.Join(printCompressedCounts(workloads), printCompactCounts(workloads), printPathCounts(workloads))
}
