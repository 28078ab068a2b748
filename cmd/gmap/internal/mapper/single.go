package mapper

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A matcher searches a batch's reads, or its first or its second mates.
type matcher struct {
	patterns [][]byte
	matches  []index.Match
	queue    placeQueue
}

func newMatcher(out *emitter, strand index.Strand) (matcher, error) {
	searcher, err := out.job.Index.NewSearcher(index.SearchOptions{Engine: out.job.Engine, Strand: strand})
	return matcher{queue: placeQueue{searcher: searcher, fail: out.Fail}}, err
}

// match searches every stride-th read, trimmed, and empties the queue.
func (m *matcher) match(reads []fastq.Record, stride int, opts *MapOptions) (err error) {
	m.patterns = m.patterns[:0]
	for i := 0; i < len(reads); i += stride {
		seq := reads[i].Seq
		seq = seq[min(opts.Trim5, len(seq)):]
		m.patterns = append(m.patterns, seq[:max(len(seq)-opts.Trim3, 0)])
	}
	m.queue.reset(maxLocate)
	m.matches, err = m.queue.searcher.Match(m.matches[:0], m.patterns)
	return err
}

// records returns how many of a read's places are written if it is placed on its own.
func (o *MapOptions) records(places int) int {
	if o.MaxHits > 0 && places > o.MaxHits {
		return 0
	}
	return min(places, o.MaxRecords)
}

// A readMapper maps reads that have no mates.
type readMapper struct {
	matcher
	out  *emitter
	opts *MapOptions
}

func newReadMapper(out *emitter, opts *MapOptions) (*readMapper, error) {
	m, err := newMatcher(out, opts.Strand)
	return &readMapper{m, out, opts}, err
}

func (m *readMapper) process(reads []fastq.Record) error {
	if err := m.match(reads, 1, m.opts); err != nil {
		return err
	}
	for i, match := range m.matches {
		first := 0
		if match.Count() > 1 {
			first = firstPlace(fastq.TrimName(reads[i].Name), m.patterns[i], match.Count())
		}
		m.queue.push(match, first, m.opts.records(match.Count()))
	}

	var r sam.Record
	for i := 0; i < len(reads) && m.out.Err() == nil; i++ {
		read := &reads[i]
		m.out.load(&r, fastq.TrimName(read.Name), read, 0)
		r.Places = m.matches[i].Count()
		r.Records = m.opts.records(r.Places)
		if r.Records == 0 {
			m.out.write(&r)
		}
		for n := 0; n < r.Records && m.out.Err() == nil; n++ {
			r.MapQ = mappingQuality(r.Places)
			align(&r, m.opts.Trim5, len(m.patterns[i]), m.queue.next())
			m.out.write(&r)
			r.Flags = sam.Secondary
		}
		m.out.keep(read, r.Records > 0)
		m.out.stats.countAlone(r.Places, r.Records > 0)
	}
	return nil
}
