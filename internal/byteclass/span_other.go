//go:build !amd64

package byteclass

func span(c *Class, p []byte) int { return spanGo(c, p) }
