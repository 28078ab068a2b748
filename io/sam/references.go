package sam

import (
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/samtag"
)

// A Reference is an @SQ line. Names must differ.
type Reference struct {
	Name   string
	Length int
	MD5    [16]byte
}

// checkReferences returns the size of the @SQ lines, if all are valid.
func (e *Encoder) checkReferences() (size int, err error) {
	var line []byte
	unused := maps.Clone(e.givenReferences)
	for i, r := range e.references {
		given := e.givenReferences[r.Name]
		switch {
		case r.Name == "":
			return 0, fmt.Errorf("sam: reference %d has no name", i+1)
		case strings.ContainsFunc(r.Name, func(c rune) bool { return c <= ' ' }):
			return 0, fmt.Errorf("sam: reference name %q holds a blank or a control character", r.Name)
		case r.Length < 1 || r.Length > math.MaxInt32:
			return 0, fmt.Errorf("sam: length out of range: reference %q", r.Name)
		case given != "" && samtag.HeaderField(given, "LN") != strconv.Itoa(r.Length):
			return 0, fmt.Errorf("sam: the reference %q has %d bases, unlike in the header line %q", r.Name, r.Length, given)
		}
		delete(unused, r.Name)
		line = e.appendReference(r, line[:0])
		size += len(line)
	}
	if len(unused) > 0 {
		return 0, fmt.Errorf("sam: an @SQ line names %q, which the reference lacks", slices.Min(slices.Collect(maps.Keys(unused))))
	}
	return size, nil
}

// appendReference appends an @SQ line.
func (e *Encoder) appendReference(r Reference, dst []byte) []byte {
	given := e.givenReferences[r.Name]
	if given == "" {
		dst = r.appendFields(dst, !e.lacksMD5[r.Name])
	}
	dst = append(dst, given...)
	if e.isAlternate[r.Name] && samtag.HeaderField(given, "AH") == "" {
		dst = append(dst, "\tAH:*"...)
	}
	return append(dst, '\n')
}

func (r Reference) appendFields(dst []byte, withMD5 bool) []byte {
	dst = append(append(dst, "@SQ\tSN:"...), r.Name...)
	dst = decimal.Append(append(dst, "\tLN:"...), r.Length)
	if !withMD5 {
		return dst
	}
	return hex.AppendEncode(append(dst, "\tM5:"...), r.MD5[:])
}

// appendBinary appends an entry of the list that follows BAM's header text.
func (r Reference) appendBinary(dst []byte) []byte {
	dst = append(appendInt32(dst, len(r.Name)+1), r.Name...)
	return appendInt32(append(dst, 0), r.Length)
}
