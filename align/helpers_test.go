package align

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
	"github.com/gmap/gmap/internal/samtag"
)

// What the manual promises.
const (
	guaranteedMismatches = 2
	guaranteedLength     = 32
	tiedMAPQ             = 3
	maxMAPQ              = 60
	maxLongGap           = 10_000
	maxLongHits          = 256
)

var (
	revcomp = oracle.ReverseComplement
	changed = stagetest.Changed
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func indexOf(t testing.TB, opts index.BuildOptions, contigs ...[]byte) *index.Index {
	builder := must(index.NewBuilder(opts))
	for i, contig := range contigs {
		_ = builder.StartContig(fmt.Sprint("c", i))
		_, _ = builder.Write(contig)
	}
	x := must(builder.Build())
	t.Cleanup(func() { x.Close() })
	return x
}

// alignerOf has the options that ship.
func alignerOf(t testing.TB, contigs ...[]byte) *Aligner {
	return must(New(indexOf(t, index.BuildOptions{}, contigs...), DefaultOptions()))
}

func named(bases ...[]byte) (reads []Read) {
	for i, b := range bases {
		reads = append(reads, Read{fmt.Append(nil, "r", i), b})
	}
	return reads
}

// every returns the offsets from first up to end, a step apart.
func every(step, first, end int) (offsets []int) {
	for at := first; at < end; at += step {
		offsets = append(offsets, at)
	}
	return offsets
}

// spell gives each alignment as contig:start, its strand and its CIGAR.
func spell(alignments []Alignment) (words []string) {
	for _, a := range alignments {
		strand := map[bool]string{false: "+", true: "-"}[a.Reverse]
		words = append(words, fmt.Sprintf("%d:%d%s%s", a.Contig, a.Start, strand, samtag.AppendCIGAR(nil, a.CIGAR, false)))
	}
	return words
}

// primaryOf fails unless a read is mapped.
func primaryOf(t *testing.T, a *Aligner, bases []byte) Alignment {
	t.Helper()
	parts := must(a.Reads(named(bases)))[0].Parts
	if len(parts) == 0 {
		t.Fatalf("%.200s is unmapped", bases)
	}
	return parts[0]
}

func wantParts(t *testing.T, a *Aligner, bases []byte, want ...string) {
	t.Helper()
	if got := spell(must(a.Reads(named(bases)))[0].Parts); !slices.Equal(got, want) {
		t.Errorf("got %.300q, want %q", got, want)
	}
}

// totalAfterClips is what alignments are compared by.
func totalAfterClips(a Alignment, opts Options) int {
	total := a.Score
	for _, op := range a.CIGAR {
		if op&15 == samtag.OpSoftClip {
			total -= opts.ClipCost
		}
	}
	return total
}

// family returns copies of a unit, each with about one base in so many redrawn, between random spacers.
func family(rng oracle.Random, unit []byte, copies, divergence int) (text []byte) {
	for range copies {
		text = slices.Concat(text, rng.Mutated(unit, divergence), rng.Bases(30))
	}
	return text
}

// alignerWith has the options that ship, after a change.
func alignerWith(t testing.TB, change func(*Options), contigs ...[]byte) *Aligner {
	opts := DefaultOptions()
	change(&opts)
	return must(New(indexOf(t, index.BuildOptions{}, contigs...), opts))
}

// summary describes a result in one line.
func summary(r Result) string {
	mapqs := []int{}
	for _, a := range slices.Concat(r.Parts, r.Alternate) {
		mapqs = append(mapqs, a.MAPQ)
	}
	return fmt.Sprintf("parts %v and ALT %v with MAPQ %v, %d others, proper %v, round %d", spell(r.Parts), spell(r.Alternate), mapqs, len(r.Others), r.Proper, r.Round)
}
