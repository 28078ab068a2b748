package index_test

import (
	"fmt"
	"log"

	"github.com/gmap/gmap/index"
)

func exampleSearcher(reference string) (*index.Searcher, *index.Index) {
	builder, err := index.NewBuilder(index.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	builder.StartContig("chr1") // Build reports any error of these two
	builder.Write([]byte(reference))
	x, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return searcher, x
}

// The best places of reads that have errors.
func ExampleSearcher_Strata() {
	searcher, x := exampleSearcher("GATTACAGGCTCAATGCCTAGTTCGACCATGAAGTCTGCA")
	defer x.Close()
	reads := [][]byte{[]byte("GGCTCAATGCCTAG"), []byte("CCCCCCCCCCCCCC"), []byte("GTTCGNCCATGTAG")}
	strata, err := searcher.Strata(nil, reads, index.MismatchOptions{Max: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, stratum := range strata {
		places, err := searcher.Locate(nil, stratum.Match)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("read %d has %d mismatches at %+v\n", stratum.Pattern, stratum.Mismatches, places)
	}
	// Output:
	// read 0 has 0 mismatches at [{Contig:0 Start:7 Reverse:false}]
	// read 2 has 2 mismatches at [{Contig:0 Start:20 Reverse:false}]
}

// A CRISPR guide's target and off-targets, each with the reference's letters.
func ExampleSearcher_Strata_offTargets() {
	const guide = "GACCATGAAGTCTGCATTGC"
	searcher, x := exampleSearcher("TT" + guide + "AGG" + guide + "TTT" + "GTCCATGAAGTCTGCATAGC" + "CGG")
	defer x.Close()
	strata, err := searcher.Strata(nil, [][]byte{[]byte(guide)}, index.MismatchOptions{Max: 3, AllStrata: true, PAM: "NGG"})
	if err != nil {
		log.Fatal(err)
	}
	for _, stratum := range strata {
		places, err := searcher.Locate(nil, stratum.Match)
		if err != nil {
			log.Fatal(err)
		}
		for _, at := range places {
			letters, err := x.Extract(nil, at.Contig, at.Start, at.Start+len(guide))
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(at.Start, stratum.Mismatches, string(letters))
		}
	}
	// Output:
	// 2 0 GACCATGAAGTCTGCATTGC
	// 48 2 GTCCATGAAGTCTGCATAGC
}
