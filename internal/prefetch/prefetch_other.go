//go:build !amd64 && !arm64

package prefetch

// Word does nothing: a prefetch changes no result.
func Word(*uint64) {}

// Half does nothing: a prefetch changes no result.
func Half(*uint32) {}

func all([]uintptr) {}
