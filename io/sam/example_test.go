package sam_test

import (
	"fmt"
	"log"

	"github.com/gmap/gmap/io/sam"
)

func ExampleEncoder_AppendSAM() {
	encoder, err := sam.NewEncoder(sam.Header{References: []sam.Reference{{Name: "chrM", Length: 16569}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", encoder.AppendSAM(nil, &sam.Record{
		Name: []byte("read1"), Seq: []byte("gattaca"), Qual: []byte("IIIII##"),
		Alignment: sam.Alignment{Position: 99, Length: 5, After: 2, Reverse: true},
		MapQ:      60, Places: 1, Records: 1,
	}))
	// Output:
	// read1	16	chrM	100	60	2S5M	*	0	0	TGTAATC	##IIIII	NM:i:0	MD:Z:5	NH:i:1	X0:i:1
}
