package mapper

import (
	"bytes"
	"math"
	"regexp"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// withoutTemplates writes each record in full, and counts those that the templates would have given.
type withoutTemplates struct {
	*recordEncoder
	spared *int
}

func (e withoutTemplates) Alone(i int, hit *Hit) {
	if hit != nil && e.templateFor(hit.Place).isSet() {
		*e.spared++
		e.templateFor(hit.Place).reset()
	}
	e.recordEncoder.Alone(i, hit)
}

func TestRecordsFromTemplatesEqualThoseInFull(t *testing.T) {
	spared := 0
	for seed := range 20 {
		g := newGenerator(seed)
		ref := g.genome()
		x := ref.index(index.KindCompact)
		var reads []string
		for range 30 {
			contig := ref[g.IntN(len(ref))]
			reads = append(reads, g.read(contig, g.IntN(len(contig)), 12))
		}
		text := regexp.MustCompile(`(?m)^@\d+$`).ReplaceAll(asFASTQ(reads, false), []byte("$0 RX:Z:AC\tXY:i:1"))
		opts := MapOptions{MaxRecords: math.MaxInt, Trim5: g.IntN(2), Trim3: g.IntN(3)}
		opts.Search = index.MismatchOptions{Max: g.IntN(2), AllStrata: true}
		prepare := func() (Job, *bytes.Buffer) {
			job, out := newJob(x, text, false)
			job.CopyComment = true
			job.Tags = sam.TagAS | sam.TagX1
			return job, out
		}

		job, got := prepare()
		must(Map(job, opts, Copies{}))
		job, want := prepare()
		file := must(newRecordFile(&job))
		must(Place(job, opts, Encoding{Header: file.writeHeader, NewEncoder: func(out *pipeline.Output) Encoder {
			return withoutTemplates{&recordEncoder{emitter: file.newEmitter(out), trimmed: opts.Trim5}, &spared}
		}}))
		if !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Fatalf("seed %d: the records differ", seed)
		}
	}
	if spared < 1000 {
		t.Errorf("only %d records came from templates", spared)
	}
}
