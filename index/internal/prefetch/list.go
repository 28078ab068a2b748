package prefetch

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Line starts loading the cache line that holds *p.
func Line[T any](p *T) { one(unsafe.Pointer(p)) }

const lineBytes = 64

// Ahead is how many items ahead a loop prefetches again what a burst before it has asked for.
// A Zen 3 seems to drop prefetches while its queue is full, and would then wait for each of those lines.
const Ahead = 16

// Repeating says whether loops in Go do so. On a Zen 5, which needs none of it, their calls cost 3%.
var Repeating = cpu.X86.HasAVX2 && !cpu.X86.HasAVX512BW

// Bytes starts loading all the cache lines of a stretch.
func Bytes(stretch []byte) {
	for at := 0; at < len(stretch); at += lineBytes {
		Line(&stretch[at])
	}
}

// A List collects addresses to prefetch in one burst.
//
// In a large index most prefetches also miss the address-translation cache, and
// then hold up the instructions behind them. Only those close together overlap,
// so a burst is up to three times as fast as the same prefetches spread among other work.
type List struct{ addresses, seconds, flushed []uintptr }

// Add notes an address. It is never dereferenced, so it need not stay valid.
func (l *List) Add(p *uint64) { l.addresses = append(l.addresses, uintptr(unsafe.Pointer(p))) }

// AddTwo notes both ends of something that may cross into a second line. Asking twice for a
// line that is on its way takes half as long as asking for another, so last is dropped if it can be.
func (l *List) AddTwo(first, last *uint64) {
	a, b := uintptr(unsafe.Pointer(first)), uintptr(unsafe.Pointer(last))
	l.addresses = append(l.addresses, a)
	kept := len(l.seconds)
	l.seconds = append(l.seconds, b)
	if a^b >= lineBytes {
		kept++
	}
	l.seconds = l.seconds[:kept]
}

// Flush starts loading the noted addresses, and empties the list.
func (l *List) Flush() {
	if len(l.addresses) == 0 {
		return
	}
	all(l.addresses)
	all(l.seconds)
	l.seconds = l.seconds[:0]
	if Repeating {
		l.addresses, l.flushed = l.flushed, l.addresses
	}
	l.addresses = l.addresses[:0]
}

// Again is for the loop over the items of the last burst, each noted by Add or AddTwo.
// It prefetches those Ahead of item i, eight at a time to spare calls.
func (l *List) Again(i int) {
	if i%8 == 0 && i+Ahead < len(l.flushed) {
		all(l.flushed[i+Ahead : min(len(l.flushed), i+Ahead+8)])
	}
}

// Shared is a List for a slice with one for each thread: it has cache lines of its own.
type Shared struct {
	List
	_ [56]byte
}
