package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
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
		"(echo '>a'; yes " + strings.Repeat("ACGT", 500) + ")",
		"(echo '>a'; yes ANCRGYT)",
		`awk 'BEGIN { for (;;) print ">" ++n "\nACGT" }'`,
	} {
		if _, stderr, status := w.try(source + " | gmap index --memory 32M - -o out.gmi"); status != 1 || !strings.Contains(stderr, "32M is too low even to read") {
			t.Errorf("%s: exit status %d: %s", source, status, stderr)
		}
	}
}

// The cap that the plan names must get past the budget.
func TestBudgetAsksLessThanThePlan(t *testing.T) {
	for _, shape := range []struct {
		contigs int
		letters string
	}{
		{50_000, "A"}, {1, strings.Repeat("ANCRYG", 50_000)}, {1, strings.Repeat("acgu", 1<<20)}, {1, "A" + strings.Repeat("Nn", 1<<20)},
	} {
		for _, opts := range []index.BuildOptions{{}, {Kind: index.KindCompressed}, {Alphabet: index.Protein}} {
			opts.Memory, opts.Threads = 1, 1
			builder, err := index.NewBuilder(opts)
			if err != nil {
				t.Fatal(err)
			}
			b := newBudget(opts)
			for i := range shape.contigs {
				name, letters := fmt.Sprint("contig", i), []byte(shape.letters)
				b.addContig(name)
				b.addLetters(letters)
				err := builder.StartContig(name)
				if _, writeErr := builder.Write(letters); errors.Join(err, writeErr) != nil {
					t.Fatal(err, writeErr)
				}
			}
			_, err = builder.WriteTo(io.Discard)
			var planned int64
			fmt.Sscanf(regexp.MustCompile(`\d+M$`).FindString(fmt.Sprint(err)), "%dM", &planned)
			if b.held() > planned<<20 {
				t.Errorf("%d contigs of %.8s, %v: the budget asks for %d bytes, but: %v", shape.contigs, shape.letters, opts.Kind, b.held(), err)
			}
		}
	}
}
