package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestSamePlacesAsBowtie(t *testing.T) {
	w := newWorkspace(t, "bowtie", "bowtie-build", "awk")
	w.run("bowtie-build -q ref.fa ref; gmap index -q ref.fa")
	const placesAndTags = ` | awk '!/^@/ && $3 != "*" { match($0, /NM:i:[0-9]+/); nm = substr($0, RSTART, RLENGTH)
		match($0, /MD:Z:[0-9A-Z]+/); print $1, int($2 / 16) % 2, $3, $4, nm, substr($0, RSTART, RLENGTH) }' | sort`
	for k := 1; k <= 3; k++ {
		// Reads of 13 bases have places by chance, in every stratum. They are too odd in length to be palindromes.
		for _, trim := range []int{0, 87} {
			ours := fmt.Sprintf("gmap map -q -a -v %d -3 %d ref.fa.gmi reads.fq", k, trim)
			theirs := fmt.Sprintf("bowtie -S -a -v %d -3 %d -x ref reads.fq 2> summary", k, trim)
			w.same(ours+" --all-strata"+placesAndTags, theirs+placesAndTags)
			w.same(ours+placesAndTags, theirs+" --best --strata"+placesAndTags)
			if got := w.run(ours + placesAndTags); !strings.Contains(got, "NM:i:1") {
				t.Errorf("%s finds no mismatch", ours)
			}
		}
	}
}
