// Paper measures gmap's three theorems beside sdsl-lite and Go's
// index/suffixarray, checks that all answers agree, and prints Markdown tables.
//
//	go run ./benchmarks/paper DATA
//
// DATA holds proteins.fa, source.txt, strains.fa and chrX.fa. Whatever is
// missing is left out, and so is sdsl-lite without g++ and libsdsl-dev.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/gmap/gmap/index"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("paper: ")
	if len(os.Args) != 2 {
		log.Print("usage: paper DATA")
		os.Exit(2)
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(folder string) error {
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
