package pac

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/needs"
	"github.com/gmap/gmap/internal/oracle"
)

// A fastaText is a sink that writes each contig on one line, in upper case.
type fastaText struct{ bytes.Buffer }

func (f *fastaText) StartContig(name string) error {
	_, err := fmt.Fprintf(&f.Buffer, "\n>%s\n", name)
	return err
}

func (f *fastaText) Write(letters []byte) (int, error) { return f.Buffer.Write(bytes.ToUpper(letters)) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// build returns the prefix of the real bwa's index.
func build(t *testing.T, fasta string) string {
	needs.Programs(t, "bwa")
	path := filepath.Join(t.TempDir(), "ref.fa")
	must(t, os.WriteFile(path, []byte(fasta), 0o666))
	must(t, exec.Command("bwa", "index", path).Run())
	return path
}

func read(prefix string) (string, error) {
	x, err := Open(prefix)
	if err != nil {
		return "", err
	}
	var text fastaText
	err = cmp.Or(x.Verify(), x.Copy(&text))
	return text.String(), err
}

func randomLetters(r oracle.Random, length int) (letters []byte) {
	for len(letters) < length {
		n := 1 + r.IntN([]int{3, 40, length}[r.IntN(3)])
		switch r.IntN(4) {
		case 0:
			letters = append(letters, bytes.Repeat(r.From("NNnR-", 1), n)...)
		case 1:
			letters = append(letters, r.From("ACGTacgtNRYKMSWBDHVnry", min(n, 50))...)
		default:
			letters = append(letters, r.Bases(n)...)
		}
	}
	return letters[:length]
}

func TestSequencesAreThoseOfTheFASTA(t *testing.T) {
	for seed := range 60 {
		r := oracle.NewRandom(seed)
		var fasta, want strings.Builder
		var comments []string
		for i := range 1 + r.IntN(4) {
			length := 1 + r.IntN([]int{4, 300}[r.IntN(2)])
			switch {
			case seed < 3:
				length = pieceBases + r.IntN(pieceBases)
			case seed%8 == 0:
				length = 64 // the transform then ends with a block
			}
			letters := randomLetters(r, length)
			comments = append(comments, []string{"", "a  comment"}[r.IntN(2)])
			fmt.Fprintf(&fasta, "%s>c%d %s\n%s\n", []string{"", ">empty\n"}[r.IntN(2)], i, comments[i], letters)
			fmt.Fprintf(&want, "\n>c%d\n%s", i, bytes.ToUpper(letters))
		}
		prefix := build(t, fasta.String())
		if got, err := read(prefix); err != nil || got != want.String() {
			t.Fatalf("seed %d: %v\n%.2000s\nwant %.2000s", seed, err, got, &want)
		}
		x, _ := Open(prefix)
		for i, c := range x.Contigs {
			if c.Comment != comments[i] {
				t.Errorf("seed %d: the comment is %q, not %q", seed, c.Comment, comments[i])
			}
		}
	}
}

func TestABlankKeepsItsPosition(t *testing.T) {
	if got, err := read(build(t, ">a\nAC GT\n")); got != "\n>a\nACNGT" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}

// expectChangesFound complements each base in turn, which leaves the counts of the bases on both strands as they were.
func expectChangesFound(t *testing.T, prefix string, bases int) {
	t.Helper()
	_, err := read(prefix)
	must(t, err)
	packed, err := os.ReadFile(prefix + ".pac")
	must(t, err)
	for i := range bases {
		changed := bytes.Clone(packed)
		changed[i/4] ^= 3 << (6 - i%4*2)
		must(t, os.WriteFile(prefix+".pac", changed, 0o666))
		if _, err := read(prefix); err == nil || !strings.Contains(err.Error(), "its bases are not those") {
			t.Errorf("base %d: %v", i, err)
		}
	}
	must(t, os.WriteFile(prefix+".pac", packed, 0o666))
}

func TestChangedBasesAreFound(t *testing.T) {
	bases := oracle.NewRandom(1).Bases(90)
	prefix := build(t, ">a\n"+string(bases)+"\n")
	expectChangesFound(t, prefix, len(bases))

	// bwa-mem2 writes the same three files. Of its transform, only the size is looked at.
	codes := slices.Concat(bases, oracle.ReverseComplement(bases))
	for i, base := range codes {
		codes[i] = byte(strings.IndexByte("ACGT", base))
	}
	must(t, errors.Join(os.Remove(prefix+".sa"), os.WriteFile(prefix+".bwt", []byte(StandIn), 0o666),
		os.WriteFile(prefix+".0123", codes, 0o666), os.WriteFile(prefix+".bwt.2bit.64", make([]byte, 48+3*64+23*5+8), 0o666)))
	expectChangesFound(t, prefix, len(bases))
}

// FuzzFiles requires that what is accepted gives each contig its length, in letters that a builder takes.
func FuzzFiles(f *testing.F) {
	f.Add("9 2 11\n0 a one\n0 5 2\n0 b (null)\n5 4 1\n", "9 2 3\n0 2 N\n4 1 r\n5 1  \n", []byte("abc\x01"), []byte(nil))
	f.Add("4 1 11\n0 a\n0 4 0\n", "4 1 0\n", []byte("a\x00\x00"), bytes.Repeat([]byte{0xf0}, 108))
	prefix := filepath.Join(f.TempDir(), "x")
	f.Fuzz(func(t *testing.T, ann, amb string, packed, bwt []byte) {
		if len(bwt) == 0 {
			bwt = []byte(StandIn)
		}
		for ending, data := range map[string][]byte{".ann": []byte(ann), ".amb": []byte(amb), ".pac": packed, ".bwt": bwt} {
			must(t, os.WriteFile(prefix+ending, data, 0o666))
		}
		x, err := Open(prefix)
		if err == nil {
			err = x.Verify()
		}
		if err != nil {
			if strings.Contains(err.Error(), "\n") {
				t.Errorf("more than a line: %q", err)
			}
			return
		}
		var text fastaText
		must(t, x.Copy(&text))
		lines := strings.Split(text.String(), "\n")[1:]
		for i, c := range x.Contigs {
			if letters := lines[2*i+1]; int64(len(letters)) != c.end-c.start || strings.Trim(letters, "ABCDEFGHIJKLMNOPQRSTUVWXYZ.*-") != "" {
				t.Errorf("contig %d from %d to %d is %q", i, c.start, c.end, letters)
			}
		}
	})
}
