package bgzf

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	hts "github.com/biogo/hts/bgzf"
)

func TestPiecesJoinIntoAFile(t *testing.T) {
	noise := make([]byte, 3*maxData)
	rand.NewChaCha8([32]byte{}).Read(noise)
	var file, want []byte
	for level := range MaxLevel + 1 {
		c := Compressor{Level: LevelOf(level)}
		for _, piece := range [][]byte{nil, []byte("a"), noise[:maxData], noise[:maxData+1], noise, bytes.Repeat([]byte("ACGT"), 50_000)} {
			file, want = c.Append(file, piece), append(want, piece...)
		}
	}
	file = append(file, EndMarker...)
	if ended, err := hts.HasEOF(bytes.NewReader(file)); !ended {
		t.Errorf("no end marker: %v", err)
	}
	r, err := hts.NewReader(bytes.NewReader(file), 1)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes of %d: %v", len(got), len(want), err)
	}
}
