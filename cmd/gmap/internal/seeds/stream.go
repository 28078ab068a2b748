package seeds

import (
	"cmp"
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A long read has more bases than a batch, and may have more seeds than memory
// should hold. They are streamed.

func (s *seeder) batchSize() int { return cmp.Or(s.out.Job.BatchSize, reads.DefaultBatchSize) }

// findLong returns the range of the first long read, or of its pair. It is empty, at the end, if there is none.
func (s *seeder) findLong(reads []fastq.Record) (from, to int) {
	longest := s.batchSize()
	for i := range reads {
		switch {
		case len(reads[i].Seq) <= longest:
		case reads[i].Mate == 1:
			return i, i + 2
		case reads[i].Mate == 2:
			return i - 1, i + 1
		default:
			return i, i + 1
		}
	}
	return len(reads), len(reads)
}

// processLong writes a read or a pair. The primary records come first and need
// the longest seed and the number of records, so a first pass finds those. If the
// other records are too many to hold meanwhile, a second pass finds them again.
func (s *seeder) processLong(mates []fastq.Record) error {
	var reads [2]seededRead
	var primaries [2]sam.Record
	var held [2][]placedSeed
	for m := range mates {
		reads[m].Record = &mates[m]
		if s.out.Job.Format == records.Fastmap {
			s.streamFastmap(&reads[m])
		} else {
			held[m] = s.findPrimary(&primaries[m], &reads[m])
		}
		s.count(&reads[m])
	}
	if s.out.Job.Format == records.Fastmap {
		return s.out.Err()
	}
	linkMates(primaries[:len(mates)])
	for m := 0; m < len(mates) && s.out.Err() == nil; m++ {
		read := &reads[m]
		s.writePrimary(&primaries[m], read)
		if len(held[m]) == read.records {
			s.writeHeld(&primaries[m], read, held[m])
			continue
		}
		s.stream(read, func(seeds []index.Seed) {
			read.seeds = seeds
			s.queueOthers(read)
			s.writeOthers(&primaries[m], read)
		})
	}
	return s.out.Err()
}

// stream visits a read's seeds batch by batch, each time with empty queues, until the output fails.
func (s *seeder) stream(read *seededRead, visit func([]index.Seed)) {
	for seeds, err := range s.others.Searcher.StreamSeeds(read.Seq, s.opts.SeedOptions) {
		s.out.Fail(err)
		if s.out.Err() != nil {
			return
		}
		s.primaries.Reset(locate.MaxStep)
		s.others.Reset(locate.MaxStep)
		visit(seeds)
	}
}

// addStreamed is addSeeds for a batch that will not last. It reports whether the batch has a new longest seed.
func (s *seeder) addStreamed(read *seededRead, seeds []index.Seed) bool {
	before := read.longest
	s.addSeeds(read, seeds)
	if read.longest == before {
		return false
	}
	read.longest = new(*read.longest)
	return true
}

// findPrimary makes r the read's primary record. It returns all the read's places, or none if they are many.
func (s *seeder) findPrimary(r *sam.Record, read *seededRead) (held []placedSeed) {
	most := max(s.batchSize()/4, len(read.Seq)/128) // 6 MB, or under half a byte per base
	s.out.Load(r, read.Record)
	s.stream(read, func(seeds []index.Seed) {
		if s.addStreamed(read, seeds) {
			s.queuePrimary(read)
			s.alignPrimary(r, read)
		}
		if read.records <= most {
			held = s.appendPlaced(held, read)
		} else {
			held = nil
		}
	})
	r.Records = read.records
	return held
}

// appendPlaced appends the places of the read's latest seeds that are to be written.
func (s *seeder) appendPlaced(dst []placedSeed, read *seededRead) []placedSeed {
	for i := range read.seeds {
		seed := &read.seeds[i]
		s.others.Push(seed.Match, read.firstPlace(seed), s.records(seed))
	}
	for i := range read.seeds {
		seed := &read.seeds[i]
		for range s.records(seed) {
			dst = append(dst, placeSeed(seed, s.others.Next()))
		}
	}
	return dst
}

// writeHeld writes all but the primary, which is the longest seed's first.
func (s *seeder) writeHeld(r *sam.Record, read *seededRead, held []placedSeed) {
	primary := slices.IndexFunc(held, func(p placedSeed) bool { return p.start == read.longest.Start })
	for i := 0; i < len(held) && s.out.Err() == nil; i++ {
		if i != primary {
			held[i].align(r)
			s.write(r)
		}
	}
}

func (s *seeder) streamFastmap(read *seededRead) {
	started := !s.out.Job.OmitUnmapped
	if started {
		s.startFastmap(read.Record)
	}
	s.stream(read, func(seeds []index.Seed) {
		if !started {
			s.startFastmap(read.Record)
			started = true
		}
		s.addStreamed(read, seeds)
		s.queueListed(seeds)
		s.listSeeds(seeds)
	})
	if started {
		s.endFastmap()
	}
}
