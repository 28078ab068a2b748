package mapper

import (
	"bytes"
	"math"
	"regexp"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// withoutTemplates writes each record in full, and counts those that the templates would have given.
type withoutTemplates struct {
	*sink
	spared *int
}

func (s withoutTemplates) Alone(i int, hit *placing.Hit) error {
	for strand := range s.templates {
		if s.templates[strand].isSet() {
			*s.spared++
			s.templates[strand].reset()
		}
	}
	return s.sink.Alone(i, hit)
}

func TestRecordsFromTemplatesEqualThoseInFull(t *testing.T) {
	spared := 0
	for seed := range 20 {
		g := newGenerator(seed)
		ref := g.genome()
		x := ref.index(index.KindCompact)
		var short []string
		for range 30 {
			contig := ref[g.IntN(len(ref))]
			short = append(short, g.read(contig, g.IntN(len(contig)), 12))
		}
		text := regexp.MustCompile(`(?m)^@\d+$`).ReplaceAll(asFASTQ(short, false), []byte("$0 RX:Z:AC\tXY:i:1"))
		opts := placing.Options{MaxRecords: math.MaxInt, Trim5: g.IntN(2), Trim3: g.IntN(3)}
		opts.Search = index.MismatchOptions{Max: g.IntN(2), AllStrata: true}
		prepare := func() (records.Job, *bytes.Buffer) {
			job, out := newJob(x, text, false)
			job.CopyComment = true
			job.Tags = sam.TagAS | sam.TagX1
			return job, out
		}

		job, got := prepare()
		must(Map(job, opts))
		job, want := prepare()
		must(records.Run(job, func(out *records.Writer, stats *placing.Stats) (reads.Processor, error) {
			placer, err := placing.NewPlacer(x, job.Engine, &opts, withoutTemplates{&sink{out: out, trimmed: opts.Trim5}, &spared}, stats)
			return func(b *reads.Batch) error { return placer.Place(b.Records) }, err
		}))
		if !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Fatalf("seed %d: the records differ", seed)
		}
	}
	if spared < 1000 {
		t.Errorf("only %d records came from templates", spared)
	}
}
