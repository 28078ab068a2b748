package seeds

import (
	"github.com/gmap/gmap/cmd/gmap/internal/write/paf"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

func (s *seeder) writePAF(r *sam.Record) {
	a := &r.Alignment
	if !a.Mapped() {
		return
	}
	match := paf.Match{
		Query: s.label, QueryLength: len(r.Seq), QueryStart: a.Before,
		Contig: &s.out.Contigs[a.Reference], ContigStart: a.Position,
		Length: a.Length, Reverse: a.Reverse, MapQ: r.MapQ,
	}
	row := match.Append(s.out.Buf)
	row = decimal.Append(append(row, "\tX0:i:"...), r.Places)
	s.out.Buf = append(row, '\n')
	s.out.SpillIfFull()
}

// writeFastmap writes a batch as bwa fastmap would.
func (s *seeder) writeFastmap() {
	s.queueListed(s.seeds)
	for i := 0; i < len(s.reads) && s.out.Err() == nil; i++ {
		read := &s.reads[i]
		if len(read.seeds) > 0 || !s.out.Job.OmitUnmapped {
			s.startFastmap(read.Record)
			s.listSeeds(read.seeds)
			s.endFastmap()
		}
	}
}

func (s *seeder) startFastmap(read *fastq.Record) {
	row := records.AppendLabel(append(s.out.Buf, "SQ\t"...), read)
	s.out.Buf = decimal.AppendField(row, len(read.Seq))
}

func (s *seeder) endFastmap() { s.out.Buf = append(s.out.Buf, "\n//\n"...) }

// queueListed asks for the places that listSeeds will take.
func (s *seeder) queueListed(seeds []index.Seed) {
	for i := range seeds {
		if seed := &seeds[i]; seed.Count() <= s.opts.MaxPositions {
			s.others.Push(seed.Match, 0, seed.Count())
		}
	}
}

func (s *seeder) listSeeds(seeds []index.Seed) {
	out := s.out
	for i := range seeds {
		seed := &seeds[i]
		row := append(out.Buf, "\nEM"...)
		row = decimal.AppendField(row, seed.Start)
		row = decimal.AppendField(row, seed.End)
		out.Buf = decimal.AppendField(row, seed.Count())
		if seed.Count() > s.opts.MaxPositions {
			out.Buf = append(out.Buf, "\t*"...)
			out.SpillIfFull()
			continue
		}
		for n := seed.Count(); n > 0 && out.Err() == nil; n-- {
			at := s.others.Next()
			b := append(append(out.Buf, '\t'), out.Contigs[at.Contig].Name...)
			out.Buf = decimal.Append(append(b, ':', nucleotide.Sign(at.Reverse)), at.Start+1)
			out.SpillIfFull()
		}
	}
}
