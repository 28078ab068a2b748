package prefetch

import "unsafe"

// Line starts loading the cache line that holds *p.
func Line[T any](p *T) { one(unsafe.Pointer(p)) }

// Bytes starts loading all the cache lines of a stretch.
func Bytes(stretch []byte) {
	const lineBytes = 64
	for at := 0; at < len(stretch); at += lineBytes {
		Line(&stretch[at])
	}
}

// A List collects addresses to prefetch in one burst.
//
// In a large index most prefetches also miss the address-translation cache, and
// then hold up the instructions behind them. Only those close together overlap,
// so a burst is up to three times as fast as the same prefetches spread among other work.
type List struct{ addresses []uintptr }

// Add notes an address. It is never dereferenced, so it need not stay valid.
func (l *List) Add(p *uint64) { l.addresses = append(l.addresses, uintptr(unsafe.Pointer(p))) }

// AddTwo notes both ends of something that may cross into a second line.
func (l *List) AddTwo(first, last *uint64) {
	l.addresses = append(l.addresses, uintptr(unsafe.Pointer(first)), uintptr(unsafe.Pointer(last)))
}

// Flush starts loading the noted addresses, and empties the list.
func (l *List) Flush() {
	all(l.addresses)
	l.addresses = l.addresses[:0]
}

// Shared is a List for a slice with one for each thread: it has cache lines of its own.
type Shared struct {
	List
	_ [104]byte
}
