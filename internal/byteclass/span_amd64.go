package byteclass

import "golang.org/x/sys/cpu"

//lint:ignore U1000 The assembly reads it.
var hasAVX2 = cpu.X86.HasAVX2

// span uses AVX2 if it can, and otherwise jumps to spanGo. Choosing in assembly
// lets Span be inlined. It reads nothing outside p.
//
//go:noescape
func span(c *Class, p []byte) int
