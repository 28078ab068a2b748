package fastq

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	const reads = 20_000
	fastq := simulate(reads, 150, 150, "/1")
	var fasta, wrapped []byte
	for _, r := range splitPlainly(string(fastq)) {
		fasta = fmt.Appendf(fasta, ">%s\n%s\n", r.name, r.seq)
		wrapped = fmt.Appendf(wrapped, ">%s\n%s\n%s\n%s\n", r.name, r.seq[:60], r.seq[60:120], r.seq[120:])
	}
	for name, text := range map[string][]byte{
		"150":           fastq,
		"25":            simulate(reads, 25, 25, "/1"),
		"comments":      simulate(reads, 150, 150, " 1:N:0:ACGTACGT+ACGTACGT"),
		"CRLF":          bytes.ReplaceAll(fastq, []byte("\n"), []byte("\r\n")),
		"FASTA":         fasta,
		"wrapped FASTA": wrapped,
		"pairs":         fastq,
	} {
		b.Run(name, func(b *testing.B) {
			var batch Batch
			count := 0
			for b.Loop() {
				r := NewReader(bytes.NewReader(text), name)
				if name == "pairs" {
					r = NewPairReader(r, NewReader(bytes.NewReader(text), name))
				}
				var err error
				for err == nil {
					err = errors.Join(r.Read(&batch, 512<<10), batch.Check())
					count += len(batch.Records)
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(count), "ns/read")
		})
	}
}
