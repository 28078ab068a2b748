package samtag

import "github.com/gmap/gmap/internal/decimal"

// CIGAR operations as BAM numbers them, in the lowest four bits under their length.
const (
	OpMatch = iota
	OpInsertion
	OpDeletion
	OpSkip
	OpSoftClip
	OpHardClip
	OpPadding
	OpEqual
	OpMismatch
)

// AppendCIGAR appends BAM's operations as text. If hard is set, soft clips become hard ones.
func AppendCIGAR(dst []byte, cigar []uint32, hard bool) []byte {
	letters := "MIDNSHP=X???????"
	if hard {
		letters = "MIDNHHP=X???????"
	}
	for _, op := range cigar {
		dst = append(decimal.Append(dst, int(op>>4)), letters[op&0xf])
	}
	return dst
}
