package input

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func TestZerosAfterTheLastStream(t *testing.T) {
	text := sample(100)
	for format, fewest := range map[string]int{"gzip": 1, "bgzip": 1, "bzip2": 2, "zstd": 4, "xz": 4} {
		stored := compress(t, format, text)
		for _, n := range []int{fewest, 20, 512, 300_000} {
			l := newLoader(t)
			padded := slices.Concat(stored, make([]byte, n))
			if got, err := l.load(padded, 2); err != nil || !bytes.Equal(got, text) || l.warnings != nil {
				t.Errorf("%s and %d zeros: %d bytes, error %v, warnings %q", format, n, len(got), err, l.warnings)
			}
			// xz allows zeros between streams too.
			if _, err := l.load(slices.Concat(padded, stored), 2); err == nil && format != "xz" {
				t.Errorf("%s: a hole of %d zeros passes", format, n)
			}
		}
	}
}

func TestMissingEndMarkerNamesBcl2fastq(t *testing.T) {
	stored := compress(t, "bgzip", sample(100))
	l := newLoader(t)
	_, err := l.load(slices.Concat(stored[:bgzfBlockLength(stored)], make([]byte, 512)), 1)
	if err != nil || len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "bcl2fastq") {
		t.Errorf("error %v, warnings %q", err, l.warnings)
	}
}
