// Package seeds is the command seeds: it writes the super-maximal exact matches of reads.
package seeds

import (
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// Options are the settings of Run.
type Options struct {
	index.SeedOptions
	MaxPositions int // a seed with more places is given one, or none in Fastmap
}

// Stats count reads by the places of their longest seed, and seeds.
type Stats struct{ Unique, Repeated, Unseeded, Seeds int }

func (s *Stats) Add(t *Stats) {
	s.Unique += t.Unique
	s.Repeated += t.Repeated
	s.Unseeded += t.Unseeded
	s.Seeds += t.Seeds
}

// Run writes the seeds of the job's reads.
func Run(job records.Job, opts Options) (Stats, error) {
	return records.Run(job, func(out *records.Writer, stats *Stats) (reads.Processor, error) {
		searcher, err := job.Index.NewSearcher(index.SearchOptions{Engine: job.Engine})
		queue := locate.Queue{Searcher: searcher, Fail: out.Fail}
		s := &seeder{out: out, opts: opts, stats: stats, primaries: queue, others: queue}
		return func(b *reads.Batch) error { return s.process(b.Records) }, err
	})
}

// A seeder writes the seeds of reads. Mates are seeded independently.
type seeder struct {
	out   *records.Writer
	opts  Options
	stats *Stats

	queries [][]byte
	seeds   []index.Seed
	reads   []seededRead
	// A record needs its mate's primary place, so those have a queue of their own.
	primaries, others locate.Queue
	label             []byte // the current read's name in PAF
}

// A seededRead is a read and a summary of its seeds.
type seededRead struct {
	*fastq.Record
	seeds   []index.Seed // all of them, or of a long read the latest that were streamed
	longest *index.Seed  // the first, if several are as long; nil without seeds
	records int          // that its seeds take
	hash    uint64       // 0 until it is needed
}

func (s *seeder) process(reads []fastq.Record) error {
	for len(reads) > 0 {
		from, to := s.findLong(reads)
		if err := s.processShort(reads[:from]); err != nil {
			return err
		}
		if err := s.processLong(reads[from:to]); err != nil {
			return err
		}
		reads = reads[to:]
	}
	return nil
}

// processShort holds all the reads' seeds at once.
func (s *seeder) processShort(reads []fastq.Record) error {
	if err := s.search(reads); err != nil {
		return err
	}
	s.primaries.Reset(locate.MaxStep)
	s.others.Reset(locate.MaxStep)
	if s.out.Job.Format == records.Fastmap {
		s.writeFastmap()
		return nil
	}
	for i := range s.reads {
		s.queuePrimary(&s.reads[i])
		s.queueOthers(&s.reads[i])
	}
	var primaries [2]sam.Record
	for rest := s.reads; len(rest) > 0 && s.out.Err() == nil; {
		mates := rest[:1]
		if rest[0].Mate == 1 {
			mates = rest[:2]
		}
		for m := range mates {
			s.out.Load(&primaries[m], mates[m].Record)
			s.alignPrimary(&primaries[m], &mates[m])
		}
		linkMates(primaries[:len(mates)])
		for m := range mates {
			s.writePrimary(&primaries[m], &mates[m])
			s.writeOthers(&primaries[m], &mates[m])
		}
		rest = rest[len(mates):]
	}
	return nil
}

// search finds the reads' seeds, shares them out and counts them.
func (s *seeder) search(reads []fastq.Record) (err error) {
	s.queries = s.queries[:0]
	for i := range reads {
		s.queries = append(s.queries, reads[i].Seq)
	}
	s.seeds, err = s.others.Searcher.Seeds(s.seeds[:0], s.queries, s.opts.SeedOptions)
	if err != nil {
		return err
	}
	s.reads = slices.Grow(s.reads[:0], len(reads))[:len(reads)]
	rest := s.seeds
	for i := range reads {
		n := 0
		for n < len(rest) && rest[n].Query == i {
			n++
		}
		read := &s.reads[i]
		*read = seededRead{Record: &reads[i]}
		s.addSeeds(read, rest[:n])
		s.count(read)
		rest = rest[n:]
	}
	return nil
}

// addSeeds makes seeds the read's latest, and adds them to its summary.
func (s *seeder) addSeeds(read *seededRead, seeds []index.Seed) {
	read.seeds = seeds
	s.stats.Seeds += len(seeds)
	for i := range seeds {
		seed := &seeds[i]
		read.records += s.records(seed)
		if read.longest == nil || seed.End-seed.Start > read.longest.End-read.longest.Start {
			read.longest = seed
		}
	}
}

func (s *seeder) count(read *seededRead) {
	switch {
	case read.longest == nil:
		s.stats.Unseeded++
	case read.longest.Count() == 1:
		s.stats.Unique++
	default:
		s.stats.Repeated++
	}
}

// records returns how many of a seed's places are written.
func (s *seeder) records(seed *index.Seed) int {
	if seed.Count() > s.opts.MaxPositions {
		return 1
	}
	return seed.Count()
}

// firstPlace returns which of a seed's places is written first.
func (read *seededRead) firstPlace(seed *index.Seed) int {
	if seed.Count() == 1 {
		return 0
	}
	if read.hash == 0 {
		read.hash = locate.HashRead(read.QName(), read.Seq)
	}
	return locate.Pick(read.hash+uint64(seed.Start), seed.Count())
}

func (s *seeder) queuePrimary(read *seededRead) {
	if read.longest != nil {
		s.primaries.Push(read.longest.Match, read.firstPlace(read.longest), 1)
	}
}

// queueOthers asks for the places of the read's latest seeds, but for the primary.
func (s *seeder) queueOthers(read *seededRead) {
	for i := range read.seeds {
		seed := &read.seeds[i]
		first, n := read.firstPlace(seed), s.records(seed)
		if seed.Start == read.longest.Start {
			first = (first + 1) % seed.Count()
			n--
		}
		s.others.Push(seed.Match, first, n)
	}
}

// alignPrimary takes the place that queuePrimary asked for.
func (s *seeder) alignPrimary(r *sam.Record, read *seededRead) {
	if read.longest != nil {
		r.Records = read.records
		placeSeed(read.longest, s.primaries.Next()).align(r)
	}
}

// A placedSeed is what a record says of a seed and one of its places.
type placedSeed struct {
	start, length, count int
	at                   index.Place
}

func placeSeed(seed *index.Seed, at index.Place) placedSeed {
	return placedSeed{seed.Start, seed.End - seed.Start, seed.Count(), at}
}

func (p placedSeed) align(r *sam.Record) {
	records.Align(&r.Alignment, len(r.Seq), p.start, p.length, p.at)
	r.Places = p.count
	r.MapQ = records.MapQ(p.count == 1)
}

// linkMates tells each of a pair's primary records of the other. It leaves a single one alone.
func linkMates(primaries []sam.Record) {
	if len(primaries) < 2 {
		return
	}
	for m := range primaries {
		primaries[m].Mate = primaries[1-m].Alignment
		primaries[m].MateMapQ = primaries[1-m].MapQ
	}
}

// writePrimary writes r, and then readies it for the read's other places.
func (s *seeder) writePrimary(r *sam.Record, read *seededRead) {
	if s.out.Job.Format == records.PAF {
		s.label = records.AppendLabel(s.label[:0], read.Record)
	}
	s.write(r)
	r.Flags |= sam.Secondary
	r.HardClip = true
}

// writeOthers takes the places that queueOthers asked for.
func (s *seeder) writeOthers(r *sam.Record, read *seededRead) {
	for i := range read.seeds {
		seed := &read.seeds[i]
		n := s.records(seed)
		if seed.Start == read.longest.Start {
			n--
		}
		for ; n > 0 && s.out.Err() == nil; n-- {
			placeSeed(seed, s.others.Next()).align(r)
			s.write(r)
		}
	}
}

func (s *seeder) write(r *sam.Record) {
	if s.out.Job.Format == records.PAF {
		s.writePAF(r)
		return
	}
	r.TemplateLength = records.TemplateLength(&r.Alignment, &r.Mate)
	s.out.Write(r)
}
