package main

import (
	"os"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

func TestExtractAgreesWithSamtoolsOnLongReversedRegions(t *testing.T) {
	w := newWorkspace(t, "samtools")
	letters := oracle.NewRandom(1).From("ACGTACGTACGTACGTNRYKMSWBDHV", 4096*60+1000) // more than is extracted at once
	w.check(os.WriteFile(w.path("long.fa"), []byte(">c\n"+string(letters)+"\n"), 0o666))
	w.check(os.WriteFile(w.path("regions.txt"), []byte("c\nc:7-246,000\n"), 0o666))
	w.same("gmap extract -q -i -r regions.txt long.fa c:5-70", "samtools faidx -i -r regions.txt long.fa c:5-70")
}
