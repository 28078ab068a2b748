// Package align aligns DNA reads as they come off a sequencer, with gaps and clipped ends.
// It knows no file format and no thread: give each goroutine an Aligner of its own.
//
// A batch of reads goes through stages, each a package under internal. Short reads go through rounds (rounds.go):
// seed finds exact seeds, extend makes hits of their places, pair looks for each mate beside the other, and choose
// says whether another round is needed. Most need only one, since counting seeds bounds the places not yet seen.
// The same count says which reads need a lossless search (guarantee.go). Long reads get their hits from chain.
// Either way choose then picks the parts and their MAPQ, and record spells them out (report.go).
//
// Scores, pairing and the meaning of MAPQ follow BWA-MEM (Li, arXiv 1303.3997).
// Which of several places a read gets, and its MAPQ, may improve between releases.
package align

import (
	"errors"
	"fmt"
	"io"

	"github.com/gmap/gmap/align/internal/chain"
	"github.com/gmap/gmap/align/internal/choose"
	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
	"github.com/gmap/gmap/align/internal/record"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

// MaxReadLength is the most bases that a read may have.
const MaxReadLength = 1_000_000

// A Read has letters of either case. U is T, and any other than A, C, G and T matches nothing.
type Read struct {
	Name  []byte // only to break ties
	Bases []byte
}

// A Result is where one read aligns.
type Result struct {
	// Parts has the primary alignment and then those of the rest of a split read. It is empty if the read is unmapped.
	Parts []Alignment
	// Others are those of the primary.
	Others []Alignment
	// Alternate is empty, or has the place on an ALT contig that fits better than the parts do.
	// Its MAPQ is judged among all places.
	Alternate []Alignment
	// Proper says that the primaries of two mates lie as Inserts expects.
	Proper bool
	// Round is the round of seeds, from 1, in which the read's search ended, or 0 for a read that is too short or
	// too long for rounds. Later ones cost more. What each does may change between releases.
	Round int
}

// An Alignment is a stretch of a read laid on a stretch of a contig.
type Alignment struct {
	index.Place
	End int // in the contig
	// CIGAR runs along the forward strand. As in BAM, each operation is a length shifted
	// left by four bits, over 0 for M, 1 for I, 2 for D or 4 for S.
	CIGAR     []uint32
	MD        []byte // as in SAM
	Edits     int    // SAM's NM
	Score     int    // of the CIGAR, without the cost of clipping
	NextScore int    // of the best other place that was found for this stretch of the read, or 0
	MAPQ      int    // 0 to 60
	// Others has places that are nearly as good as this part, the best first: up to Options.MaxOthers,
	// and then up to 200 on ALT contigs. Their MAPQ and NextScore are 0.
	Others []Alignment
}

// An Aligner holds the working memory of one goroutine. Its results are valid until its next call,
// and depend neither on how the reads are batched nor on the kind of index.
type Aligner struct {
	opts         Options
	hasGuarantee bool
	rules        *hit.Rules
	ref          *reference.Reader

	finder   *seed.Finder
	locator  *seed.Locator
	extender *extend.Extender
	chainer  *chain.Chainer
	pairer   *pair.Pairer
	chooser  *choose.Chooser
	writer   *record.Writer

	ranker hit.Ranker
	merged [2]hit.Set // a read's hits on all contigs, by side

	batch         batch
	results       []Result // of the last call
	parts, others []Alignment

	explainedName []byte
	explanations  io.Writer
}

// New returns an aligner for an index of DNA.
func New(x *index.Index, opts Options) (*Aligner, error) {
	if err := opts.Check(); err != nil {
		return nil, err
	}
	if x == nil {
		return nil, errors.New("aligning needs an index, and this one is nil")
	}
	searcher, err := x.NewSearcher(index.SearchOptions{Engine: opts.Engine})
	if err != nil {
		return nil, err
	}
	if alphabet := x.Info().Alphabet; alphabet != index.DNA {
		return nil, fmt.Errorf("aligning needs an index of DNA, not of %v", alphabet)
	}
	rules, ref := opts.rules(), reference.New(x)
	if ref.Alternates, err = opts.Alternates.marks(len(ref.Contigs)); err != nil {
		return nil, err
	}
	a := &Aligner{opts: opts, hasGuarantee: opts.hasGuarantee(), rules: rules, ref: ref}
	a.finder = seed.NewFinder(searcher, ref, opts.MinSeedLength)
	a.locator = seed.NewLocator(searcher, ref)
	a.extender = extend.New(rules, ref)
	a.chainer = chain.New(rules, ref, a.finder, a.locator)
	a.pairer = pair.New(rules, opts.pairing(), a.extender)
	a.chooser = choose.New(rules, opts.FivePrimeFirst)
	a.writer = record.New(rules, ref)
	return a, nil
}

// Reads returns a result for each read. Hundreds at a time are several times as fast as one.
//
// Under the default scores, a read of 32 bases or more never scores below its best place within
// two mismatches. If it is put at such a place and another is as good, its MAPQ is at most 3.
// A shorter read, down to MinSeedLength, gets its exact place if it has one.
func (a *Aligner) Reads(reads []Read) ([]Result, error) {
	return a.collect(reads, false, func(b *batch) {
		a.search(b, singleRounds)
		a.keepGuarantee(b)
		a.searchEnds(b)
		for i := range b.reads {
			a.reportSingle(&b.reads[i])
		}
	})
}

// Pairs returns a result for each of mates, in which every first mate is followed by its second.
func (a *Aligner) Pairs(mates []Read, inserts Inserts) ([]Result, error) {
	if err := errors.Join(checkMates(mates), inserts.check()); err != nil {
		return nil, err
	}
	a.pairer.Library = inserts.library()
	return a.collect(mates, true, func(b *batch) {
		a.search(b, pairRounds)
		for i := 0; i < len(b.reads); i += 2 {
			a.reportPair(b.reads[i : i+2])
		}
	})
}

// collect returns what work reports for each batch of the reads.
func (a *Aligner) collect(reads []Read, isPaired bool, work func(*batch)) ([]Result, error) {
	a.results, a.parts, a.others = a.results[:0], a.parts[:0], a.others[:0]
	a.writer.Reset()
	err := a.eachBatch(reads, isPaired, func(b *batch) {
		a.beginExplaining(b, reads[len(a.results):])
		work(b)
		a.endExplaining(b)
	})
	if err != nil {
		return nil, err
	}
	return a.results, nil
}

func checkMates(mates []Read) error {
	if len(mates)%2 != 0 {
		return fmt.Errorf("%d mates do not make pairs", len(mates))
	}
	return nil
}
