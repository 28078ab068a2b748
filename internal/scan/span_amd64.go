package scan

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// Span returns the length of the longest prefix of p that lies in the class.
func (c *Class) Span(p []byte) int {
	if len(p) < 32 || !hasAVX2 {
		return c.spanGo(p)
	}
	return spanAVX2(c, &p[0], len(p))
}

// spanAVX2 needs n >= 32, and reads only the n bytes at p.
//
//go:noescape
func spanAVX2(c *Class, p *byte, n int) int
