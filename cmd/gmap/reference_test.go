package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestCorruptGzipReferenceIsCalledCorrupt(t *testing.T) {
	w := newWorkspace(t)
	var file bytes.Buffer
	z, _ := gzip.NewWriterLevel(&file, gzip.NoCompression)
	fmt.Fprintf(z, ">a\n%s\n", strings.Repeat("ACGT", 1<<18))
	w.check(z.Close())
	file.Bytes()[100] = '7' // a bad base, long before the checksum that explains it
	w.check(os.WriteFile(w.path("bad.fa.gz"), file.Bytes(), 0o666))
	if _, stderr, status := w.try("gmap index bad.fa.gz"); status != 1 || !strings.Contains(stderr, "corrupt") {
		t.Errorf("exit status %d: %s", status, stderr)
	}
}

func TestEndlessReferenceStopsAtTheMemoryCap(t *testing.T) {
	w := newWorkspace(t)
	for _, source := range []string{
		"(echo '>a'; yes ANCRGYT)",
		`awk 'BEGIN { for (;;) print ">" ++n "\nACGT" }'`,
	} {
		if _, stderr, status := w.try(source + " | gmap index --memory 32M - -o out.gmi"); status != 1 || !strings.Contains(stderr, "32M is too low") {
			t.Errorf("%s: exit status %d: %s", source, status, stderr)
		}
	}
}
