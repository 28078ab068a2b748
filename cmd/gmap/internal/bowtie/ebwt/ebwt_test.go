package ebwt

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/needs"
	"github.com/gmap/gmap/internal/oracle"
)

// The indexes in testdata are what bowtie-build 1.3.1 makes of tiny.fa with -t 3, and with --large-index too.
const tiny = ">one with\ta title \nNNACGTTGCATGNNNCCGATAGCTAGGNN\n>two\nGGGATTTACCCAGATAGACCA\n"

var errTooLong = fmt.Errorf("the test takes no more letters")

type fastaSink struct{ bytes.Buffer }

func (s *fastaSink) StartContig(title string) error {
	_, err := fmt.Fprintf(s, "\n>%s\n", title)
	return err
}

func (s *fastaSink) Write(p []byte) (int, error) {
	if s.Len() > 1<<20 {
		return 0, errTooLong
	}
	return s.Buffer.Write(p)
}

func readAll(prefix, ending string) (fasta string, err error) {
	x, err := Open(prefix, ending)
	if err != nil {
		return "", err
	}
	if err := x.Verify(); err != nil {
		return "", err
	}
	var sink fastaSink
	err = x.Copy(&sink)
	return strings.TrimPrefix(sink.String(), "\n") + "\n", err
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func tinyPart(t testing.TB, part, ending string) []byte {
	data, err := os.ReadFile("testdata/tiny" + part + ending)
	check(t, err)
	return data
}

func copyOfTiny(t *testing.T) (prefix string) {
	folder := t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS("testdata")))
	return filepath.Join(folder, "tiny")
}

func TestDrawnReferencesComeBack(t *testing.T) {
	needs.Programs(t, "bowtie-build-s", "bowtie-build-l")
	for seed := range 24 {
		r := oracle.NewRandom(seed)
		var fasta, want strings.Builder
		for contig := range 1 + r.IntN(5) {
			var letters []byte
			for range 1 + r.IntN(3) {
				letters = slices.Concat(letters, r.From("N", r.IntN(3)), r.Bases(2+r.IntN(200)), r.From("N", r.IntN(2)))
			}
			if seed == 0 { // longer than a block
				letters = slices.Concat(letters, r.From("N", blockBytes+1), r.Bases(4*blockBytes))
			}
			record := fmt.Sprintf(">c%d of %d\n%s\n", contig, seed, letters)
			want.WriteString(record)
			fasta.WriteString(strings.Repeat(">gap\nNNN\n", r.IntN(3)) + record + strings.Repeat(">gap\nN\n", r.IntN(2)))
		}
		prefix := filepath.Join(t.TempDir(), "x")
		check(t, os.WriteFile(prefix, []byte(fasta.String()), 0o666))
		program, ending := "bowtie-build-s", Small
		if seed%2 == 1 {
			program, ending = "bowtie-build-l", Large
		}
		order := []string{"--little", "--little", "--big"}[seed%3]
		build := exec.Command(program, "-q", order, "-t", fmt.Sprint(1+r.IntN(7)), "-o", fmt.Sprint(r.IntN(7)), prefix, prefix)
		check(t, build.Run())
		if got, err := readAll(prefix, ending); err != nil || got != want.String() {
			t.Fatalf("%s: %v; got\n%.500s\nwant\n%.500s", build, err, got, &want)
		}
	}
}

// Each change is refused in one line, or lies in what is not read.
func TestNoDamageGivesAnotherReference(t *testing.T) {
	prefix := copyOfTiny(t)
	for _, ending := range []string{Small, Large} {
		for _, part := range Parts {
			whole := tinyPart(t, part, ending)
			try := func(data []byte, mustFail bool) {
				check(t, os.WriteFile(prefix+part+ending, data, 0o666))
				got, err := readAll(prefix, ending)
				if err == nil && (mustFail || got != tiny) || err != nil && (!strings.HasPrefix(err.Error(), prefix) || strings.Contains(err.Error(), "\n")) {
					t.Fatalf("%s%s as %x gives %q, %v", part, ending, data, got, err)
				}
			}
			for i := range whole {
				if part == ".rev.1" && i%16 != 0 {
					continue
				}
				try(whole[:i], true)
				changed := bytes.Clone(whole)
				changed[i] ^= []byte{1, 0xff, 0x80}[i%3]
				try(changed, false)
			}
			try(whole, false)
		}
		if got, err := readAll(prefix, ending); got != tiny || err != nil {
			t.Errorf("the whole index gives %q, %v", got, err)
		}
	}
}

func TestBasesThatChangedPlacesAreFound(t *testing.T) {
	prefix := copyOfTiny(t)
	fingerprint := func(ending string) string {
		x, err := Open(prefix, ending)
		check(t, err)
		digest, err := x.Fingerprint()
		check(t, err)
		return string(digest)
	}
	if fingerprint(Small) != fingerprint(Large) {
		t.Error("the same contigs have two fingerprints")
	}
	text := tinyPart(t, ".4", Small)
	text[2], text[6] = text[6], text[2]
	check(t, os.WriteFile(prefix+".4"+Small, text, 0o666))
	if _, err := readAll(prefix, Small); err == nil || fingerprint(Small) == fingerprint(Large) {
		t.Errorf("the change goes unseen: %v", err)
	}
}

func TestClaimedSizesAllocateNothing(t *testing.T) {
	prefix := copyOfTiny(t)
	whole := tinyPart(t, ".1", Small)
	for at := 4; at < 80; at += 4 {
		data := bytes.Clone(whole)
		copy(data[at:], "\xff\xff\xff\x7f")
		check(t, os.WriteFile(prefix+".1"+Small, data, 0o666))
		check(t, os.Truncate(prefix+".1"+Small, 1<<30)) // a download that reserved its room
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readAll(prefix, Small)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1<<20 {
			t.Errorf("a huge number at %d: %d bytes allocated, %v", at, used, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, ending := range []string{Small, Large} {
		f.Add(tinyPart(f, ".1", ending), tinyPart(f, ".3", ending), tinyPart(f, ".4", ending), ending == Large)
	}
	prefix := filepath.Join(f.TempDir(), "x")
	f.Fuzz(func(t *testing.T, first, third, fourth []byte, large bool) {
		ending := Small
		if large {
			ending = Large
		}
		for part, data := range map[string][]byte{".1": first, ".3": third, ".4": fourth} {
			check(t, os.WriteFile(prefix+part+ending, data, 0o666))
		}
		x, err := Open(prefix, ending)
		if err != nil {
			return
		}
		x.Verify() // it must end, and Copy must hold whatever it finds
		var want int64
		for _, c := range x.Contigs {
			want += int64(len("\n>\n")+len(c.Title)) + c.Length
		}
		var sink fastaSink
		if err := x.Copy(&sink); err != errTooLong && (err != nil || int64(sink.Len()) != want) {
			t.Errorf("%d bytes, want %d: %v", sink.Len(), want, err)
		}
	})
}
