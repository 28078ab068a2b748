package bowtie

import (
	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/io/fastq"
)

// An outcome is what became of a read or pair.
type outcome int

const (
	aligned outcome = iota
	unaligned
	overLimit // of -m or -M
	outcomeCount
)

// A lineFormat is SAM or bowtie's own columns.
type lineFormat interface {
	appendAlignment(dst []byte, a *alignment) []byte
	appendUnaligned(dst []byte, r *fastq.Record) []byte
}

// An alignment is what one line of output describes.
type alignment struct {
	*placing.Hit
	read *placing.Read

	// These are nil for a single read.
	mateHit *placing.Hit
	mate    *placing.Read

	found   int  // alignments of the read or pair; any number above the limit if sampled
	sampled bool // it stands for more than -M allows
}

// An encoder is one worker's placing.Sink.
type encoder struct {
	opts     *Options
	out      *pipeline.Output
	format   lineFormat
	copies   *copyFiles
	shortest int
	counts   *counts

	reads   []placing.Read
	outcome outcome
	current alignment
}

func (e *encoder) Begin(reads []placing.Read, placements int) {
	found := placements
	if len(reads) == 1 {
		found = reads[0].Places
	}
	limit := e.opts.policy.maxHits
	switch {
	case found == 0:
		e.outcome = unaligned
		e.countIfShort(reads)
	case limit > 0 && found > limit:
		e.outcome = overLimit
	default:
		e.outcome = aligned
	}
	e.reads = reads
	e.current = alignment{read: &reads[0], found: found, sampled: e.outcome == overLimit}
	e.counts.reads[e.outcome]++
	e.counts.alignments += reads[0].Records

	for mate, stream := range e.copies.streamsOf[e.outcome] {
		e.out.Side[stream] = e.opts.reads.format.appendCopy(e.out.Side[stream], reads[mate].Record)
	}
}

func (e *encoder) countIfShort(reads []placing.Read) {
	for i := range reads {
		if len(e.opts.reads.trim(reads[i].Seq)) < e.shortest {
			e.counts.short++
			return
		}
	}
}

func (e *encoder) Alone(i int, hit *placing.Hit) error {
	switch {
	case hit != nil:
		e.current.Hit = hit
		e.out.Buf = e.format.appendAlignment(e.out.Buf, &e.current)
	case e.outcome == unaligned: // even in SAM, a read over -m leaves no line
		e.out.Buf = e.format.appendUnaligned(e.out.Buf, e.reads[i].Record)
	}
	e.out.SpillIfFull()
	return e.out.Err()
}

// Together writes the upstream mate first.
func (e *encoder) Together(hits *[2]placing.Hit, templateLength int) error {
	upstream := 0
	if templateLength < 0 {
		upstream = 1
	}
	a := &e.current
	for _, own := range [2]int{upstream, 1 - upstream} {
		a.Hit = &hits[own]
		a.read = &e.reads[own]
		a.mateHit = &hits[1-own]
		a.mate = &e.reads[1-own]
		e.out.Buf = e.format.appendAlignment(e.out.Buf, a)
	}
	e.out.SpillIfFull()
	return e.out.Err()
}

// appendName appends a read's whole header line. A mate's ends in /1 or /2.
func (f readFormat) appendName(dst []byte, r *fastq.Record) []byte {
	start := len(dst)
	if f == formatRaw { // whose comment is no part of a name
		dst = append(dst, r.Name...)
	} else {
		dst = r.AppendTitle(dst)
	}
	if r.Mate == 0 {
		return dst
	}
	digit := '0' + r.Mate
	name := dst[start:]
	n := len(name)
	if n >= 2 && name[n-2] == '/' && name[n-1] == digit {
		return dst
	}
	return append(dst, '/', digit)
}

// appendQualities appends those of the trimmed read, as Phred+33.
func (r *readOptions) appendQualities(dst []byte, read *fastq.Record, reverse bool) []byte {
	if read.Qual == nil {
		return appendRepeated(dst, phred33+defaultQuality, len(r.trim(read.Seq)))
	}
	start := len(dst)
	dst = nucleotide.AppendQualities(dst, r.trim(read.Qual), reverse)
	if scale := r.scale(); scale != phred33Scale {
		for i := start; i < len(dst); i++ {
			dst[i] = phred33 + scale[dst[i]]
		}
	}
	return dst
}
