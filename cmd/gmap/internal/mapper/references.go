package mapper

import (
	"unsafe"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// asReferences returns the same list under SAM's type, since a copy of millions of
// contigs would break the memory bound. It is safe because the conversion of the
// pointer compiles only while the two types have identical fields.
func asReferences(contigs []index.Contig) []sam.Reference {
	return unsafe.Slice((*sam.Reference)(unsafe.SliceData(contigs)), len(contigs))
}
