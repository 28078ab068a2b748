//go:build !amd64

package scan

// Span returns the length of the longest prefix of p that lies in the class.
func (c *Class) Span(p []byte) int { return c.spanGo(p) }
