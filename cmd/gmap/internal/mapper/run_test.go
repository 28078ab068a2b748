package mapper

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

// tasks are the ways to run a job, with the pairing that each needs.
var tasks = []struct {
	name   string
	paired bool
	format records.Format
	run    func(records.Job) (any, error)
}{
	{"reads", false, records.SAM, func(j records.Job) (any, error) { return Map(j, defaults) }},
	{"pairs", true, records.SAM, func(j records.Job) (any, error) { return Map(j, defaults) }},
	{"pairs-k5-bam", true, records.BAM, func(j records.Job) (any, error) { return Map(j, placing.Options{MaxRecords: 5, MaxInsert: 300}) }},
	{"reads-v2", false, records.SAM, func(j records.Job) (any, error) {
		return Map(j, placing.Options{Search: index.MismatchOptions{Max: 2, AllStrata: true}, MaxRecords: 4})
	}},
	{"pairs-v2", true, records.SAM, func(j records.Job) (any, error) {
		return Map(j, placing.Options{Search: index.MismatchOptions{Max: 2}, MaxRecords: 2, MaxInsert: 300})
	}},
	{"seeds", true, records.SAM, seedWithDefaults},
	{"fastmap", false, records.Fastmap, seedWithDefaults},
}

func seedWithDefaults(j records.Job) (any, error) {
	return seeds.Run(j, seeds.Options{SeedOptions: index.SeedOptions{MinLength: 19, MinCount: 1}, MaxPositions: 20})
}

func TestOutputDependsOnReadsAlone(t *testing.T) {
	g := newGenerator(7)
	ref := append(g.genome(), g.genome()...)
	reads := g.reads(ref, 400, 60)
	compact, compressed, heavy := ref.index(index.KindCompact), ref.index(index.KindCompressed), ref.index(index.KindHeavyPath)
	for _, task := range tasks {
		var want string
		for i, variant := range []struct {
			index              *index.Index
			threads, batchSize int
			engine             index.Engine
		}{
			{compact, 1, 0, index.EngineFastest},
			{compact, 2, 1, index.EngineFastest},
			{compact, 7, 3000, index.EngineFastest},
			{compact, 2, 9000, index.EngineCompressed},
			{compressed, 2, 9000, index.EngineFastest},
			{heavy, 2, 9000, index.EngineHeavyPath},
		} {
			job, out := newJob(variant.index, asFASTQ(reads, task.paired), task.paired)
			job.Format, job.Threads, job.BatchSize, job.Engine = task.format, variant.threads, variant.batchSize, variant.engine
			got := fmt.Sprint(must(task.run(job)), out)
			if i == 0 {
				want = got
			} else if got != want {
				t.Errorf("%s: variant %d differs from the first", task.name, i)
			}
		}
	}
}

type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

var errFull = errors.New("full")

// fullAfter takes n bytes, then fails. Writing to it again fails the test.
func fullAfter(t *testing.T, n int) io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		if n < 0 {
			t.Error("a write follows a failed one")
		}
		if n -= len(p); n < 0 {
			return len(p) + n, errFull
		}
		return len(p), nil
	})
}

func TestWriteFailingAtAnyOffset(t *testing.T) {
	ref := genome{newGenerator(1).bases(300)}
	x, text := ref.index(index.KindCompact), asFASTQ([]string{ref[0][:9], "NNNN", ref[0][50:60], "NACGT", "GGNGG", ref[0][7:20]}, false)
	for name, run := range map[string]func(records.Job, io.Writer) (any, error){
		"sam": func(j records.Job, w io.Writer) (any, error) {
			j.Main = pipeline.Stream{Writer: w}
			return Map(j, defaults)
		},
		"bam": func(j records.Job, w io.Writer) (any, error) {
			j.Main, j.Format = pipeline.Stream{Writer: w, Compress: true}, records.BAM
			return Map(j, defaults)
		},
		"unmapped": func(j records.Job, w io.Writer) (any, error) {
			j.Copies.Unmapped.Streams[0].Writer = w
			return Map(j, defaults)
		},
	} {
		attempt := func(w io.Writer) error {
			job, _ := newJob(x, text, false)
			job.Threads, job.BatchSize = 2, 64
			_, err := run(job, w)
			return err
		}
		var whole bytes.Buffer
		if err := attempt(&whole); err != nil || whole.Len() == 0 {
			t.Fatalf("%s: %d bytes, %v", name, whole.Len(), err)
		}
		for offset := range whole.Len() {
			if err := attempt(fullAfter(t, offset)); err != errFull {
				t.Fatalf("%s, full at %d: got %v", name, offset, err)
			}
		}
	}
}

func TestFailureDoesNotWaitForInput(t *testing.T) {
	stalled, feeder := io.Pipe()
	defer feeder.Close()
	text := bytes.Repeat([]byte("@r\nACGT\n+\nIIII\n"), 20_000)
	job, _ := newJob(genome{"ACGTT"}.index(index.KindCompact), nil, false)
	job.Threads, job.Main.Writer, job.BatchSize = 3, fullAfter(t, 0), 400_000
	job.Reads = oneLane{fastq.NewReader(io.MultiReader(bytes.NewReader(text), stalled), "pipe")}
	if _, err := Map(job, defaults); err != errFull {
		t.Errorf("got %v", err)
	}
}

func TestFirstFaultInTheInputIsReported(t *testing.T) {
	good := strings.Repeat("@r\nACGT\n+\nIIII\n", 50)
	x := genome{"ACGTT"}.index(index.KindCompact)
	for range 50 {
		job, _ := newJob(x, []byte(good+"@b@d\nA\n+\nI\n@short\nACGT\n+\nI\n"), false)
		job.Threads, job.BatchSize = 4, 1
		if _, err := Map(job, defaults); err == nil || !strings.Contains(err.Error(), "record 51") {
			t.Fatalf("got %v", err)
		}
	}
}

func TestManyPlacesAreStreamedInOrder(t *testing.T) {
	const places = 3*locate.MaxStep + 5
	x := genome{strings.Repeat("A", places+9)}.index(index.KindCompact)
	reads := []string{"AAAAAAAAAA", "C", "TTTTTTTTTT"}
	var names []byte
	lines := 0
	job, _ := newJob(x, asFASTQ(reads, false), false)
	job.Threads, job.BatchSize = 3, 1
	job.Main.Writer = writerFunc(func(p []byte) (int, error) {
		if len(p) > 1000 {
			t.Errorf("%d bytes were held at once", len(p))
		}
		for text := range bytes.Lines(p) {
			if lines++; !bytes.HasSuffix(names, text[:1]) {
				names = append(names, text[0])
			}
		}
		return len(p), nil
	})
	must(Map(job, placing.Options{MaxRecords: math.MaxInt}))
	if want := 2 + 2*places + 1; string(names) != "@012" || lines != want {
		t.Errorf("got %d lines in the order %q, want %d", lines, names, want)
	}
}

func TestDamagedIndexGivesNoWrongRecord(t *testing.T) {
	x, reads := sample(10)
	// Most of this index is never read, so damage comes to light late, or not at all.
	var file bytes.Buffer
	contig := string(must(x.Extract(nil, 0, 0, x.Contigs()[0].Length)))
	must(genome{contig, strings.Repeat(contig[:1000], 300)}.builder(index.KindCompact).WriteTo(&file))
	reads = append(reads, contig[:150], reverseComplement(contig[200:350]))
	path := filepath.Join(t.TempDir(), "damaged.gmi")
	for _, task := range tasks {
		var want string
		failures := 0
		for at := -1; at < file.Len(); at += file.Len() / 20 {
			data := bytes.Clone(file.Bytes())
			if at >= 0 {
				data[at] ^= 0x10
			}
			must(0, os.WriteFile(path, data, 0o666))
			x, err := index.Open(path)
			if err != nil {
				continue
			}
			job, out := newJob(x, asFASTQ(reads, task.paired), task.paired)
			job.Format, job.BatchSize = task.format, 1
			if _, err = task.run(job); at < 0 {
				want = out.String()
			}
			if !strings.HasPrefix(want, out.String()) || err == nil && out.Len() < len(want) {
				t.Errorf("%s, damage at %d: wrong output, and error %v", task.name, at, err)
			}
			if err != nil {
				failures++
			}
			x.Close()
		}
		if want == "" || failures == 0 {
			t.Errorf("%s: %d bytes from the whole index, and %d runs met damage", task.name, len(want), failures)
		}
	}
}

// sample returns an index and reads of 150 bases from it, each two a concordant pair.
func sample(pairs int) (*index.Index, []string) {
	g := newGenerator(3)
	repeat := g.bases(5000)
	contig := g.bases(50_000) + repeat + g.bases(20_000) + repeat
	var reads []string
	for range pairs {
		start := g.IntN(len(contig) - 500)
		reads = append(reads, contig[start:start+150], reverseComplement(contig[start+350:start+500]))
	}
	return genome{contig}.index(index.KindCompact), reads
}

func TestNothingIsAllocatedPerRead(t *testing.T) {
	x, reads := sample(500)
	for _, task := range tasks {
		allocations := func(copies int) float64 {
			text := bytes.Repeat(asFASTQ(reads, task.paired), copies)
			return testing.AllocsPerRun(1, func() {
				job, _ := newJob(x, text, task.paired)
				job.Format, job.Main = task.format, pipeline.Stream{Writer: io.Discard, Compress: task.format == records.BAM}
				must(task.run(job))
			})
		}
		if few, many := allocations(2), allocations(10); many > few+100 {
			t.Errorf("%s: %v allocations for 2,000 reads, %v for 10,000", task.name, few, many)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	x, reads := sample(50_000)
	for _, task := range tasks {
		b.Run(task.name, func(b *testing.B) {
			text := asFASTQ(reads, task.paired)
			for b.Loop() {
				job, _ := newJob(x, text, task.paired)
				job.Format, job.Main = task.format, pipeline.Stream{Writer: io.Discard, Compress: task.format == records.BAM}
				must(task.run(job))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(reads)), "ns/read")
		})
	}
}
