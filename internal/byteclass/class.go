// Package byteclass measures runs of bytes that belong to a class, 32 at a
// time where the processor allows. One pass thus finds the end of a field and
// validates it.
package byteclass

import "strings"

// A Class is a set of ASCII bytes.
type Class struct {
	// Bit h of columns[l] says whether byte h<<4|l belongs: the form that a
	// vector shuffle can look up. The assembly relies on the order of the fields.
	columns [16]byte
	member  [256]byte
}

// New returns the class of the ASCII bytes that belongs accepts.
func New(belongs func(b byte) bool) *Class {
	c := new(Class)
	for b := range byte(128) {
		if belongs(b) {
			c.columns[b&15] |= 1 << (b >> 4)
			c.member[b] = 1
		}
	}
	return c
}

// Of returns the class of the bytes in members.
func Of(members string) *Class {
	return New(func(b byte) bool { return strings.IndexByte(members, b) >= 0 })
}

// Has reports whether b belongs to the class.
func (c *Class) Has(b byte) bool { return c.member[b] != 0 }

// Span returns the length of the longest prefix of p that lies in the class.
func (c *Class) Span(p []byte) int { return span(c, p) }

// ReplaceOthers overwrites each byte of p that does not belong to the class.
func (c *Class) ReplaceOthers(p []byte, by byte) {
	for i, b := range p {
		if !c.Has(b) {
			p[i] = by
		}
	}
}

// spanGo is Span without vector instructions.
func spanGo(c *Class, p []byte) int {
	m := &c.member
	rest := p
	for len(rest) >= 8 && m[rest[0]]&m[rest[1]]&m[rest[2]]&m[rest[3]]&m[rest[4]]&m[rest[5]]&m[rest[6]]&m[rest[7]] != 0 {
		rest = rest[8:]
	}
	for len(rest) > 0 && m[rest[0]] != 0 {
		rest = rest[1:]
	}
	return len(p) - len(rest)
}
