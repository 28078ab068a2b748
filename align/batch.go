package align

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

// A batch ends with the pair that fills it. That many reads fill the index's queue
// of searches even in the later rounds, and still fit the second-level cache.
const (
	batchReads = 512
	batchBases = 128 << 10
)

// A batch is the reads that go through the stages together, so that their cache misses overlap.
type batch struct {
	reads     []read
	isPaired  bool // each first mate is followed by its second
	letters   []byte
	memory    hit.Memory
	chosen    []*hit.Set
	explained []*read
}

// A read is one of a batch, and how far its search has come.
type read struct {
	hit.Set
	isOpen bool // it may take part in the next round
	round  int  // the last that it took part in, from 1

	log   *bytes.Buffer // if it is being explained
	title string        // in the log
}

func matesOf(reads []read) pair.Mates { return pair.Mates{&reads[0].Set, &reads[1].Set} }

// eachBatch loads some of the reads at a time, and calls work.
func (a *Aligner) eachBatch(reads []Read, isPaired bool, work func(*batch)) error {
	for i := range reads {
		if n := len(reads[i].Bases); n > MaxReadLength {
			return fmt.Errorf("read %q has %d bases, and the most that can be aligned is %d", reads[i].Name, n, MaxReadLength)
		}
	}
	a.ref.Err = nil
	for len(reads) > 0 && a.ref.Err == nil {
		n := a.batch.load(reads, isPaired, a.ref.Alternates != nil)
		work(&a.batch)
		reads = reads[n:]
	}
	return a.ref.Err
}

// load fills the batch with the first of some reads, and returns their number.
func (b *batch) load(reads []Read, isPaired, hasAlternates bool) (n int) {
	bases := 0
	for ; n < len(reads) && (n%2 == 1 || n < batchReads && bases < batchBases); n++ {
		bases += len(reads[n].Bases)
	}
	b.isPaired, b.explained = isPaired, b.explained[:0]
	b.memory.Reset()
	b.letters = slices.Grow(b.letters[:0], 2*bases)
	b.reads = slices.Grow(b.reads[:0], n)[:n]
	for i := range b.reads {
		var strands hit.Read
		strands, b.letters = hit.NewRead(b.letters, reads[i].Name, reads[i].Bases)
		r := &b.reads[i]
		if hasAlternates && r.Alternate == nil {
			r.Alternate = new(hit.Set)
		}
		r.Reset(strands, &b.memory)
		r.round, r.log = 0, nil
	}
	return n
}

// where returns some of the reads. The list is valid until the next call.
func (b *batch) where(isChosen func(*read) bool) []*hit.Set {
	b.chosen = b.chosen[:0]
	for i := range b.reads {
		if r := &b.reads[i]; isChosen(r) {
			b.chosen = append(b.chosen, &r.Set)
		}
	}
	return b.chosen
}

// enter is where for the reads that take part in a round, and notes that they do.
func (b *batch) enter(number int, takesPart func(*read) bool) []*hit.Set {
	b.chosen = b.chosen[:0]
	for i := range b.reads {
		if r := &b.reads[i]; takesPart(r) {
			r.round = number
			b.chosen = append(b.chosen, &r.Set)
		}
	}
	return b.chosen
}
