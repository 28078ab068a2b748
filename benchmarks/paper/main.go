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
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

var parts = map[string]func(symbols int){"indexes": compareIndexes, "alphabets": printAlphabets, "construction": printConstruction}

func main() {
	log.SetFlags(0)
	log.SetPrefix("paper: ")
	symbols := flag.Int("symbols", 80_000_000, "length of the texts in the parts alphabets and construction")
	flag.Parse()
	names := []string{"indexes", "alphabets", "construction"}
	if flag.NArg() > 1 {
		names = flag.Args()[1:]
	}
	if flag.NArg() == 0 || *symbols < 10_000 || slices.ContainsFunc(names, func(name string) bool { return parts[name] == nil }) {
		log.Fatal("usage: paper [-symbols N] DATA [indexes | alphabets | construction]...; N is at least 10000")
	}
	check(os.Chdir(flag.Arg(0)))
	for _, name := range names {
		parts[name](*symbols)
	}
}

// check ends the program on an error, since no measurement can go on after one.
func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// readInput returns nil for a file that is missing.
func readInput(file string) []byte {
	content, err := os.ReadFile(file)
	if os.IsNotExist(err) {
		log.Printf("leaving out %s, which is missing", file)
		return nil
	}
	return must(content, err)
}

func printHeading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
