package align

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/gmap/gmap/align/internal/choose"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
	"github.com/gmap/gmap/index"
)

// Explain has later calls tell w how they align each read of a name: its seeds, its candidates, and what lowered
// its MAPQ or left it unmapped. Each read or pair takes one Write, whose error is ignored. The text is for people, and may change.
func (a *Aligner) Explain(name []byte, w io.Writer) {
	a.explainedName, a.explanations = bytes.Clone(name), w
}

// explainedHits of a read are listed. A repeat has hundreds.
const explainedHits = 10

// beginExplaining gives a log to each read of a batch that has the name. Mates share one.
func (a *Aligner) beginExplaining(b *batch, reads []Read) {
	for i := 0; a.explanations != nil && i < len(b.reads); i++ {
		if !bytes.Equal(reads[i].Name, a.explainedName) {
			continue
		}
		r := &b.reads[i]
		r.log, r.title = new(bytes.Buffer), fmt.Sprintf("read %s", reads[i].Name)
		if b.isPaired {
			r.title = fmt.Sprintf("mate %d", i%2+1)
		}
		if first := &b.reads[i&^1]; b.isPaired && first.log != nil {
			r.log = first.log
		}
		fmt.Fprintf(r.log, "%s: %d bases, named %s\n", r.title, r.Length(), reads[i].Name)
		a.chainer.Logs[&r.Set] = r.log
		b.explained = append(b.explained, r)
	}
}

func (a *Aligner) endExplaining(b *batch) {
	for _, r := range b.explained {
		_, _ = r.log.WriteTo(a.explanations) // which empties it for the mate
		delete(a.chainer.Logs, &r.Set)
	}
}

// explainSeeds takes the seeds that a round found for the open reads.
func (a *Aligner) explainSeeds(b *batch, open []*hit.Set, seeds []index.Seed, round *round) {
	for _, r := range b.explained {
		if !slices.Contains(open, &r.Set) {
			continue
		}
		fmt.Fprintf(r.log, "%s, round %d: %s. A seed with more than %d places is passed over or sampled\n", r.title, r.round, round.name, round.places.Listed)
		for _, seed := range seeds {
			if open[seed.Query] == &r.Set {
				fmt.Fprintf(r.log, "  seed at bases %d-%d: %d places\n", seed.Start+1, seed.End, seed.Count())
			}
		}
	}
}

// explainRound lists the candidates of the reads that took part in a round.
func (a *Aligner) explainRound(b *batch, number int) {
	for _, r := range b.explained {
		if r.round == number {
			fmt.Fprintf(r.log, "%s, after round %d: a place that no seed led to has %d or more differences\n", r.title, number, r.Seeds.UnseenDifferences())
			a.explainHits(r.log, &r.Set)
		}
	}
}

func (a *Aligner) explainHits(w io.Writer, r *hit.Set) {
	for i := range r.Hits[:min(len(r.Hits), explainedHits)] {
		rescue := map[bool]string{true: "; the mate was looked for beside it"}[r.Hits[i].IsScanned]
		fmt.Fprintf(w, "  candidate %s%s\n", a.describe(r, &r.Hits[i]), rescue)
	}
	if more := len(r.Hits) - explainedHits; more > 0 {
		fmt.Fprintf(w, "  and %d more candidates\n", more)
	}
}

func (a *Aligner) describe(r *hit.Set, h *hit.Hit) string {
	strand, bases := map[bool]string{false: "forward", true: "reverse"}[h.Reverse()], r.Sequenced(h)
	return fmt.Sprintf("%s:%d %s, bases %d-%d, score %d (%d after clips)",
		a.ref.Contigs[h.Contig()].Name, h.InContig().Start+1, strand, bases.Start+1, bases.End, h.Score, h.Total)
}

func (a *Aligner) explainPairings(first *read, pairings *pair.Pairings) {
	switch {
	case first.log == nil:
	case pairings.IsProper:
		fmt.Fprintf(first.log, "pair: the best of %d proper pairings totals %d\n", pairings.Count, pairings.Best.Total)
	default:
		fmt.Fprintf(first.log, "pair: each mate is placed alone, which costs %d and beats all %d proper pairings\n", pairings.ApartCost, pairings.Count)
	}
}

// explainParts says what became of a read.
func (a *Aligner) explainParts(r *read, among *hit.Set, parts []choose.Part) {
	if r.log == nil {
		return
	}
	fmt.Fprintf(r.log, "%s, in the end: %d candidates\n", r.title, len(among.Hits))
	a.explainHits(r.log, among)
	if r.Alternate != nil && among != r.Alternate {
		a.explainHits(r.log, r.Alternate)
	}
	phred := func(odds float64) float64 { return min(max(-10*math.Log10(odds), 0), choose.MaxMAPQ) }
	for _, part := range parts {
		fmt.Fprintf(r.log, "  chosen: %s\n    MAPQ %d. Alone, the other candidates would allow %.0f, places not looked at %.0f, and a fit by chance %.0f\n",
			a.describe(among, part.Hit), part.MAPQ, phred(part.Doubt.Rivals), phred(part.Doubt.Unseen), phred(part.Doubt.Chance))
	}
	switch {
	case len(parts) > 0:
	case len(among.Hits) > 0:
		fmt.Fprintf(r.log, "  unmapped: no candidate reaches the least score of %d\n", a.rules.MinScore)
	default:
		fmt.Fprintf(r.log, "  unmapped: no seed of %d bases or more led to a candidate\n", a.rules.MinSeedLength)
	}
}
