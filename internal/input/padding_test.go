package input

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func TestZerosAfterGzip(t *testing.T) {
	text := sample(100)
	for _, format := range []string{"gzip", "bgzip"} {
		stored := compress(t, format, text)
		for _, n := range []int{1, 17, 512, 300_000} {
			l := newLoader(t)
			padded := slices.Concat(stored, make([]byte, n))
			if got, err := l.load(padded, 2); err != nil || !bytes.Equal(got, text) || l.warnings != nil {
				t.Errorf("%s and %d zeros: %d bytes, error %v, warnings %q", format, n, len(got), err, l.warnings)
			}
			if _, err := l.load(slices.Concat(padded, stored), 2); err == nil {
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
