package output

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAFileHoldsItsWritesAndNoSpareSpace(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, lengths := range [][]int{{}, {1}, {reserveSize + 1}, {reserveSize, 7, reserveSize, 1}} {
		path := filepath.Join(t.TempDir(), "out")
		var set Set
		file, err := set.Create(path)
		if err != nil {
			t.Fatal(err)
		}
		var want []byte
		for _, length := range lengths {
			data := make([]byte, length)
			random.Read(data)
			if n, err := file.Write(data); n != length || err != nil {
				t.Fatalf("%v: wrote %d: %v", lengths, n, err)
			}
			want = append(want, data...)
		}
		if err := set.Commit(); err != nil {
			t.Fatal(err)
		}
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%v: the file has %d bytes, not the %d written: %v", lengths, len(got), len(want), err)
		}
		var stat syscall.Stat_t
		if err := syscall.Stat(path, &stat); err != nil || stat.Blocks*512 > int64(len(want))+reserveSize/4 {
			t.Errorf("%v: the file takes %d blocks: %v", lengths, stat.Blocks, err)
		}
	}
}
