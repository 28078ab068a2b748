package index_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/gmap/gmap/index"
)

// small indexes one contig in memory.
func small() *index.Index {
	builder, err := index.NewBuilder(index.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	// A builder keeps its first error, and Build returns it.
	_ = builder.StartContig("chr1")
	_, _ = builder.Write([]byte("TTGACCGATTACAGGNNNNCATGTAATCGCC"))
	x, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	return x
}

func ExampleSearcher_Match() {
	x := small()
	defer x.Close()
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := searcher.Match(nil, [][]byte{[]byte("GATTACA"), []byte("GGNNNNCA")})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("counts:", matches[0].Count(), matches[1].Count())
	places, err := searcher.Locate(nil, matches...)
	if err != nil {
		log.Fatal(err)
	}
	for _, place := range places {
		fmt.Println(x.Contigs()[place.Contig].Name, place.Start, place.Reverse)
	}
	// Unordered output:
	// counts: 2 0
	// chr1 6 false
	// chr1 21 true
}

func ExampleSearcher_Seeds() {
	x := small()
	defer x.Close()
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	read := []byte("TTGACCGTTTACAGG") // with an error in its eighth base
	seeds, err := searcher.Seeds(nil, [][]byte{read}, index.SeedOptions{MinLength: 6})
	if err != nil {
		log.Fatal(err)
	}
	for _, seed := range seeds {
		places, err := searcher.Locate(nil, seed.Slice(0, 1))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s occurs %d time, at %d\n", read[seed.Start:seed.End], seed.Count(), places[0].Start)
	}
	// Output:
	// TTGACCG occurs 1 time, at 0
	// TTACAGG occurs 1 time, at 8
}

func ExampleSearcher_StreamSeeds() {
	x := small()
	defer x.Close()
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	chromosome := []byte("TTGACCGTTTACAGG")
	for seeds, err := range searcher.StreamSeeds(chromosome, index.SeedOptions{MinLength: 6}) {
		if err != nil {
			log.Fatal(err)
		}
		for _, seed := range seeds {
			fmt.Println(seed.Start, seed.End, seed.Count())
		}
	}
	// Output:
	// 0 7 1
	// 8 15 1
}

func ExampleIndex_ExtractPlaces() {
	x := small()
	defer x.Close()
	const length = 8
	letters, err := x.ExtractPlaces(nil, []index.Place{{Start: 6}, {Start: 20, Reverse: true}}, length)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s\n", letters[:length], letters[length:])
	// Output: GATTACAG GATTACAT
}

func ExampleIndex_Extract() {
	x := small()
	defer x.Close()
	letters, err := x.Extract(nil, 0, 12, 22)
	fmt.Println(string(letters), err)
	// Output: AGGNNNNCAT <nil>
}

func ExampleBuilder_WriteTo() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	file, err := os.Create(filepath.Join(folder, "peptides.gmi"))
	if err != nil {
		log.Fatal(err)
	}
	builder, err := index.NewBuilder(index.BuildOptions{Alphabet: index.Protein, Kind: index.KindCompressed})
	if err != nil {
		log.Fatal(err)
	}
	_ = builder.StartContig("bradykinin")
	_, _ = builder.Write([]byte("RPPGFSPFR"))
	if _, err := builder.WriteTo(file); err != nil {
		log.Fatal(err)
	}
	if err := file.Close(); err != nil {
		log.Fatal(err)
	}

	x, err := index.Open(file.Name())
	if err != nil {
		log.Fatal(err)
	}
	defer x.Close()
	fmt.Println(x.Info().Kind, x.Info().Alphabet, x.Info().Bases)
	// Output: compressed protein 9
}
