package pipeline

import (
	"bytes"
	"testing"
)

func TestOnlyLargeOutputGetsAFullBuffer(t *testing.T) {
	o := newOutput(&pipeline{}, defaultSpillSize)
	o.start(&chunk{data: make([][]byte, 1)})
	piece := bytes.Repeat([]byte("ACGT"), smallOutput/8)
	o.Write(piece)
	if cap(o.Buf) > smallOutput {
		t.Errorf("%d bytes got room for %d", len(o.Buf), cap(o.Buf))
	}
	o.Write(piece)
	if cap(o.Buf) < defaultSpillSize || !bytes.Equal(o.Buf, bytes.Repeat(piece, 2)) {
		t.Errorf("%d bytes got room for %d, or changed", len(o.Buf), cap(o.Buf))
	}
}
