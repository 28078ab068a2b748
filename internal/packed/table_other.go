//go:build !amd64

package packed

const hasVectorTable = false

func packByTable(*Table, *uint64, *byte, int) int { panic("packed: no vector code on this processor") }
