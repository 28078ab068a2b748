package gunzip

import "golang.org/x/sys/cpu"

var useAssembly = cpu.X86.HasBMI2

func (z *Reader) decode(in []byte) (stop entry) {
	if !useAssembly || len(in) < 2*lookahead {
		return z.decodeGo(in)
	}
	stop, bits := decodeBMI(z, in)
	z.advance(bits)
	return stop
}

// decodeBMI is decodeGo, but returns how many bits of in are used up. It starts with two loads.
//
//go:noescape
func decodeBMI(z *Reader, in []byte) (stop entry, bits uint)
