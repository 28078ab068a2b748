package aligner

import (
	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

const (
	// ConfidentMAPQ parts the reads that are placed on their own. It is the lowest of the usual filters.
	ConfidentMAPQ = 10
	// ShortRead is the length from which align's guarantee holds.
	ShortRead = 32
	// longRead is longer than any read of a short-read sequencer.
	longRead = 1000
	// noisyDivergence lies just above the 8% of errors that are in scope.
	noisyDivergence = 0.085
	// maxInsertSize stands for all longer ones too, which bounds the histogram.
	maxInsertSize = 100_000
)

// Stats count reads by their primary alignment, a pair being two.
type Stats struct {
	// Each read is in exactly one of these classes.
	Proper              int
	Confident, Doubtful int // mapped, but in no proper pair
	Unmapped            int

	Pairs, Split int
	Short        int
	Long, Noisy  int // the noisy reads are among the long ones

	ByMAPQ      Histogram
	ByRound     Histogram // in which the search ended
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

func (h *Histogram) merge(other Histogram) {
	for value, count := range other {
		h.add(value, count)
	}
}

// Mapped returns the number of reads that were placed.
func (s *Stats) Mapped() int { return s.Proper + s.Confident + s.Doubtful }

// Reads returns the number of reads.
func (s *Stats) Reads() int { return s.Mapped() + s.Unmapped }

func (s *Stats) Add(t *Stats) {
	s.Proper += t.Proper
	s.Confident += t.Confident
	s.Doubtful += t.Doubtful
	s.Unmapped += t.Unmapped
	s.Pairs += t.Pairs
	s.Split += t.Split
	s.Short += t.Short
	s.Long += t.Long
	s.Noisy += t.Noisy
	s.ByMAPQ.merge(t.ByMAPQ)
	s.ByRound.merge(t.ByRound)
	s.InsertSizes.merge(t.InsertSizes)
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
	s.ByRound.add(result.Round, 1)
	if len(result.Parts) == 0 {
		s.Unmapped++
		return
	}
	mapQ := result.Parts[0].MAPQ
	s.ByMAPQ.add(mapQ, 1)
	switch {
	case result.Proper:
		s.Proper++
	case mapQ >= ConfidentMAPQ:
		s.Confident++
	default:
		s.Doubtful++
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
	if isNoisy(length, parts) {
		s.Noisy++
	}
}

// isNoisy reports whether most of a read is aligned, with too many errors. Clipped bases say
// nothing of errors, and a foreign read often has a piece that resembles some repeat.
func isNoisy(length int, parts []align.Alignment) bool {
	aligned := 0
	for i := range parts {
		if t := tallyOf(&parts[i]); t.divergence() > noisyDivergence {
			aligned += t.facing
		}
	}
	return aligned > length/2
}
