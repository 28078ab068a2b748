package index_test

import (
	"fmt"
	"log"
	"sync"

	"github.com/gmap/gmap/index"
)

func ExampleSearcher_MEMs() {
	x := small()
	defer x.Close()
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	query := []byte("TTGACCGTTCCTGTAAT")
	for m, err := range searcher.MEMs(query, index.MEMOptions{MinLength: 7}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s at %+v\n", query[m.Start:m.End], m.Place)
	}
	// Output:
	// TTGACCG at {Contig:0 Start:0 Reverse:false}
	// CCTGTAAT at {Contig:0 Start:7 Reverse:true}
}

func ExampleComparison() {
	x := small()
	defer x.Close()
	comparison, err := x.NewComparison([]byte("TTGACCGTTCCTGTAAT"), index.MEMOptions{MinLength: 7, Unique: index.UniqueInBoth})
	if err != nil {
		log.Fatal(err)
	}
	const threads = 2
	var matched [threads]int
	var running sync.WaitGroup
	for thread := range threads {
		running.Go(func() {
			searcher, err := x.NewSearcher(index.SearchOptions{})
			if err != nil {
				log.Fatal(err)
			}
			for part := thread; part < comparison.Parts(); part += threads {
				for m, err := range comparison.MEMs(searcher, part) {
					if err != nil {
						log.Fatal(err)
					}
					matched[thread] += m.End - m.Start
				}
			}
		})
	}
	running.Wait()
	fmt.Println(matched[0]+matched[1], "bases in MUMs")
	// Output: 15 bases in MUMs
}
