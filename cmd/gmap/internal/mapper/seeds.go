package mapper

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A seeder writes the seeds of reads. Mates are seeded independently.
type seeder struct {
	out   *emitter
	opts  SeedOptions
	stats *Stats

	queries [][]byte
	seeds   []index.Seed
	reads   []seededRead
	// A record needs its mate's primary place, so those have a queue of their own.
	primaries, others placeQueue
	label             []byte // the current read's name in PAF or Fastmap
}

// A seededRead is a read's share of the batch's seeds.
type seededRead struct {
	seeds   []index.Seed
	longest int // the first, if several are as long
}

func newSeeder(out *emitter, opts SeedOptions, stats *Stats) (*seeder, error) {
	searcher, err := out.job.Index.NewSearcher(index.SearchOptions{Engine: out.job.Engine})
	queue := placeQueue{searcher: searcher, fail: out.Fail}
	return &seeder{out: out, opts: opts, stats: stats, primaries: queue, others: queue}, err
}

func (s *seeder) process(reads []fastq.Record) error {
	if err := s.search(reads); err != nil {
		return err
	}
	s.primaries.reset(maxLocate)
	s.others.reset(maxLocate)
	if s.out.job.Format == Fastmap {
		s.writeFastmap(reads)
		return nil
	}
	for i := range reads {
		s.queue(reads, i)
	}
	var records [2]sam.Record
	for i := 0; i < len(reads) && s.out.Err() == nil; {
		mates := 1
		if reads[i].Mate == 1 {
			mates = 2
		}
		for m := range mates {
			s.loadPrimary(&records[m], reads, i+m)
		}
		if mates == 2 {
			for m := range records {
				records[m].Mate = records[1-m].Alignment
				records[m].MateMapQ = records[1-m].MapQ
			}
		}
		for m := range mates {
			s.writeRecords(&records[m], reads, i+m)
		}
		i += mates
	}
	return nil
}

// search finds the batch's seeds, shares them out among the reads and counts them.
func (s *seeder) search(reads []fastq.Record) (err error) {
	s.queries, s.reads = s.queries[:0], s.reads[:0]
	for i := range reads {
		s.queries = append(s.queries, reads[i].Seq)
	}
	if s.seeds, err = s.others.searcher.Seeds(s.seeds[:0], s.queries, s.opts.SeedOptions); err != nil {
		return err
	}
	s.stats.Seeds += len(s.seeds)
	rest := s.seeds
	for i := range reads {
		n, longest, places := 0, 0, 0
		for ; n < len(rest) && rest[n].Query == i; n++ {
			if n == 0 || rest[n].End-rest[n].Start > rest[longest].End-rest[longest].Start {
				longest, places = n, rest[n].Count()
			}
		}
		s.reads, rest = append(s.reads, seededRead{rest[:n], longest}), rest[n:]
		s.stats.countAlone(places, true)
	}
	return nil
}

// records returns how many of a seed's places are written.
func (s *seeder) records(seed *index.Seed) int {
	if seed.Count() > s.opts.MaxPositions {
		return 1
	}
	return seed.Count()
}

// queue asks for the places of the i-th read's seeds.
func (s *seeder) queue(reads []fastq.Record, i int) {
	var hash uint64
	for j := range s.reads[i].seeds {
		seed, first := &s.reads[i].seeds[j], 0
		count, n := seed.Count(), s.records(seed)
		if count > 1 {
			if hash == 0 {
				hash = hashRead(reads[i].QName(), reads[i].Seq)
			}
			first = pick(hash+uint64(seed.Start), count)
		}
		if j == s.reads[i].longest {
			s.primaries.push(seed.Match, first, 1)
			first, n = (first+1)%count, n-1
		}
		s.others.push(seed.Match, first, n)
	}
}

func (s *seeder) loadPrimary(r *sam.Record, reads []fastq.Record, i int) {
	s.out.load(r, &reads[i])
	if read := &s.reads[i]; len(read.seeds) > 0 {
		for j := range read.seeds {
			r.Records += s.records(&read.seeds[j])
		}
		alignSeed(r, &read.seeds[read.longest], s.primaries.next())
	}
}

func alignSeed(r *sam.Record, seed *index.Seed, at index.Place) {
	r.Alignment = align(len(r.Seq), seed.Start, seed.End-seed.Start, at)
	r.Places = seed.Count()
	r.MapQ = mappingQuality(seed.Count() == 1)
}

// writeRecords writes r, the i-th read's primary record, and then its other places.
func (s *seeder) writeRecords(r *sam.Record, reads []fastq.Record, i int) {
	if s.out.job.Format == PAF {
		s.setLabel(&reads[i])
	}
	s.write(r)
	r.Flags |= sam.Secondary
	r.HardClip = true
	for j := range s.reads[i].seeds {
		seed := &s.reads[i].seeds[j]
		n := s.records(seed)
		if j == s.reads[i].longest {
			n--
		}
		for ; n > 0 && s.out.Err() == nil; n-- {
			alignSeed(r, seed, s.others.next())
			s.write(r)
		}
	}
}

func (s *seeder) write(r *sam.Record) {
	if s.out.job.Format == PAF {
		s.writePAF(r)
		return
	}
	r.TemplateLength = templateLength(&r.Alignment, &r.Mate)
	s.out.write(r)
}
