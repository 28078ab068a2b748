package container

import (
	"bytes"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func sample(t *testing.T, words int) (content []byte, bulk []uint64) {
	t.Helper()
	for i := range words {
		bulk = append(bulk, uint64(i)*0x9e3779b97f4a7c15)
	}
	var file bytes.Buffer
	w := NewWriter(&file)
	w.Ints("numbers", 7, 9)
	w.Words("bulk", bulk[:words/3])
	w.More(bulk[words/3:])
	w.Bytes("empty", nil)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes(), bulk
}

func TestTheBytesOfATinyFile(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file)
	w.Ints("n", 5)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	want := "89474d490d0a1a0a" + "01000000" + strings.Repeat("00", 52) + // header
		"0500000000000000" + // the section
		"6e" + strings.Repeat("00", 31) + "4000000000000000" + "0800000000000000" + // its name, offset and size
		"138f824c" + // checksum of the one block
		"4800000000000000" + "01000000" + "801107ba" + "89474d490d0a1a0a" // footer
	if got := hex.EncodeToString(file.Bytes()); got != want {
		t.Errorf("got\n%s, want\n%s", got, want)
	}
}

func TestSectionsComeBackFromAFileOrAPipe(t *testing.T) {
	content, bulk := sample(t, 700_000)
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	pipe := path + ".fifo"
	if err := unix.Mkfifo(pipe, 0o666); err != nil {
		t.Fatal(err)
	}
	go os.WriteFile(pipe, content, 0o666)
	for _, path := range []string{path, pipe} {
		f, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		var seven int
		f.Ints("numbers", &seven)
		if seven != 7 || !slices.Equal(f.Words("bulk"), bulk) || len(f.Bytes("empty")) != 0 || f.Err() != nil {
			t.Errorf("%s: wrong content: %v", path, f.Err())
		}
		if f.Words("absent"); f.Err() == nil {
			t.Error("no error for a missing section")
		}
		if err := errors.Join(f.Preload(), f.Close()); err != nil {
			t.Error(err)
		}
	}
}

func verify(content []byte) error {
	f, err := FromBytes("f", content)
	if err != nil {
		return err
	}
	return f.Verify()
}

func TestEveryFlipAndCutIsCaught(t *testing.T) {
	content, _ := sample(t, 30)
	for at := range content {
		for bit := range 8 {
			flipped := slices.Clone(content)
			flipped[at] ^= 1 << bit
			if err := verify(flipped); err == nil || errors.Is(err, ErrNotIndex) {
				t.Fatalf("bit %d of byte %d: %v", bit, at, err)
			}
		}
		if err := verify(slices.Clone(content[:at])); err == nil || at > 0 && !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("cut at %d: %v", at, err)
		}
	}
}

func TestBlocksAreCheckedOnFirstUse(t *testing.T) {
	content, bulk := sample(t, 30_000)
	content[2*blockSize+5] ^= 1
	f, err := FromBytes("f", content)
	if err != nil {
		t.Fatal(err)
	}
	words := f.Unchecked("bulk", len(bulk))
	check := func(from, to int) (err error) {
		defer f.Protect(&err)()
		f.Check(words[from:to])
		return nil
	}
	if err := check(0, 10_000); err != nil {
		t.Errorf("sound blocks: %v", err)
	}
	if err := check(10_000, 17_000); err == nil || !strings.Contains(err.Error(), `bytes 131072 to 196607, in section "bulk",`) {
		t.Errorf("damaged block: %v", err)
	}
}

func TestANewerVersionSaysToUpgrade(t *testing.T) {
	content, _ := sample(t, 3)
	content[len(magic)] = Version + 1
	if err := verify(content); err == nil || !strings.Contains(err.Error(), "upgrade gmap") {
		t.Error(err)
	}
}

// openSaved maps content from a file of its own.
func openSaved(t *testing.T, content []byte) (*File, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f, path
}

func TestAFileCutWhileOpenIsAnError(t *testing.T) {
	content, _ := sample(t, 700_000)
	f, path := openSaved(t, content)
	if err := os.Truncate(path, 100); err != nil {
		t.Fatal(err)
	}
	if err := f.Verify(); !isChange(err) {
		t.Error(err)
	}
}
