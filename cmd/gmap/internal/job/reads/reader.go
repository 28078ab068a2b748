// Package reads opens reads the way the commands take them: lanes in turn, each
// as untidy as io/fastq tolerates, with one warning for each likely slip.
// Run passes their batches through threads.
package reads

import (
	"fmt"
	"io"

	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
)

// Options adjust Open.
type Options struct {
	Interleaved   bool
	SameNamesOnly bool // as in bwa, interleaved mates have one name, and single reads among them are no slip
	MaxBases      int  // of one sequence; 0 for io/fastq's limit
	Threads       int  // that decompress each file
	// Each of these asks for one note, if the reads have tags for methylation, or read groups.
	DropsTags, DropsGroups bool

	Warn func(message string)
	Note func(message string) // told of what is valid, but troubles some tools
}

// A Reader reads lanes as one run of batches. Only Progress may be called while
// another goroutine is in Read.
type Reader struct {
	opts    Options
	lanes   []Lane
	current int
	slips   SlipChecker
	groups  map[string]groupOrigin // by ID; nil unless Headers gave groups, or once a read has named another

	reads, unpaired int64
	unpairedFile    string // the first that has any
}

// Open opens every file, so that a bad one is reported before any long work, but reads none.
func Open(lanes Lanes, opts Options) (*Reader, error) {
	r := &Reader{opts: opts}
	r.slips = SlipChecker{Warn: opts.Warn, Phred64Advice: "SAM needs Phred+33; seqkit convert converts them"}
	for _, paths := range lanes {
		l, err := OpenLane(paths, opts, nil)
		if err != nil {
			return nil, err
		}
		l.Tolerate(r.slips.WarnOfPlusLine)
		if opts.SameNamesOnly {
			l.PairSameNamesOnly()
		}
		if opts.MaxBases > 0 {
			l.SetMaxBases(opts.MaxBases)
		}
		r.lanes = append(r.lanes, l)
	}
	r.slips.CheckFiles(lanes)
	return r, nil
}

// Read is fastq.Reader's Read. No batch spans two lanes.
func (r *Reader) Read(b *Batch, size int) error {
	for r.current < len(r.lanes) {
		if r.opts.DropsGroups && r.slips.sample.reads == 0 {
			r.noteDroppedGroups()
		}
		err := r.lanes[r.current].Read(&b.Batch, size)
		if err == nil {
			b.Lane = r.current
			r.reads += int64(len(b.Records))
			r.observe(b.Records)
			err = r.checkLengths(b.Records)
		}
		if err != io.EOF {
			return err
		}
		r.endLane()
	}
	r.reportUnpaired()
	return io.EOF
}

func (r *Reader) observe(records []fastq.Record) {
	sampled := r.slips.Observe(r.lanes[r.current].Texts, records)
	if r.opts.DropsTags {
		r.noteDroppedMethylation(sampled)
	}
	for i := 0; i < len(sampled) && r.groups != nil; i++ {
		r.checkGroupOf(&sampled[i])
	}
}

// checkLengths applies MaxBases to BAM, as io/fastq does to text.
func (r *Reader) checkLengths(records []fastq.Record) error {
	for i := 0; r.opts.MaxBases > 0 && i < len(records); i++ {
		if read := &records[i]; len(read.Seq) > r.opts.MaxBases {
			texts := r.lanes[r.current].Texts
			cause := fmt.Errorf("the read is longer than the limit of %d bases", r.opts.MaxBases)
			return &input.Error{File: texts[i%len(texts)].Name(), Item: "read " + input.Quote(read.Name), Err: cause}
		}
	}
	return nil
}

func (r *Reader) endLane() {
	l := &r.lanes[r.current]
	r.slips.EndLane(l.Texts)
	if r.unpaired == 0 {
		r.unpairedFile = l.files[0].Name()
	}
	r.unpaired += l.Unpaired()
	l.Close()
	r.current++
}

func (r *Reader) reportUnpaired() {
	if r.unpaired == 0 || r.opts.Interleaved && r.opts.SameNamesOnly {
		return
	}
	place := r.unpairedFile
	if len(r.lanes) > 1 {
		place = "the lanes from " + place + " on"
	}
	count := fmt.Sprintf("%s reads have no mate beside them, and are", decimal.Grouped(r.unpaired))
	if r.unpaired == 1 {
		count = "1 read has no mate beside it, and is"
	}
	advice := ""
	switch {
	case !r.opts.Interleaved:
		advice = "; if the BAM is sorted by position, samtools collate brings mates together"
	case r.unpaired > r.reads/2:
		advice = "; is the file interleaved, or if BAM, collated?"
	}
	r.slips.warnOnce(unpairedReads, "%s: %s taken as single%s", place, count, advice)
}

// Progress returns how many of the files' stored bytes have been read, and how
// many there are. The total is -1 if any file is a pipe.
func (r *Reader) Progress() (done, total int64) {
	for i := range r.lanes {
		for _, file := range r.lanes[i].files {
			taken, size := file.Progress()
			if size < 0 {
				return 0, -1
			}
			done += taken
			total += size
		}
	}
	return done, total
}
