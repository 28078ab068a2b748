package bowtie

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/gmap/gmap/cmd/gmap/internal/reads"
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

// qualityOffset returns the letter of quality 0. As in bowtie, only files can have another than Phred+33.
func (r *readOptions) qualityOffset() int {
	if r.phred64 && r.format == formatFASTQ {
		return phred64
	}
	return phred33
}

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
	threads int
	warn    func(string)
	slips   reads.SlipChecker

	lists   [][]string // what is yet to be opened: one list, or one for each mate
	files   []*input.File
	texts   []*input.Scanner // of the open inputs, by mate
	raws    []*rawReader
	reader  *fastq.Reader // nil between files
	inFile  int           // reads or pairs that the open inputs have given
	number  int           // of the next read or pair in the whole run
	perUnit int           // records in a read or pair
}

func newSource(o *Options, warn func(string)) *source {
	s := &source{readOptions: &o.reads, threads: o.Threads, warn: warn, perUnit: 2}
	switch {
	case len(s.firsts) > 0:
		s.lists = [][]string{s.firsts, s.seconds}
	case len(s.interleaved) > 0:
		s.lists = [][]string{s.interleaved}
	default:
		s.lists = [][]string{s.singles}
		s.perUnit = 1
	}
	s.startSlipChecks()
	return s
}

func (s *source) startSlipChecks() {
	s.slips.Warn = s.warn
	if s.format == formatArguments {
		s.slips.Warn = func(string) {} // the slips are those of files
		return
	}
	if !s.phred64 {
		s.slips.Phred64Advice = "are read as Phred+33; give --phred64-quals"
	}
	lanes := make(reads.Lanes, len(s.lists[0]))
	for _, list := range s.lists {
		for lane, path := range list {
			lanes[lane] = append(lanes[lane], path)
		}
	}
	s.slips.CheckFiles(lanes)
}

func (s *source) reachedLimit() bool { return s.limit > 0 && s.number >= s.skip+s.limit }

// Read makes a source a mapper.BatchReader.
func (s *source) Read(b *fastq.Batch, size int) error {
	for !s.reachedLimit() && (s.reader != nil || len(s.lists[0]) > 0) {
		if s.reader == nil {
			if err := s.openNext(); err != nil {
				return err
			}
		}
		err := s.readBatch(b, size)
		switch {
		case err == io.EOF:
			s.slips.EndLane(s.texts)
			err = s.close()
		case err == nil:
			s.slips.Observe(s.texts, b.Records)
			err = s.sift(b)
		}
		if err != nil {
			return s.trueCause(err)
		}
		if len(b.Records) > 0 {
			return nil
		}
	}
	s.slips.EndLane(s.texts) // which -u may have cut short
	return io.EOF
}

var errBAM = errors.New("this is BAM, which bowtie does not read; use 'gmap map'")

// readBatch refuses BAM, whose pairs and tags bowtie's formats have no place for.
func (s *source) readBatch(b *fastq.Batch, size int) error {
	err := s.reader.Read(b, size)
	if err != nil && err != io.EOF {
		return err
	}
	// Asking before the first read could wait for one mate's pipe while its writer waits at the other.
	for _, text := range s.texts {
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

func (s *source) openNext() error {
	var readers []*fastq.Reader
	s.inFile = 0
	for mate := range s.lists {
		text, name, err := s.openFirstOf(&s.lists[mate])
		if err != nil {
			return err
		}
		scanner := input.NewScanner(text, name)
		s.texts = append(s.texts, scanner)
		readers = append(readers, fastq.NewReader(scanner, name))
	}
	switch {
	case len(readers) == 2:
		s.reader = fastq.NewPairReader(readers[0], readers[1])
	case s.paired():
		// It is not told to tolerate, which would have it pair by names.
		s.reader = fastq.NewInterleavedReader(readers[0])
		return nil
	default:
		s.reader = readers[0]
	}
	s.reader.Tolerate(s.slips.WarnOfPlusLine)
	return nil
}

// openFirstOf takes the next input off a list, and returns it as FASTQ or FASTA.
func (s *source) openFirstOf(list *[]string) (text io.Reader, name string, err error) {
	items := *list
	if s.format == formatArguments {
		*list = nil
		text, err = argumentsAsFASTQ(items)
		return text, "the command line", err
	}
	*list = items[1:]
	file, err := input.Open(items[0], s.threads, s.warn)
	if err != nil {
		return nil, "", err
	}
	s.files = append(s.files, file)
	if s.format == formatRaw {
		raw := newRawReader(file, s.number)
		s.raws = append(s.raws, raw)
		return raw, file.Name(), nil
	}
	return file, file.Name(), nil
}

func (s *source) close() (err error) {
	for _, file := range s.files {
		err = errors.Join(err, file.Close())
	}
	s.files = nil
	s.texts = nil
	s.raws = nil
	s.reader = nil
	return err
}

// sift checks a batch, and leaves in it the reads that are to be aligned.
func (s *source) sift(b *fastq.Batch) error {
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
	case s.qualityOffset() == phred64 && phred64Letters.Span(r.Qual) < len(r.Qual):
		cause = fmt.Sprintf("the quality '%c' is not Phred+64; leave out --phred64-quals", r.Qual[phred64Letters.Span(r.Qual)])
	}
	if cause != "" {
		record := s.inFile*s.perUnit + mate
		item := fmt.Sprintf("record %d (%s)", record/len(s.texts)+1, input.Quote(r.Name))
		return &input.Error{File: s.texts[record%len(s.texts)].Name(), Item: item, Err: errors.New(cause)}
	}
	if len(r.Name) == 0 {
		r.Name = strconv.AppendInt(nil, int64(s.number), 10)
	}
	return nil
}
