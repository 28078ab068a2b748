package main

import (
	"bufio"
	"bytes"
	"fmt"
	"hash/maphash"
	"io"
	"strconv"
)

// An answer maps each read with a result to a digest of that result.
// Digests are sums, so the order of records does not matter.
type answer map[uint64]uint64

var digestSeed = maphash.MakeSeed()

func digest(fields ...[]byte) uint64 {
	return maphash.Bytes(digestSeed, bytes.Join(fields, []byte{0}))
}

// differences counts the reads that only one answer has, or that have other results.
func (a answer) differences(b answer) (n int) {
	for read, result := range a {
		if other, ok := b[read]; !ok || other != result {
			n++
		}
	}
	for read := range b {
		if _, ok := a[read]; !ok {
			n++
		}
	}
	return n
}

func eachLine(r io.Reader, visit func(fields [][]byte) error) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<30)
	for lines.Scan() {
		if err := visit(bytes.Split(lines.Bytes(), []byte("\t"))); err != nil {
			return err
		}
	}
	return lines.Err()
}

// readKey leaves out the mate number, which some programs keep.
func readKey(name []byte) uint64 {
	return digest(bytes.TrimSuffix(bytes.TrimSuffix(name, []byte("/1")), []byte("/2")))
}

const (
	properPair = 0x2
	unmapped   = 0x4
	reverse    = 0x10
)

// A samRecord is a line of SAM for a mapped read.
type samRecord struct {
	fields [][]byte
	flags  int
}

// tag returns the field that starts with a prefix, or nil.
func (r samRecord) tag(prefix string) []byte {
	for _, tag := range r.fields[11:] {
		if bytes.HasPrefix(tag, []byte(prefix)) {
			return tag
		}
	}
	return nil
}

// samRecords digests the records of mapped reads. A record counts if result says so.
func samRecords(result func(samRecord) (uint64, bool)) func(io.Reader) (answer, error) {
	return func(r io.Reader) (answer, error) {
		a := answer{}
		return a, eachLine(r, func(fields [][]byte) error {
			if bytes.HasPrefix(fields[0], []byte("@")) {
				return nil
			}
			if len(fields) < 11 {
				return fmt.Errorf("not a SAM record: %q", fields)
			}
			flags, err := strconv.Atoi(string(fields[1]))
			if value, counts := result(samRecord{fields, flags}); counts && flags&unmapped == 0 {
				a[readKey(fields[0])] += value
			}
			return err
		})
	}
}

// samAnswer is samRecords for the records that match in full. SNAP also reports reads that do not.
func samAnswer(result func(flags int, contig, position []byte) (uint64, bool)) func(io.Reader) (answer, error) {
	return samRecords(func(r samRecord) (uint64, bool) {
		value, counts := result(r.flags, r.fields[2], r.fields[3])
		return value, counts && !bytes.ContainsAny(r.fields[5], "SHIDX") && string(r.tag("NM:i:")) == "NM:i:0"
	})
}

var (
	// Programs that report one place of several may choose differently, so these compare just which reads map.
	mappedReads     = samAnswer(func(int, []byte, []byte) (uint64, bool) { return 0, true })
	concordantPairs = samAnswer(func(flags int, _, _ []byte) (uint64, bool) { return 0, flags&properPair != 0 })
	placesOnX       = samAnswer(func(flags int, contig, position []byte) (uint64, bool) {
		return digest(position, []byte{byte(flags & reverse)}), string(contig) == "X"
	})
)

// seedsAndPlaces digests fastmap output.
func seedsAndPlaces(r io.Reader) (answer, error) {
	a := answer{}
	var read uint64
	return a, eachLine(r, func(fields [][]byte) error {
		switch {
		case string(fields[0]) == "SQ" && len(fields) == 3:
			read = readKey(fields[1])
		case string(fields[0]) == "EM" && len(fields) >= 5:
			for _, place := range fields[4:] {
				a[read] += digest(fields[1], fields[2], fields[3], place)
			}
		}
		return nil
	})
}
