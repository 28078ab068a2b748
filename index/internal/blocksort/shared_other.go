//go:build !amd64

package blocksort

func sharedBits(text []byte, endP, endQ, limit int) int { return sharedBitsGo(text, endP, endQ, limit) }
