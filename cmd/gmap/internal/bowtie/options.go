package bowtie

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/gmap/gmap/align"
)

// Options are a command line of bowtie.
type Options struct {
	inquiry
	Quiet       bool
	Threads     int
	SharedIndex bool
	LargeIndex  bool
	Prefix      string // of the index
	Output      string // "-" for standard output

	reads  readOptions
	policy policy
	report reportOptions
	timed  bool
}

// readOptions say which reads there are, and how much of each is aligned.
type readOptions struct {
	format readFormat
	// These are files or, with -c, the reads themselves.
	singles, firsts, seconds, interleaved []string

	skip, limit     int // in reads or pairs; a limit of 0 is none
	trim5, trim3    int
	phred64, solexa bool
}

func (r *readOptions) paired() bool { return len(r.firsts)+len(r.interleaved) > 0 }

// reportOptions say how alignments are written.
type reportOptions struct {
	offsetBase        int
	refIndex, fullRef bool
	suppressed        [columnCount]bool

	sam            bool
	mapQ           int
	noHeader, noSQ bool
	readGroup      []string
	omitUnaligned  bool
	copies         [outcomeCount]string // the files of --al, --un and --max
}

func defaultOptions() *Options {
	return &Options{
		Threads: 1,
		Output:  "-",
		policy:  policy{seeded: true, mismatches: 2, seedLength: 28, maxPenalty: 70, maxInsert: 250, records: 1},
		report:  reportOptions{mapQ: 255},
	}
}

func (o *Options) flags() flagSet {
	return flagSet{
		{"Reads", o.reads.flags()},
		{"Alignment", o.policy.alignmentFlags()},
		{"Reporting", o.policy.reportingFlags()},
		{"Output", o.report.flags()},
		{"Other", []flag{
			{"-x", "PREFIX", "the index; without -x, the first argument", path(&o.Prefix)},
			{"--large-index", "", "prefer .ebwtl files to .ebwt", on(&o.LargeIndex)},
			{"-p, --threads", "N", "use at most N threads (default 1)", number(&o.Threads, 1, unlimited)},
			{"--mm, --shmem", "", "never make a private copy of the index", on(&o.SharedIndex)},
			{"-t, --time", "", "print the time that each stage took", on(&o.timed)},
			{"--quiet", "", "print no warnings", on(&o.Quiet)},
			o.versionFlag(),
			o.helpFlag(),
		}},
		{"Taken and ignored, since they only tune bowtie", []flag{
			{"-y, --tryhard", "", "", ignored},
			{"--maxbts", "N", "", ignoredNumber},
			{"--pairtries", "N", "", ignoredNumber},
			{"--chunkmbs", "N", "", ignoredNumber},
			{"-o, --offrate", "N", "", ignoredNumber},
			{"--seed", "N", "", ignoredNumber},
			{"--reorder", "", "", ignored},
			{"--reads-per-batch", "N", "", ignoredNumber},
		}},
	}
}

func (r *readOptions) flags() []flag {
	return []flag{
		{"-q", "", "reads are FASTQ (the default)", becomes(&r.format, formatFASTQ)},
		{"-f", "", "reads are FASTA", becomes(&r.format, formatFASTA)},
		{"-r", "", "reads are bare sequences, one to a line; a tab and more may follow", becomes(&r.format, formatRaw)},
		{"-c", "", "the lists hold reads, as BASES or BASES:QUALITIES", becomes(&r.format, formatArguments)},
		{"-1", "MATES", "first mates", list(&r.firsts)},
		{"-2", "MATES", "second mates", list(&r.seconds)},
		{"--interleaved", "PAIRS", "FASTQ with one mate after the other", both(list(&r.interleaved), becomes(&r.format, formatFASTQ))},
		{"-s, --skip", "N", "skip the first N reads or pairs", number(&r.skip, 0, unlimited)},
		{"-u, --qupto", "N", "stop after N more", number(&r.limit, 1, unlimited)},
		{"-5, --trim5", "N", "remove the first N bases", number(&r.trim5, 0, unlimited)},
		{"-3, --trim3", "N", "remove the last N bases", number(&r.trim3, 0, unlimited)},
		{"--phred33-quals", "", "qualities are Phred+33 (the default)", both(becomes(&r.phred64, false), becomes(&r.solexa, false))},
		{"--phred64-quals, --solexa1.3-quals", "", "qualities are Phred+64", on(&r.phred64)},
		{"--solexa-quals", "", "qualities are Solexa's log-odds, +64", on(&r.solexa)},
	}
}

func (p *policy) alignmentFlags() []flag {
	return []flag{
		{"-v", "K", "allow K mismatches in the read, 0 to 3, whatever their qualities", both(number(&p.mismatches, 0, 3), becomes(&p.seeded, false))},
		{"-n, --seedmms", "K", "allow K mismatches in the seed, 0 to 3 (the default, with 2)", both(p.setSeedMismatches, on(&p.seeded))},
		{"-l, --seedlen", "N", "the seed is the first N bases (default 28)", number(&p.seedLength, 5, unlimited)},
		{"-e, --maqerr", "N", "the qualities of all mismatches add up to at most N (default 70)", number(&p.maxPenalty, 1, unlimited)},
		{"--nomaqround", "", "do not round qualities to 0, 10, 20 or 30", on(&p.exactQualities)},
		{"--nofw", "", "leave out the forward strand", on(&p.noForward)},
		{"--norc", "", "leave out the reverse strand", on(&p.noReverse)},
		{"-I, --minins", "N", "templates have at least N bases, before trimming", number(&p.minInsert, 0, unlimited)},
		{"-X, --maxins", "N", "and at most N (default 250)", number(&p.maxInsert, 1, unlimited)},
		{"--fr", "", "mates face each other (the default)", becomes(&p.orientation, align.FR)},
		{"--rf", "", "mates face away from each other", becomes(&p.orientation, align.RF)},
		{"--ff", "", "mates follow each other on one strand", becomes(&p.orientation, align.FF)},
		{"--allow-contain", "", "one mate may lie inside the other", on(&p.allowContained)},
	}
}

// setSeedMismatches also takes -norc and -nofw, which pipelines have in place of
// --norc and --nofw. bowtie reads them as -n 0, and goes on searching both strands.
func (p *policy) setSeedMismatches(text string) error {
	if text == "orc" || text == "ofw" {
		text = "0"
	}
	return number(&p.mismatches, 0, 3)(text)
}

func (p *policy) reportingFlags() []flag {
	return []flag{
		{"-k, --khits", "N", "report up to N alignments per read (default 1)", number(&p.records, 1, unlimited)},
		{"-a, --all", "", "report all alignments, whatever -k says", on(&p.all)},
		{"-m, --mhits", "N", "report none for a read that has more than N", number(&p.maxHits, 1, unlimited)},
		{"-M", "N", "report one for such a read", both(number(&p.maxHits, 1, unlimited), on(&p.sample))},
		{"--best", "", "order by mismatches, then by their qualities", on(&p.best)},
		{"--strata", "", "count only the alignments with the fewest mismatches", on(&p.strata)},
	}
}

func (r *reportOptions) flags() []flag {
	return []flag{
		{"-B, --offbase", "N", "the first base of a contig is number N (default 0)", number(&r.offsetBase, -999999, unlimited)},
		{"--refidx", "", "write a contig's number, not its name", on(&r.refIndex)},
		{"--fullref", "", "write a contig's whole header line", on(&r.fullRef)},
		{"--suppress", "COLUMNS", "leave these columns out, such as 5,6", r.suppress},
		{"-S, --sam", "", "write SAM", on(&r.sam)},
		{"--mapq", "N", "MAPQ of alignments (default 255)", number(&r.mapQ, 0, unlimited)},
		{"--sam-nohead", "", "write no header", on(&r.noHeader)},
		{"--sam-nosq, --sam-noSQ", "", "write no @SQ lines", on(&r.noSQ)},
		{"--sam-RG", "FIELD", "add a field, such as ID:lane1, to the @RG line", r.addReadGroupField},
		{"--no-unal", "", "leave unaligned reads out of SAM", on(&r.omitUnaligned)},
		{"--al", "FILE", "copy aligned reads to FILE; mates go to two, with _1 and _2", path(&r.copies[aligned])},
		{"--un", "FILE", "likewise the unaligned, and those over -m unless --max is given", path(&r.copies[unaligned])},
		{"--max", "FILE", "likewise those over -m or -M", path(&r.copies[overLimit])},
	}
}

func (r *reportOptions) suppress(columns string) error {
	for _, text := range splitList(columns) {
		column, err := parseNumber(text, 1, unlimited)
		if err != nil {
			return err
		}
		if column <= columnCount {
			r.suppressed[column-1] = true
		}
	}
	return nil
}

func (r *reportOptions) addReadGroupField(field string) error {
	if strings.ContainsAny(field, "\r\n") {
		return errors.New("a line break would end the header line")
	}
	r.readGroup = append(r.readGroup, field)
	return nil
}

// takeOperands reads [PREFIX] [READS] [OUTPUT], less what flags have given.
func (o *Options) takeOperands(operands []string) error {
	reads := &o.reads
	switch {
	case len(reads.firsts) != len(reads.seconds):
		return fmt.Errorf("-1 lists %d and -2 lists %d; each needs its mate", len(reads.firsts), len(reads.seconds))
	case len(reads.interleaved) > 0 && len(reads.firsts) > 0:
		return errors.New("--interleaved cannot be combined with -1 and -2")
	}
	take := func(name string, set func(string) error) error {
		if len(operands) == 0 {
			return fmt.Errorf("missing %s", name)
		}
		operand := operands[0]
		operands = operands[1:]
		return (&flag{set: set}).apply(name, operand)
	}
	var err error
	if o.Prefix == "" {
		err = take("PREFIX", path(&o.Prefix))
	}
	if err == nil && !reads.paired() {
		err = take("READS", list(&reads.singles))
	}
	if err == nil && len(operands) > 0 {
		err = take("OUTPUT", path(&o.Output))
	}
	if err == nil && len(operands) > 0 {
		err = fmt.Errorf("unexpected argument %q after OUTPUT %q", operands[0], o.Output)
	}
	return cmp.Or(err, o.policy.check())
}
