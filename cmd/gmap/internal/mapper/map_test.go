package mapper

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

var defaults = placing.Options{MaxRecords: 1, MaxInsert: 1000}

func (g generator) mapOptions() placing.Options {
	return placing.Options{
		Search:      index.MismatchOptions{Max: g.oneOf(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 8), AllStrata: g.IntN(3) == 0},
		Dovetail:    g.IntN(3) == 0,
		Strand:      []index.Strand{index.BothStrands, index.BothStrands, index.Forward, index.Reverse}[g.IntN(4)],
		MaxRecords:  g.oneOf(1, 1, 2, 5, 40, math.MaxInt, math.MaxInt),
		MaxHits:     g.oneOf(0, 0, 0, 1, 50),
		Trim5:       g.oneOf(0, 0, 2),
		Trim3:       g.oneOf(0, 0, 3),
		Orientation: align.Orientation(g.IntN(3)),
		MinInsert:   g.oneOf(0, 0, 10, 25),
		MaxInsert:   g.oneOf(25, 40, 100, 1000, math.MaxInt),
	}
}

// forEachCase checks random references, options and layouts of reads, and adds up what they covered.
func forEachCase(t *testing.T, cases, maxLength int, mates func(generator) int) (total coverage) {
	for seed := range cases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := newGenerator(seed)
			c := testCase{ref: g.genome(), opts: g.mapOptions(), kind: index.KindCompact}
			if seed%10 == 0 {
				c.kind = []index.Kind{index.KindCompressed, index.KindHeavyPath}[seed/10%2]
			}
			c.reads = g.reads(c.ref, 14, maxLength)
			for i := 0; i < len(c.reads); i += 2 {
				c.paired = append(c.paired, mates(g) == 2)
			}
			if c.opts.MaxRecords == math.MaxInt {
				c.opts.MaxInsert = min(c.opts.MaxInsert, 40) // keeps the output small
			}
			c.check(t, &total)
		})
	}
	return total
}

func TestReadsAgainstBruteForce(t *testing.T) {
	total := forEachCase(t, 150, 50, func(generator) int { return 1 })
	if min(total.Unique, total.Repeated, total.OverLimit, total.Unmapped) < 100 || slices.Contains(total.ByMismatches[:6], 0) {
		t.Errorf("some class of reads is hardly tested: %+v", total)
	}
}

func TestPairsAgainstBruteForce(t *testing.T) {
	total := forEachCase(t, 250, 30, func(g generator) int { return g.oneOf(1, 2, 2, 2, 2, 2, 2, 2) })
	if min(total.Concordant, total.Unique, total.Repeated, total.OverLimit, total.Unmapped) < 100 ||
		min(total.OverMaxInsert, total.outsideBestStratum, total.dovetailed) < 10 {
		t.Errorf("some class of reads is hardly tested: %+v", total)
	}
}

func TestLongReadsAtEveryK(t *testing.T) {
	g := newGenerator(5)
	unit := g.bases(400)
	c := testCase{ref: genome{unit + "N" + g.mutate(g.mutate(unit)), reverseComplement(g.mutate(unit))}, opts: defaults, kind: index.KindCompact}
	for errors := range 10 {
		for _, read := range []string{unit[:300], reverseComplement(unit[249:])} {
			for range errors {
				i := g.IntN(len(read))
				read = read[:i] + "N" + read[i+1:]
			}
			c.reads = append(c.reads, read)
		}
		c.paired = append(c.paired, errors%2 == 0)
	}
	var total coverage
	for k := range index.MaxMismatches + 1 {
		c.opts.Search.Max = k
		c.check(t, &total)
	}
	if slices.Contains(total.ByMismatches[:], 0) {
		t.Errorf("some number of mismatches is not tested: %v", total.ByMismatches)
	}
}

func TestExactReadGetsTheSameRecordsAtEveryK(t *testing.T) {
	g := newGenerator(2)
	ref := append(g.genome(), g.genome()...)
	reads := slices.DeleteFunc(g.reads(ref, 100, 40), func(read string) bool {
		return len(read) <= index.MaxMismatches || len(ref.occurrences(read, index.BothStrands)) == 0
	})
	x := ref.index(index.KindCompact)
	var want string
	for k := range index.MaxMismatches + 1 {
		job, out := newJob(x, asFASTQ(reads, false), false)
		stats := must(Map(job, placing.Options{Search: index.MismatchOptions{Max: k}, MaxRecords: 3}))
		if k == 0 {
			want = out.String()
		}
		if out.String() != want || stats.Repeated < 10 {
			t.Errorf("K = %d: %+v, and the records are the same: %v", k, stats, out.String() == want)
		}
	}
}

func TestGroupsKeepMatesTogether(t *testing.T) {
	reads := slices.Repeat([]string{"GATTACAG", "GAATTCGG"}, placing.GroupReads)
	// One single read puts a first mate at the end of a group.
	text := append([]byte("@single\nACGT\n+\nIIII\n"), asFASTQ(reads, true)...)
	job, _ := mixedJob(genome{"GATTACAGGCTTCCGAATTCAGTCCATGGA"}.index(index.KindCompact), text)
	if stats := must(Map(job, defaults)); stats.Concordant != len(reads) || stats.Unmapped != 1 {
		t.Errorf("got %+v", stats)
	}
}

func TestManyContigsTakeNoMemory(t *testing.T) {
	const contigs = 30_000
	x := genome(slices.Repeat([]string{"ACGGT"}, contigs)).index(index.KindCompact)
	x.Contigs()
	for _, format := range []records.Format{records.SAM, records.BAM} {
		job, _ := newJob(x, nil, false)
		job.Format = format
		job.Main.Writer = io.Discard
		job.BatchSize = 1000
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(Map(job, defaults))
		runtime.ReadMemStats(&after)
		// A second list would take 40 bytes for each, and the header more.
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 30*contigs {
			t.Errorf("%v: %d bytes were allocated", format, allocated)
		}
	}
}

func TestSpellingDoesNotChangeThePrimary(t *testing.T) {
	if locate.HashRead([]byte("r"), []byte("ACGTTGCATTG")) != locate.HashRead([]byte("r"), []byte("acgUuGCAtug")) {
		t.Error("case or U changes the hash")
	}
}
