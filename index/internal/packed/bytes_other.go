//go:build !amd64

package packed

const hasVectorBytes = false

func packByTable(*Table, *uint64, *byte, int) int { panic("packed: no vector code on this processor") }

func equalWordsVector(*uint64, *uint64, int, uint) int {
	panic("packed: no vector code on this processor")
}
