package fasta_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/gmap/gmap/io/fasta"
)

// printer is a Sink. An *index.Builder is another.
type printer struct{}

func (printer) StartContig(name string) error {
	_, err := fmt.Printf("\n%s: ", name)
	return err
}

func (printer) Write(letters []byte) (int, error) { return fmt.Printf("%s", letters) }

func ExampleRead() {
	text := ">chr1 the first\r\nACGT\r\nacgn\r\n>chr2\r\nTTGA"
	if err := fasta.Read(printer{}, strings.NewReader(text), "ref.fa", fasta.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// chr1: ACGTacgn
	// chr2: TTGA
}
