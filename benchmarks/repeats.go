package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gmap/gmap/internal/oracle"
)

// repeatRaces builds references that make comparison sorts quadratic, beside random ones.
func repeatRaces(b *bench) (races []*race, _ error) {
	strains, err := os.ReadFile(filepath.Join(b.folder, "strains.fa"))
	if err != nil {
		return nil, err
	}
	for _, megabases := range []int{10, 100} {
		r, n := &race{title: fmt.Sprint(megabases, " Mbp"), cores: 2}, megabases*1_000_000
		random := oracle.NewRandom(megabases)
		tandem := func(unit []byte) [][]byte { return [][]byte{bytes.Repeat(unit, n/len(unit))} }
		for _, kind := range []struct {
			name    string
			contigs func() [][]byte
		}{
			{"random", func() [][]byte { return [][]byte{random.Bases(n)} }},
			{"one-letter", func() [][]byte { return tandem([]byte("A")) }},
			{"AC", func() [][]byte { return tandem([]byte("AC")) }},
			{"satellite", func() [][]byte { return tandem(random.Bases(171)) }},
			{"fibonacci", func() [][]byte { return [][]byte{oracle.Fibonacci(n)} }},
			{"halves", func() [][]byte { return tandem(random.Bases(n / 2)) }},
			{"strains", func() [][]byte { return startsOf(strains, n) }},
			{"contigs", func() [][]byte { return slices.Collect(slices.Chunk(random.Bases(n), 20)) }},
		} {
			name := fmt.Sprint(kind.name, megabases)
			if err := writeFASTA(filepath.Join(b.folder, name+".fa"), kind.contigs()); err != nil {
				return nil, err
			}
			r.entrants = append(r.entrants, building("", gmapIndex(name)).entrants...)
		}
		races = append(races, r)
	}
	return races, nil
}

// startsOf takes equal shares of up to n bases from the starts of a FASTA file's records.
func startsOf(fasta []byte, n int) (contigs [][]byte) {
	records := bytes.Split(fasta, []byte("\n>"))
	for _, record := range records {
		_, lines, _ := bytes.Cut(record, []byte("\n"))
		bases := bytes.ReplaceAll(lines, []byte("\n"), nil)
		contigs = append(contigs, bases[:min(len(bases), n/len(records))])
	}
	return contigs
}

func writeFASTA(path string, contigs [][]byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 1<<20) // keeps any error for Flush
	for i, contig := range contigs {
		fmt.Fprintf(w, ">c%d\n", i+1)
		for line := range slices.Chunk(contig, 70) {
			w.Write(line)
			w.WriteByte('\n')
		}
	}
	return errors.Join(w.Flush(), file.Close())
}
