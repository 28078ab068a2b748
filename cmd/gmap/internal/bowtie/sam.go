package bowtie

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	hts "github.com/biogo/hts/sam"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/fastq"
)

// samFormat is SAM as bowtie writes it, which shares little with gmap's: no
// clipping, no secondary records, other tags, and another rule for TLEN.
type samFormat struct {
	*Options
	contigs *contigNames
}

var mateFlags = [3]hts.Flags{0, hts.Paired | hts.Read1, hts.Paired | hts.Read2}

func (f *samFormat) writeHeader(out *pipeline.Output, commandLine string) {
	if f.report.noHeader {
		return
	}
	out.Buf = append(out.Buf, "@HD\tVN:1.0\tSO:unsorted\n"...)
	if !f.report.noSQ {
		for i, contig := range f.contigs.list {
			out.Buf = fmt.Appendf(out.Buf, "@SQ\tSN:%s\tLN:%d\n", f.contigs.name(i), contig.Length)
			out.SpillIfFull()
		}
	}
	if len(f.report.readGroup) > 0 {
		out.Buf = fmt.Appendf(out.Buf, "@RG\t%s\n", strings.Join(f.report.readGroup, "\t"))
	}
	printable := strings.Join(strings.FieldsFunc(commandLine, unicode.IsControl), " ")
	out.Buf = fmt.Appendf(out.Buf, "@PG\tID:gmap\tPN:gmap\tVN:%s\tCL:\"%s\"\n", cli.Version, printable)
}

func (f *samFormat) appendAlignment(dst []byte, a *alignment) []byte {
	mapQ := f.report.mapQ
	alignments := a.read.Records
	if a.sampled {
		mapQ = 0
		alignments = f.policy.maxHits + 1
	}
	length := len(a.read.Pattern)

	dst = append(dst, qName(a.read.Record)...)
	dst = decimal.AppendField(dst, int(a.flags()))
	dst = f.contigs.appendLabel(append(dst, '\t'), a.Contig)
	dst = decimal.AppendField(dst, a.Start+1)
	dst = decimal.AppendField(dst, mapQ)
	dst = decimal.AppendField(dst, length)
	if a.mate == nil {
		dst = append(dst, "M\t*\t0\t0"...)
	} else {
		dst = decimal.AppendField(append(dst, "M\t="...), a.mateHit.Start+1)
		dst = decimal.AppendField(dst, a.templateLength())
	}
	dst = nucleotide.Append(append(dst, '\t'), a.read.Pattern, a.Reverse)
	dst = f.reads.appendQualities(append(dst, '\t'), a.read.Record, a.Reverse)

	dst = decimal.Append(append(dst, "\tXA:i:"...), a.Stratum.Mismatches)
	dst = samtag.AppendMD(append(dst, "\tMD:Z:"...), a.Mismatches, length)
	dst = decimal.Append(append(dst, "\tNM:i:"...), len(a.Mismatches))
	dst = decimal.Append(append(dst, "\tXM:i:"...), alignments)
	return append(dst, '\n')
}

func (a *alignment) flags() hts.Flags {
	flags := mateFlags[a.read.Mate]
	if a.Reverse {
		flags |= hts.Reverse
	}
	if a.mate != nil {
		flags |= hts.ProperPair
		if a.mateHit.Reverse {
			flags |= hts.MateReverse
		}
	}
	return flags
}

// templateLength runs from the earlier start to the end of the mate that starts later.
func (a *alignment) templateLength() int {
	if a.Start > a.mateHit.Start {
		return a.mateHit.Start - a.Start - len(a.read.Pattern)
	}
	return a.mateHit.Start + len(a.mate.Pattern) - a.Start
}

func (f *samFormat) appendUnaligned(dst []byte, r *fastq.Record) []byte {
	if f.report.omitUnaligned {
		return dst
	}
	flags := mateFlags[r.Mate] | hts.Unmapped
	if r.Mate > 0 {
		flags |= hts.MateUnmapped
	}
	dst = decimal.AppendField(append(dst, qName(r)...), int(flags))
	dst = append(dst, "\t*\t0\t0\t*\t*\t0\t0\t"...)
	bases := f.reads.trim(r.Seq)
	if len(bases) == 0 {
		return append(dst, "*\t*\tXM:i:0\n"...)
	}
	dst = nucleotide.Append(dst, withN(bases), false)
	dst = f.reads.appendQualities(append(dst, '\t'), r, false)
	return append(dst, "\tXM:i:0\n"...)
}

const maxQName = 254

// qName returns the name's first word. A mate loses its /1 or /2 only if no comment follows.
func qName(r *fastq.Record) []byte {
	if r.Mate == 0 || len(r.Comment) > 0 {
		return r.Name
	}
	return bytes.TrimSuffix(r.Name, []byte{'/', '0' + r.Mate})
}
