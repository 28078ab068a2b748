package index

import (
	"cmp"
	"math"
	"runtime/debug"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

// The default DNA index takes at most 2.25 bytes per base: 1 for the transform,
// 0.25 for the text, 0.5 to 0.83 for the samples, and the rest for dictionaries.
// Samples buy more speed per byte than a longer root does.
const (
	dnaSample       = 10
	dnaBytesPerBase = 2.245
	dnaBasesPerEdge = 640 // 0.06 bytes per base
	dnaHeavy        = 32
	dnaChunkLength  = 16

	maxPeriod       = 8 * bwtsort.DefaultPeriod // longer ones save next to nothing
	maxSamplePasses = 8
)

// dnaParameters fits the dictionaries to a two-stranded text. A sampling step
// other than the default changes the index's size and not theirs.
func dnaParameters(rows, sample int) compact.Parameters {
	bases := rows / 2
	p := compact.Parameters{
		Width: 2, ChunkLength: dnaChunkLength, Heavy: dnaHeavy, Sample: sample,
		MaxEntries: max(bases/dnaBasesPerEdge, 1024),
	}
	room := int((dnaBytesPerBase-1.25)*float64(bases)) - sampleBytes(rows, dnaSample)
	for longer := p; ; p = longer {
		if longer.RootLength++; compact.Size(rows, longer) > max(room, 48<<10) || 1<<(2*longer.RootLength) > rows {
			return p
		}
	}
}

func sampleBytes(rows, sample int) int {
	return 8 * packed.WordsFor(rows/sample+1, packed.WidthFor(rows/sample+1))
}

// A dnaPlan says how a build trades passes for memory.
type dnaPlan struct {
	sort        bwtsort.Options
	sampleBytes int // gathered in one pass
}

// planDNA finds the quickest plan under the cap. After the sort, the transform
// stays in memory while later stages take up to laterBytes.
func (c construction) planDNA(sample, laterBytes int) (dnaPlan, error) {
	length := c.contigs.Len()
	limit := int(c.Memory)
	if limit == 0 {
		limit = math.MaxInt
	}
	laterBytes = max(laterBytes, sampleBytes(length, sample)/maxSamplePasses)
	for wanted := bwtsort.DefaultPeriod; ; {
		period := bwtsort.Period(length, sample, wanted)
		sorting := c.baseMemory() + c.contigs.SymbolBytes() + bwtsort.Memory(c.contigs.Text, period, c.Threads)
		sorted := c.baseMemory() + length/2 + 8*length/period + memory.HugePage
		needed := max(sorting, sorted+laterBytes)
		if needed <= limit {
			return dnaPlan{bwtsort.Options{Sample: sample, Period: period, Threads: c.Threads, Progress: c.Progress}, limit - sorted}, nil
		}
		if period >= maxPeriod {
			return dnaPlan{}, c.tooLittleMemory(needed)
		}
		wanted = period + period/4
	}
}

// sortDNA builds the transform and drops the text. The caller calls free when done with the result.
func (c construction) sortDNA(plan dnaPlan) (sorted *bwtsort.Result, free func()) {
	debug.FreeOSMemory() // what reading the reference left behind
	sorted = bwtsort.Sort(c.contigs.Text, plan.sort)
	c.freeText()
	return sorted, func() {
		memory.Free(&sorted.Quads)
		memory.Free(&sorted.Waypoints)
	}
}

// planCompactDNA plans the default index, and the heavy paths if the kind has them.
func (c construction) planCompactDNA() (write func(), err error) {
	rows := c.contigs.Len() + 1
	dictionaries := dnaParameters(rows, cmp.Or(c.Sample, dnaSample))
	paths, laterBytes := pathParameters(rows, dictionaries.Sample), compact.Memory(rows, dictionaries)
	if c.Kind == KindHeavyPath {
		laterBytes = max(laterBytes, compact.PathMemory(paths), sampleBytes(rows, paths.Sample))
	}
	plan, err := c.planDNA(dictionaries.Sample, laterBytes)
	return func() {
		sorted, free := c.sortDNA(plan)
		defer free()
		dna := bwtrev.WriteDNA(c.file, sorted, plan.sampleBytes, plan.sort)
		c.writeDictionaries(dna, dictionaries)
		if c.Kind == KindHeavyPath {
			c.stage("Heavy paths", func() {
				dna.WriteInverse(c.file, sorted, c.Threads)
				compact.WritePaths(c.file, dna, paths)
			})
		}
	}, err
}
