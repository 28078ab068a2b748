package input

import (
	"strings"
	"testing"
)

func TestDescribe(t *testing.T) {
	for head, want := range map[string]string{
		"":                                         "an empty file",
		"\x89GMI\r\n\x1a\n\x01":                    "a gmap index",
		"BAM\x01\x00":                              BAM,
		"CRAM\x03\x00":                             "CRAM",
		"\x1f\x8b\x08":                             "gzip data",
		"\ufeff\r\n;note\r>chr1":                   FASTA,
		"\xff\xfe@\x00r\x00\n":                     FASTQ,
		"@HD\tVN:1.6\n":                            "SAM",
		"r1\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI":         "SAM",
		"##fileformat=VCFv4.2":                     "VCF",
		"chr1\t248\t6\t60\t61\n":                   "a FASTA index (.fai)",
		"chr1\t10\t20\tx\n":                        "BED",
		"<!DOCTYPE html>":                          "a web page (HTML)",
		"LOCUS       NC_000913":                    "GenBank",
		strings.Repeat("a", 257) + "ustar\x00":     "a tar archive",
		">" + strings.Repeat(" ", 255) + "mustard": FASTA,
		"\x7fELF\x02\x01":                          "binary data",
		"ACGT\n":                                   Text,
		"CRAMPS\n":                                 Text,
	} {
		if got := Describe([]byte(head)); got != want {
			t.Errorf("%.30q looks like %s, want %s", head, got, want)
		}
	}
}
