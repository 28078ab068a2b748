package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/gmap/gmap/internal/oracle"
)

// copyRaces counts long stretches of a unit in its copies, where every node that a search meets is heavy.
func copyRaces(b *bench) (races []*race, _ error) {
	const unitLength, patternLength, patternCount = 30_000, 2000, 50_000
	random := oracle.NewRandom(1)
	unit := random.Bases(unitLength)
	patterns := make([][]byte, patternCount)
	for i := range patterns {
		patterns[i] = random.Stretch(unit, patternLength)
	}
	err := writeFASTA(filepath.Join(b.folder, "stretches.fa"), patterns)
	for _, c := range []struct{ copies, changes int }{{150, 0}, {150, 30}, {50, 30}, {1000, 30}} {
		name := fmt.Sprintf("copies%d-%d", c.copies, c.changes)
		err = errors.Join(err, writeFASTA(filepath.Join(b.folder, name+".fa"), changedCopies(random, unit, c.copies, c.changes)))
		r := &race{title: fmt.Sprintf("%d copies, %.1f%% changed", c.copies, 100*float64(c.changes)/unitLength), cores: 1, read: linesInOrder}
		for _, engine := range []string{"compact", "compressed"} {
			r.entrants = append(r.entrants, using(gmapIndex(name), "gmap find -t1 --count --engine %s %s.fa.gmi -f stretches.fa", engine, name))
		}
		races = append(races, r)
	}
	return races, err
}

// changedCopies returns copies of a unit of bases, each with so many substitutions.
func changedCopies(random oracle.Random, unit []byte, copies, changes int) (contigs [][]byte) {
	const bases = "ACGT"
	for range copies {
		contig := slices.Clone(unit)
		for range changes {
			at := random.IntN(len(unit))
			contig[at] = bases[(bytes.IndexByte([]byte(bases), unit[at])+1+random.IntN(3))%4]
		}
		contigs = append(contigs, contig)
	}
	return contigs
}

// linesInOrder digests an output whose lines must be the same, one by one.
func linesInOrder(r io.Reader) (answer, error) {
	lines := answer{}
	err := eachLine(r, func(fields [][]byte) error {
		lines[uint64(len(lines))] = digest(fields...)
		return nil
	})
	return lines, err
}
