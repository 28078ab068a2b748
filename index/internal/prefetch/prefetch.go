//go:build amd64 || arm64

package prefetch

import "unsafe"

//go:noescape
func one(p unsafe.Pointer)

//go:noescape
func all(addresses []uintptr)
