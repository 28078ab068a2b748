//go:build !amd64 && !arm64

package prefetch

import "unsafe"

// A prefetch changes no result, so its Go twin does nothing.

func one(unsafe.Pointer) {}

func all([]uintptr) {}
