package main

import (
	"bytes"
	"fmt"
	"io"
)

var pipelineIndex = &builtIndex{command: "gmap bowtie-build -q --threads 2 chrX.fa chrX.gmap", files: "chrX.gmap.gmi"}

// pipelineRaces gives both programs the command lines of two pipelines.
func pipelineRaces(*bench) ([]*race, error) {
	line := func(title, flags, reads string, read func(io.Reader) (answer, error)) *race {
		return &race{title: title, cores: 1, read: read, entrants: []*entrant{
			using(pipelineIndex, "gmap bowtie %s -x chrX.gmap %s", flags, reads),
			// Without -y it gives up on a few reads.
			using(bowtieIndex, "bowtie %s -x chrX.bowtie %s", flags, reads).tolerating(0.0002),
		}}
	}
	return []*race{
		line("smrnaseq", "--sam -q -t -k 50 --best --strata -e 99999 --chunkmbs 2048 --un un.fq", "r25.fq", upTo50Alignments),
		line("miRDeep2", "-f -n 0 -e 80 -l 18 -a -m 5 --best --strata --al al.fa --un un.fa", "r25.fa", wholeLines),
	}, nil
}

// upTo50Alignments digests whole records, but only their number and stratum where the 50 may be a choice.
var upTo50Alignments = samRecords(func(r samRecord) (uint64, bool) {
	if string(r.tag("XM:i:")) == "XM:i:50" {
		return digest(r.tag("XA:i:")), true
	}
	return digest(r.fields...), true
})

// wholeLines digests bowtie's default format.
func wholeLines(r io.Reader) (answer, error) {
	const columns = 8
	a := answer{}
	return a, eachLine(r, func(fields [][]byte) error {
		if len(fields) != columns {
			return fmt.Errorf("not an alignment: %q", bytes.Join(fields, []byte("\t")))
		}
		a[readKey(fields[0])] += digest(fields...)
		return nil
	})
}
