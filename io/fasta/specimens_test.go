package fasta

import (
	"io"
	"path"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/input/inputtest"
)

func TestSpecimens(t *testing.T) {
	// These are valid FASTA, but cannot serve as a DNA reference.
	causes := map[string]string{
		"basic_protein.fa":            "looks like protein",
		"duplicate_sequence_names.fa": `contig "sequence2", line 3: duplicate contig name`,
		"name_contains_spaces.fa":     `contig "prefix", line 3: duplicate contig name`,
		"faidx.fa":                    "line 1: empty contig name",
		"interleaved_casava.fa":       "duplicate contig name",
		"filter_casava.fa":            "duplicate contig name",
	}
	for _, s := range inputtest.Specimens(t) {
		got := ingest(inputtest.Open(t, s.Path), false)
		cause := causes[path.Base(s.Name)]
		if strings.Contains(s.Name, ".fastq") || strings.HasSuffix(s.Name, ".fq") {
			cause = "looks like FASTQ"
		}
		if cause != "" {
			if !strings.Contains(got.err, cause) {
				t.Errorf("%s: error %q, want %q", s.Name, got.err, cause)
			}
			continue
		}
		text, err := io.ReadAll(inputtest.Open(t, s.Path))
		if err != nil {
			t.Fatal(err)
		}
		want, _ := parsePlainly(string(text))
		got.expect(t, s.Name, want)
	}
}
