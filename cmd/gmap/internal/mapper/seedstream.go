package mapper

import (
	"cmp"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A long read has more bases than a batch, and may have more seeds than memory
// should hold. They are streamed.

// findLong returns the range of the first long read, or of its pair. It is empty, at the end, if there is none.
func (s *seeder) findLong(reads []fastq.Record) (from, to int) {
	longest := cmp.Or(s.out.job.batchSize, defaultBatchSize)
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
// the longest seed and the number of records, so a first pass finds those.
func (s *seeder) processLong(mates []fastq.Record) error {
	var reads [2]seededRead
	var records [2]sam.Record
	for m := range mates {
		reads[m].Record = &mates[m]
		if s.out.job.Format == Fastmap {
			s.streamFastmap(&reads[m])
		} else {
			s.findPrimary(&records[m], &reads[m])
		}
		s.count(&reads[m])
	}
	if s.out.job.Format == Fastmap {
		return s.out.Err()
	}
	linkMates(records[:len(mates)])
	for m := 0; m < len(mates) && s.out.Err() == nil; m++ {
		read := &reads[m]
		s.writePrimary(&records[m], read)
		if read.records <= 1 {
			continue
		}
		s.stream(read, func(seeds []index.Seed) {
			read.seeds = seeds
			s.queueOthers(read)
			s.writeOthers(&records[m], read)
		})
	}
	return s.out.Err()
}

// stream visits a read's seeds batch by batch, each time with empty queues, until the output fails.
func (s *seeder) stream(read *seededRead, visit func([]index.Seed)) {
	for seeds, err := range s.others.searcher.StreamSeeds(read.Seq, s.opts.SeedOptions) {
		s.out.Fail(err)
		if s.out.Err() != nil {
			return
		}
		s.primaries.reset(maxLocate)
		s.others.reset(maxLocate)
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

func (s *seeder) findPrimary(r *sam.Record, read *seededRead) {
	s.out.load(r, read.Record)
	s.stream(read, func(seeds []index.Seed) {
		if s.addStreamed(read, seeds) {
			s.queuePrimary(read)
			s.alignPrimary(r, read)
		}
	})
	r.Records = read.records
}

func (s *seeder) streamFastmap(read *seededRead) {
	started := !s.out.job.OmitUnmapped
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
