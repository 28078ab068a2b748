//go:build !amd64

package scan

func span(c *Class, p []byte) int { return spanGo(c, p) }
