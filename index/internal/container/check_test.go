package container

import (
	"math/rand/v2"
	"testing"
)

// A wrong sum would only send its block to the slower check, and so fail no other test.
func TestSumFourAgreesWithItsTwin(t *testing.T) {
	blocks := new([4 * blockSize]byte)
	_, _ = rand.NewChaCha8([32]byte{}).Read(blocks[:])
	var got, want [4]uint32
	sumFour(blocks, &got)
	sumFourGo(blocks, &want)
	if got != want {
		t.Errorf("the sums are %x, want %x", got, want)
	}
}
