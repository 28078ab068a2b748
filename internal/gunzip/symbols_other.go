//go:build !amd64

package gunzip

func (z *Reader) decode(in []byte) (stop entry) { return z.decodeGo(in) }
