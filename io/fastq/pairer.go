package fastq

import (
	"bytes"
	"io"
	"slices"

	"github.com/gmap/gmap/internal/matename"
)

// How far a pairer looks ahead before it takes endings for those of mates.
const (
	surveyRecords = 64
	surveyBytes   = 1 << 20
)

// A pairer finds the pairs among the records of one file. Mates are adjacent,
// and any other record is a single read.
type pairer struct {
	source  *source
	byNames bool // and not only by BAM's flags
	exact   bool // names must be equal, but for /1 and /2

	open     bool // the batch's last record has yet to be compared with the next
	anyPair  bool
	endings  matename.Endings // of the first pair, if its names differ in more than /1 and /2
	previous []byte           // the name of the record before the open one, if that was single
	unpaired int64

	ahead    []heldRecord // read from the source, but in no batch yet
	aheadErr error        // follows them
	scratch  Batch
}

// A heldRecord owns its memory.
type heldRecord struct {
	Record
	line int64
}

// step appends records to b until at least one more is known to be single or paired.
func (p *pairer) step(b *Batch) error {
	if !p.open {
		if err := p.next(b); err != nil {
			return err
		}
	}
	at := len(b.Records) - 1
	err := p.next(b)
	p.open = false
	switch {
	case err == io.EOF:
		p.leaveSingle(&b.Records[at])
	case err != nil:
		b.truncate(at) // it may be half a pair
	case p.join(&b.Records[at], &b.Records[at+1]):
		p.anyPair, p.previous = true, p.previous[:0]
	default:
		p.leaveSingle(&b.Records[at])
		p.open = true
	}
	return err
}

// endBatch keeps an open record back for the next batch.
func (p *pairer) endBatch(b *Batch) {
	if p.open {
		p.ahead = slices.Insert(p.ahead, 0, takeLast(b))
		p.open = false
	}
}

func (p *pairer) leaveSingle(r *Record) {
	p.previous = append(p.previous[:0], TrimName(r.Name)...)
	if p.byNames || r.flagged > 0 {
		p.unpaired++
	}
}

// join makes a pair of two adjacent records, if they are mates.
func (p *pairer) join(a, b *Record) bool {
	first, second := a, b
	if a.flagged == 2 && b.flagged == 1 {
		first, second = b, a
	}
	if !p.byNames && (first.flagged != 1 || second.flagged != 2) {
		return false
	}
	name := p.sharedName(first, second)
	if name == nil {
		return false
	}
	first.Mate, second.Mate = 1, 2
	first.setQName(name)
	second.setQName(name)
	if first != a {
		*a, *b = *b, *a
	}
	return true
}

// sharedName returns the QNAME of two records, or nil if they are not mates.
func (p *pairer) sharedName(first, second *Record) []byte {
	if name := TrimName(first.Name); len(name) > 0 && bytes.Equal(name, TrimName(second.Name)) {
		return name
	}
	if p.exact {
		return nil
	}
	a, b := first.storedName(), second.storedName()
	if name := p.endings.Stem(a, b); name != nil {
		return name
	}
	endings, found := matename.Of(a, b)
	name := PairName(first.Name, second.Name) // for .1 and .2, which need not hold throughout
	switch {
	case name != nil:
	case found && !p.anyPair:
		name = endings.Stem(a, b)
	default:
		return nil
	}
	if p.inSeries(name, first) || PairName(first.Name, second.Name) == nil && !p.prevail(endings) {
		return nil
	}
	if !p.anyPair {
		p.endings = endings
	}
	return name
}

// inSeries reports whether a neighbour of a would-be pair shows that the
// endings number the reads, as those of SRR7.1, SRR7.2 and SRR7.3 do.
func (p *pairer) inSeries(stem []byte, first *Record) bool {
	if matename.InSeries(p.previous, stem) {
		return true
	}
	p.lookAhead(1)
	if len(p.ahead) == 0 {
		return false
	}
	next := p.ahead[0].Name
	return !bytes.Equal(next, first.Name) && matename.InSeries(TrimName(next), stem)
}

// prevail reports whether, counting the pair at hand, more of the coming pairs
// have these endings than not. Single reads may be named merged_1 and merged_2.
func (p *pairer) prevail(endings matename.Endings) bool {
	p.lookAhead(surveyRecords)
	lead := 1
	for i := 1; i < len(p.ahead); i++ {
		a, b := p.ahead[i-1].storedName(), p.ahead[i].storedName()
		other, found := matename.Of(a, b)
		switch {
		case found && other == endings:
			lead++
		case found || PairName(a, b) != nil:
			lead--
		}
	}
	return lead > 0
}

// lookAhead reads until n records are held, unless they are very long.
func (p *pairer) lookAhead(n int) {
	size := 0
	for i := range p.ahead {
		size += p.ahead[i].size()
	}
	for len(p.ahead) < n && size < surveyBytes && p.aheadErr == nil {
		p.scratch.reset(0)
		p.aheadErr = p.source.next(&p.scratch)
		if p.aheadErr == nil {
			size += p.scratch.Records[0].size()
			p.ahead = append(p.ahead, takeLast(&p.scratch))
		}
	}
}

func (p *pairer) next(b *Batch) error {
	switch {
	case len(p.ahead) > 0:
		b.unusual = append(b.unusual, len(b.Records))
		b.Records = append(b.Records, p.ahead[0].Record)
		b.lines = append(b.lines, p.ahead[0].line)
		p.ahead = slices.Delete(p.ahead, 0, 1)
		return nil
	case p.aheadErr != nil:
		return p.aheadErr
	}
	return p.source.next(b)
}

// takeLast removes b's last record.
func takeLast(b *Batch) heldRecord {
	last := len(b.Records) - 1
	held := heldRecord{b.Records[last], b.lines[last]}
	for _, field := range []*[]byte{&held.Name, &held.gap, &held.Comment, &held.Seq, &held.Qual} {
		*field = slices.Clip(bytes.Clone(*field))
	}
	b.truncate(last)
	return held
}
