package bowtie

import (
	"bytes"
	"errors"
	"math"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/io/fastq"
)

// A policy says which alignments are valid, and which of those are reported.
type policy struct {
	seeded                 bool // -n, and not -v
	mismatches             int  // in the seed, or the whole read
	seedLength, maxPenalty int
	exactQualities         bool
	noForward, noReverse   bool

	orientation          align.Orientation
	minInsert, maxInsert int
	allowContained       bool

	records, maxHits int // -k, and -m or -M; a maxHits of 0 is no limit
	all, sample      bool
	best, strata     bool
}

// ordered reports whether bowtie would search for the best alignments first, as it also does for -M and -v 3.
func (p *policy) ordered() bool { return p.best || p.sample || !p.seeded && p.mismatches == 3 }

func (p *policy) wantsOnlyOne() bool { return !p.all && p.records == 1 && p.maxHits == 0 }

func (p *policy) check() error {
	switch {
	case p.strata && !p.ordered():
		return errors.New("--strata needs --best")
	case p.strata && p.wantsOnlyOne():
		return errors.New("--strata has no effect without -a, -m, -M, or -k of 2 or more")
	}
	return nil
}

// placingOptions translates the command line.
func (o *Options) placingOptions() placing.Options {
	p := &o.policy
	opts := placing.Options{
		Search: index.MismatchOptions{
			Max: p.mismatches,
			// A single alignment may as well come from the best stratum, which is the quickest to find.
			AllStrata:        !p.strata && !p.wantsOnlyOne(),
			PalindromesTwice: true,
		},
		Strand:          o.strand(),
		MaxRecords:      p.records,
		SampleOverLimit: p.sample,
		Pattern:         o.pattern(),

		Orientation: p.orientation,
		MinInsert:   p.minInsert - o.trimmedOffTemplate(),
		MaxInsert:   p.maxInsert - o.trimmedOffTemplate(),
		Staggered:   !p.allowContained,
		NoMixed:     true,
		RankPair:    rankPair,
	}
	if o.reads.paired() {
		opts.MaxPlacements = p.maxHits // a pair is as one read, whose places are its placements
	} else {
		opts.MaxHits = p.maxHits
	}
	if p.all {
		opts.MaxRecords = math.MaxInt
	}
	opts.Search.EnoughPlaces = o.enoughPlaces()
	switch {
	case p.seeded:
		opts.Search.SeedLength = p.seedLength
		opts.Search.MaxPenalty = p.maxPenalty
		opts.AppendPenalties = o.penalties()
	case p.ordered() && p.mismatches > 0 && o.reads.format.hasQualities():
		// Qualities rule nothing out, but still decide which alignment is the best.
		opts.Search.MaxPenalty = p.mismatches * math.MaxUint8
		opts.AppendPenalties = o.penalties()
	}
	return opts
}

// rankPair ranks a pair as its better mate.
func rankPair(first, second *index.Stratum) (mismatches, score int) {
	const perMismatch = 1 << 32 // more than any penalty
	score = min(first.Mismatches*perMismatch+first.Penalty, second.Mismatches*perMismatch+second.Penalty)
	return min(first.Mismatches, second.Mismatches), score
}

// enoughPlaces returns how many exact places settle what is reported for a read, or 0 if none do.
func (o *Options) enoughPlaces() int {
	p := &o.policy
	switch {
	case o.reads.paired():
		return 0
	case p.maxHits > 0:
		return p.maxHits + 1
	case p.all:
		return 0
	}
	return p.records
}

// strand returns the first mate's. For pairs, --nofw and --norc speak of the
// template, whose forward strand has the first mate reversed under --rf.
func (o *Options) strand() index.Strand {
	p := &o.policy
	swapped := o.reads.paired() && p.orientation == align.RF
	switch {
	case p.noForward == p.noReverse: // with both, no read has a pattern
		return index.BothStrands
	case p.noForward != swapped:
		return index.Reverse
	}
	return index.Forward
}

// trimmedOffTemplate returns how much trimming shortens a template, since -I and -X are for untrimmed mates.
func (o *Options) trimmedOffTemplate() int {
	switch o.policy.orientation {
	case align.FR:
		return 2 * o.reads.trim5
	case align.RF:
		return 2 * o.reads.trim3
	}
	return o.reads.trim5 + o.reads.trim3
}

// shortestRead returns the length below which bowtie does not try a read.
func (o *Options) shortestRead() int {
	p := &o.policy
	if !p.seeded && p.mismatches <= 1 && !p.ordered() && !o.reads.paired() {
		return p.mismatches + 1
	}
	return 4
}

// pattern returns the function that gives the bases to search for.
func (o *Options) pattern() func(*fastq.Record) []byte {
	shortest := o.shortestRead()
	if o.policy.noForward && o.policy.noReverse {
		shortest = math.MaxInt
	}
	return func(r *fastq.Record) []byte {
		bases := o.reads.trim(r.Seq)
		if len(bases) < shortest {
			return nil
		}
		return withN(bases)
	}
}

// trim returns what is left of a read's bases or qualities.
func (r *readOptions) trim(letters []byte) []byte { return placing.Trim(letters, r.trim5, r.trim3) }

var plainBases = byteclass.Of("ACGTNacgtn")

// withN returns bases, or a copy with N for each letter that bowtie reads so. U is one of them.
func withN(bases []byte) []byte {
	if plainBases.Span(bases) == len(bases) {
		return bases
	}
	bases = bytes.Clone(bases)
	plainBases.ReplaceOthers(bases, 'N')
	return bases
}

// penalty is the cost of a mismatch at a base of this Phred quality.
func (p *policy) penalty(quality int) byte {
	if p.exactQualities {
		return byte(quality)
	}
	return byte(min((quality+5)/10*10, 30))
}

// penalties returns the function that appends what a mismatch costs at each base of a read's pattern.
func (o *Options) penalties() func(dst []byte, r *fastq.Record, length int) []byte {
	var byLetter [256]byte
	for letter, quality := range o.reads.scale() {
		byLetter[letter] = o.policy.penalty(int(quality))
	}
	usual := o.policy.penalty(defaultQuality)
	return func(dst []byte, r *fastq.Record, length int) []byte {
		if r.Qual == nil {
			return appendRepeated(dst, usual, length)
		}
		start := len(dst)
		dst = append(dst, o.reads.trim(r.Qual)[:length]...)
		penalties := dst[start:]
		for i, letter := range penalties {
			penalties[i] = byLetter[letter]
		}
		return dst
	}
}

func appendRepeated(dst []byte, c byte, n int) []byte {
	start := len(dst)
	dst = append(dst, make([]byte, n)...)
	added := dst[start:]
	for i := range added {
		added[i] = c
	}
	return dst
}
