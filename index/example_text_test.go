package index_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/gmap/gmap/index"
)

func ExampleBuildText() {
	x, err := index.BuildText([]byte("abracadabra"), index.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer x.Close()
	s, err := index.NewTextSearcher[byte](x, index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	starts, err := s.Locate(nil, []byte("abra"))
	if err != nil {
		log.Fatal(err)
	}
	slices.Sort(starts)
	fmt.Println(starts)
	// Output: [0 7]
}

// The compressed kind does not store its text, yet gives any part of it back.
func ExampleTextSearcher() {
	tokens := []uint32{900_001, 17, 42, 900_001, 17, 5, 900_001}
	x, err := index.BuildText(tokens, index.BuildOptions{Kind: index.KindCompressed})
	if err != nil {
		log.Fatal(err)
	}
	defer x.Close()
	s, err := index.NewTextSearcher[uint32](x, index.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Count([]uint32{900_001, 17}))
	fmt.Println(s.Extract(nil, 2, 6))
	// Output:
	// 2 <nil>
	// [42 900001 17 5] <nil>
}
