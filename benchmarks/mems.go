package main

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"

	"github.com/gmap/gmap/internal/oracle"
)

// memRaces compares genomes. A reference that comes through a pipe is indexed anew, whatever lies beside its file.
func memRaces(b *bench) ([]*race, error) {
	comparing := func(title string, read func(io.Reader) (answer, error), entrants ...*entrant) *race {
		return &race{title: title, cores: 1, read: read, unit: "MEMs", entrants: entrants}
	}
	races := []*race{
		comparing("aureus", memsAnswer(true),
			using(nil, "gmap mems -t1 -O mummer - aureus4.fa < <(cat aureus1.fa)"),
			using(nil, "mummer -maxmatch -n -b -c -F -l 20 aureus1.fa aureus4.fa")),
		comparing("near", memsAnswer(false),
			using(chrX, "gmap mems -t1 -O mummer -l 100 chrX.fa.gmi near.fa"),
			using(nil, "gmap mems -t1 -O mummer -l 100 - near.fa < <(cat chrX.fa)"),
			using(nil, "e-mem -n -b -c -F -t 1 -l 100 chrX.fa near.fa"),
			using(nil, "copmem2 -q -b -t 1 -l 100 -o near.copmem2 chrX.fa near.fa > /dev/null && cat near.copmem2")),
	}
	for _, repeat := range []struct {
		name string
		unit []byte
	}{{"homopolymer", []byte("A")}, {"satellite", oracle.NewRandom(1).Bases(171)}} {
		r := comparing(repeat.name+", 1 and 4 Mbp", nil)
		for _, megabases := range []int{1, 4} {
			name := fmt.Sprint("self-", repeat.name, megabases)
			bases := bytes.Repeat(repeat.unit, megabases*1_000_000/len(repeat.unit))
			if err := writeFASTA(filepath.Join(b.folder, name+".fa"), [][]byte{bases}); err != nil {
				return nil, err
			}
			r.entrants = append(r.entrants, using(gmapIndex(name), "gmap mems -t1 %s.fa.gmi %[1]s.fa", name))
		}
		races = append(races, r)
	}
	return races, nil
}

// memsAnswer digests MUMmer's text, with a key for each MEM. copMEM2 counts a reverse
// match's position from the query's other end, so a race with it leaves those positions out.
func memsAnswer(reversePositions bool) func(io.Reader) (answer, error) {
	return func(r io.Reader) (answer, error) {
		a := answer{}
		seen := map[uint64]uint64{}
		var query []byte
		isReverse := false
		return a, eachLine(r, func(columns [][]byte) error {
			line := bytes.Join(columns, []byte(" "))
			header, isHeader := bytes.CutPrefix(line, []byte(">"))
			fields := bytes.Fields(header)
			switch {
			case len(fields) == 0:
			case isHeader:
				query = fields[0]
				isReverse = string(fields[len(fields)-1]) == "Reverse"
			case len(fields) != 4:
				return fmt.Errorf("not a MEM: %q", line)
			default:
				if isReverse && !reversePositions {
					fields[2] = nil
				}
				key := digest(append(fields, query, fmt.Append(nil, isReverse))...)
				a[key+seen[key]] = 0 // equal rows get keys of their own
				seen[key]++
			}
			return nil
		})
	}
}
