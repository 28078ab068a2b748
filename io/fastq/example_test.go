package fastq_test

import (
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/gmap/gmap/io/fastq"
)

func ExampleReader() {
	text := "@r1/1 lane 1\nACGT\n+\nIIII\n@r2/1\nGG\nCC\n+\n@III\n"
	reader := fastq.NewReader(strings.NewReader(text), "reads.fq")
	var batch fastq.Batch
	for {
		err := reader.Read(&batch, 256<<10)
		if err == io.EOF {
			break
		}
		if err == nil {
			err = batch.Check()
		}
		if err != nil {
			log.Fatal(err)
		}
		for _, read := range batch.Records {
			fmt.Printf("%s %s %s\n", fastq.TrimName(read.Name), read.Seq, read.Qual)
		}
	}
	// Output:
	// r1 ACGT IIII
	// r2 GGCC @III
}
