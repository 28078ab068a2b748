package sam

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"

	"github.com/gmap/gmap/internal/decimal"
)

// A Reference is an @SQ line. Names must differ.
type Reference struct {
	Name   string
	Length int
	MD5    [16]byte
}

// checkReferences returns the size of the @SQ lines, if all are valid.
func checkReferences(references []Reference) (size int, err error) {
	var line []byte
	for i, r := range references {
		switch {
		case r.Name == "":
			return 0, fmt.Errorf("sam: reference %d has no name", i+1)
		case strings.ContainsFunc(r.Name, func(c rune) bool { return c <= ' ' }):
			return 0, fmt.Errorf("sam: reference name %q holds a blank or a control character", r.Name)
		case r.Length < 1 || r.Length > math.MaxInt32:
			return 0, fmt.Errorf("sam: length out of range: reference %q", r.Name)
		}
		line = r.appendLine(line[:0])
		size += len(line)
	}
	return size, nil
}

func (r Reference) appendLine(dst []byte) []byte {
	dst = append(append(dst, "@SQ\tSN:"...), r.Name...)
	dst = decimal.Append(append(dst, "\tLN:"...), r.Length)
	dst = hex.AppendEncode(append(dst, "\tM5:"...), r.MD5[:])
	return append(dst, '\n')
}

// appendBinary appends an entry of the list that follows BAM's header text.
func (r Reference) appendBinary(dst []byte) []byte {
	dst = append(appendInt32(dst, len(r.Name)+1), r.Name...)
	return appendInt32(append(dst, 0), r.Length)
}
