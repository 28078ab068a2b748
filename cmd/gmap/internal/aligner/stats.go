package aligner

import (
	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

const (
	// SureMAPQ parts the reads that are placed on their own. It is the lowest of the usual filters.
	SureMAPQ = 10
	// ShortRead is the length from which align's guarantee holds.
	ShortRead = 32
	// longRead is longer than any read of a short-read sequencer.
	longRead = 1000
	// accuratePercent of a long read's bases match, if it is accurate: Q20 gives 99, and noisy reads about 90.
	accuratePercent = 94
	// maxInsertSize stands for all longer ones too, which bounds the histogram.
	maxInsertSize = 100_000
)

// Stats count reads by their primary alignment, a pair being two.
type Stats struct {
	// Each read is in exactly one of these classes.
	Proper       int
	Sure, Unsure int // mapped, but in no proper pair
	Unmapped     int

	Pairs, Split int
	Short        int
	Long, Noisy  int // noisy reads are long ones of which too little matches

	ByMAPQ      Histogram
	InsertSizes Histogram // of proper pairs
}

// A Histogram holds a count for each value from 0.
type Histogram []int

func (h *Histogram) add(value, count int) {
	if value >= len(*h) {
		*h = append(*h, make([]int, value+1-len(*h))...)
	}
	(*h)[value] += count
}

// Mapped returns the number of reads that were placed.
func (s *Stats) Mapped() int { return s.Proper + s.Sure + s.Unsure }

// Reads returns the number of reads.
func (s *Stats) Reads() int { return s.Mapped() + s.Unmapped }

func (s *Stats) Add(t *Stats) {
	s.Proper += t.Proper
	s.Sure += t.Sure
	s.Unsure += t.Unsure
	s.Unmapped += t.Unmapped
	s.Pairs += t.Pairs
	s.Split += t.Split
	s.Short += t.Short
	s.Long += t.Long
	s.Noisy += t.Noisy
	for mapQ, reads := range t.ByMAPQ {
		s.ByMAPQ.add(mapQ, reads)
	}
	for size, pairs := range t.InsertSizes {
		s.InsertSizes.add(size, pairs)
	}
}

// count takes a single read, or two mates.
func (s *Stats) count(mates []fastq.Record, results []align.Result) {
	for i := range mates {
		s.countRead(&results[i])
		s.countLength(len(mates[i].Seq), results[i].Parts)
	}
	if len(mates) == 2 {
		s.Pairs++
	}
	if results[0].Proper {
		var first, second sam.Alignment
		setAlignment(&first, &results[0].Parts[0])
		setAlignment(&second, &results[1].Parts[0])
		length := records.TemplateLength(&first, &second)
		s.InsertSizes.add(min(max(length, -length), maxInsertSize), 1)
	}
}

func (s *Stats) countRead(result *align.Result) {
	if len(result.Parts) == 0 {
		s.Unmapped++
		return
	}
	mapQ := result.Parts[0].MAPQ
	s.ByMAPQ.add(mapQ, 1)
	switch {
	case result.Proper:
		s.Proper++
	case mapQ >= SureMAPQ:
		s.Sure++
	default:
		s.Unsure++
	}
	if len(result.Parts) > 1 {
		s.Split++
	}
}

func (s *Stats) countLength(length int, parts []align.Alignment) {
	if length < ShortRead {
		s.Short++
	}
	if length < longRead {
		return
	}
	s.Long++
	if 100*matchingBases(parts) < accuratePercent*length {
		s.Noisy++
	}
}

// matchingBases counts a gap of any length as one error, since a long one is no sign of noise.
func matchingBases(parts []align.Alignment) (bases int) {
	for i := range parts {
		bases -= parts[i].Edits
		for _, op := range parts[i].CIGAR {
			switch length := int(op >> 4); op & 0xf {
			case samtag.OpMatch:
				bases += length
			case samtag.OpInsertion:
				bases += 2*length - 1
			case samtag.OpDeletion:
				bases += length - 1
			}
		}
	}
	return bases
}
