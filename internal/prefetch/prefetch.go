//go:build amd64 || arm64

package prefetch

// Word starts loading the cache line that holds *p.
//
//go:noescape
func Word(p *uint64)

// Half starts loading the cache line that holds *p.
//
//go:noescape
func Half(p *uint32)

//go:noescape
func all(addresses []uintptr)
