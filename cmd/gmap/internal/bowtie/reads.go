package bowtie

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
)

type readFormat int

const (
	formatFASTQ readFormat = iota
	formatFASTA
	formatRaw
	formatArguments
)

func (f readFormat) hasQualities() bool { return f == formatFASTQ || f == formatArguments }

// ReadFiles returns the paths of all files of reads.
func (o *Options) ReadFiles() []string {
	if o.reads.format == formatArguments {
		return nil
	}
	return slices.Concat(o.reads.singles, o.reads.firsts, o.reads.seconds, o.reads.interleaved)
}

// A source delivers the reads of a command line, file after file, from -s up to -u.
type source struct {
	*readOptions
	threads    int
	warn       func(string)
	slips      reads.SlipChecker
	sam        bool // the names go into SAM
	warnedOfAt bool

	lanes   reads.Lanes // that are yet to be opened
	lane    reads.Lane  // closed between lanes
	raws    []*rawReader
	inFile  int // reads or pairs that the lane has given
	number  int // of the next read or pair in the whole run
	perUnit int // records in a read or pair
}

func newSource(o *Options, warn func(string)) *source {
	s := &source{readOptions: &o.reads, threads: o.Threads, warn: warn, sam: o.report.sam, perUnit: 1}
	if s.paired() {
		s.perUnit = 2
	}
	if s.format == formatArguments {
		s.lanes = reads.Lanes{nil}
		s.slips.Warn = func(string) {} // the slips are those of files
		return s
	}
	s.lanes = reads.LanesOf(s.lists()...)
	s.slips.Warn = warn
	if !s.phred64 && !s.solexa {
		s.slips.Phred64Advice = "are read as Phred+33; give --phred64-quals"
	}
	s.slips.CheckFiles(s.lanes)
	return s
}

// lists returns the files or reads of the command line: one list, or one for each mate.
func (r *readOptions) lists() [][]string {
	switch {
	case len(r.firsts) > 0:
		return [][]string{r.firsts, r.seconds}
	case len(r.interleaved) > 0:
		return [][]string{r.interleaved}
	}
	return [][]string{r.singles}
}

func (s *source) reachedLimit() bool { return s.limit > 0 && s.number >= s.skip+s.limit }

// Read makes a source a reads.Source.
func (s *source) Read(b *reads.Batch, size int) error {
	for !s.reachedLimit() && (s.lane.Reader != nil || len(s.lanes) > 0) {
		if s.lane.Reader == nil {
			if err := s.openNext(); err != nil {
				return err
			}
		}
		err := s.readBatch(b, size)
		switch {
		case err == io.EOF:
			s.slips.EndLane(s.lane.Texts)
			if s.inFile == 0 && (s.format == formatRaw || s.format == formatFASTA) {
				s.warn(s.lane.Texts[0].Name() + ": the file has no reads")
			}
			s.lane.Close()
			continue
		case err == nil:
			s.slips.Observe(s.lane.Texts, b.Records)
			err = s.sift(b)
		}
		if err != nil {
			return s.trueCause(err)
		}
		if len(b.Records) > 0 {
			return nil
		}
	}
	s.slips.EndLane(s.lane.Texts) // which -u may have cut short
	return io.EOF
}

var errBAM = errors.New("this is BAM, which bowtie does not read; use 'gmap map'")

// readBatch refuses BAM, whose pairs and tags bowtie's formats have no place for.
func (s *source) readBatch(b *reads.Batch, size int) error {
	err := s.lane.Read(&b.Batch, size)
	if err != nil && err != io.EOF {
		return err
	}
	// Asking before the first read could wait for one mate's pipe while its writer waits at the other.
	for _, text := range s.lane.Texts {
		if text.Kind() == input.BAM {
			return &input.Error{File: text.Name(), Err: errBAM}
		}
	}
	return err
}

// trueCause prefers the error of a rawReader, whose lines are not those that the FASTA parser counts.
func (s *source) trueCause(err error) error {
	for _, raw := range s.raws {
		if raw.err != nil && raw.err != io.EOF {
			return raw.err
		}
	}
	return err
}

func (s *source) openNext() (err error) {
	s.inFile = 0
	s.raws = nil
	opts := reads.Options{Interleaved: len(s.interleaved) > 0, Threads: s.threads, Warn: s.warn}
	switch s.format {
	case formatArguments:
		s.lane, err = argumentsAsLane(s.lists(), opts.Interleaved)
	case formatRaw:
		s.lane, err = reads.OpenLane(s.lanes[0], opts, func(file *input.File) io.Reader {
			s.raws = append(s.raws, newRawReader(file, s.number))
			return s.raws[len(s.raws)-1]
		})
	default:
		s.lane, err = reads.OpenLane(s.lanes[0], opts, nil)
	}
	s.lanes = s.lanes[1:]
	if err == nil && !opts.Interleaved { // which would then be paired by names
		s.lane.Tolerate(s.slips.WarnOfPlusLine)
	}
	return err
}

// sift checks a batch, and leaves in it the reads that are to be aligned.
func (s *source) sift(b *reads.Batch) error {
	kept := 0
	for i := 0; i < len(b.Records) && !s.reachedLimit(); i += s.perUnit {
		unit := b.Records[i : i+s.perUnit]
		for mate := range unit {
			if err := s.admit(&unit[mate], mate); err != nil {
				return err
			}
		}
		// bowtie passes over an empty FASTA record without counting it as processed.
		isBlank := s.format == formatFASTA && !s.paired() && len(unit[0].Seq) == 0
		if s.number >= s.skip && !isBlank {
			if kept < i {
				copy(b.Records[kept:], unit)
			}
			kept += s.perUnit
		}
		s.number++
		s.inFile++
	}
	b.Records = b.Records[:kept]
	return nil
}

var phred64Letters = byteclass.New(func(c byte) bool { return c >= phred64 && input.Graphic.Has(c) })

// admit checks that a record is what the flags say, and names it by its number if it has no name.
func (s *source) admit(r *fastq.Record, mate int) error {
	var cause string
	switch {
	case r.Qual == nil && s.format == formatFASTQ:
		cause = "expected FASTQ, but found FASTA; give -f"
	case r.Qual != nil && s.format == formatFASTA:
		cause = "expected FASTA because of -f, but found FASTQ"
	case s.scale() == phred64Scale && phred64Letters.Span(r.Qual) < len(r.Qual):
		cause = fmt.Sprintf("the quality '%c' is not Phred+64; leave out --phred64-quals", r.Qual[phred64Letters.Span(r.Qual)])
	case s.sam && len(qName(r)) > maxQName:
		cause = fmt.Sprintf("the read name has %d bytes, and SAM holds at most %d", len(qName(r)), maxQName)
	}
	if cause != "" {
		record := s.inFile*s.perUnit + mate
		item := fmt.Sprintf("record %d (%s)", record/len(s.lane.Texts)+1, input.Quote(r.Name))
		return &input.Error{File: s.lane.Texts[record%len(s.lane.Texts)].Name(), Item: item, Err: errors.New(cause)}
	}
	if len(r.Name) == 0 {
		r.Name = strconv.AppendInt(nil, int64(s.number), 10)
	}
	if s.sam && r.Name[0] == '@' && !s.warnedOfAt {
		s.warnedOfAt = true
		s.warn(fmt.Sprintf("the read name %s starts with @, so its SAM record looks like a header line", input.Quote(r.Name)))
	}
	return nil
}
