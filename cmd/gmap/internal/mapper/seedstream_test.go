package mapper

import (
	"io"
	"runtime"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func TestStreamedSeedsAreWrittenAlike(t *testing.T) {
	for n := range 12 {
		g := newGenerator(n)
		ref, paired := g.genome(), n%2 == 1
		x, reads := ref.index(index.KindCompact), g.reads(ref, 8, 60)
		if n < 2 {
			// Its seeds take several batches, and the longest is in none of the first.
			noise := oracle.NewRandom(n).Bases(70_000)
			reads[3] = string(noise) + ref[0] + string(noise)
		}
		opts := seeds.Options{SeedOptions: index.SeedOptions{MinLength: g.oneOf(7, 9), MinCount: g.oneOf(1, 1, 3)}, MaxPositions: g.oneOf(0, 2, 20)}
		for _, format := range []records.Format{records.SAM, records.PAF, records.Fastmap} {
			run := func(batchSize int) (string, seeds.Stats) {
				job, out := newJob(x, asFASTQ(reads, paired), paired)
				job.Format, job.OmitUnmapped, job.BatchSize = format, n%3 == 0, batchSize
				stats := must(seeds.Run(job, opts))
				return out.String(), stats
			}
			want, wantStats := run(1 << 20)
			for _, batchSize := range []int{4, 40, 130_000} { // which also bounds the records that are held
				if got, stats := run(batchSize); got != want || stats != wantStats {
					t.Errorf("%d, %v, %d: %d bytes and %+v, want %d and %+v", n, format, batchSize, len(got), stats, len(want), wantStats)
				}
			}
		}
	}
}

func TestALongReadsSeedsAreNotHeld(t *testing.T) {
	r := oracle.NewRandom(1)
	x, read := genome{string(r.Bases(200))}.index(index.KindCompact), string(r.Bases(reads.DefaultBatchSize+100_000))
	job, _ := newJob(x, asFASTQ([]string{read}, false), false)
	job.Format, job.Main.Writer, job.Threads = records.Fastmap, io.Discard, 1
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	stats := must(seeds.Run(job, seeds.Options{SeedOptions: index.SeedOptions{MinLength: 1}}))
	runtime.ReadMemStats(&after)
	if allocated := int(after.TotalAlloc - before.TotalAlloc); stats.Seeds < len(read)/3 || allocated > 40<<20 {
		t.Errorf("%d bytes for %d seeds", allocated, stats.Seeds)
	}
}
