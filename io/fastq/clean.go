package fastq

import (
	"bytes"

	"github.com/gmap/gmap/internal/input"
)

// parseClean is the fast path. If the window starts with a whole, valid record
// that is not wrapped and has no stray blanks, it consumes that and points r at
// it. Otherwise it consumes nothing, and the general parser decides.
func (s *source) parseClean(r *Record) bool {
	p := s.text.Window()
	if len(p) == 0 || p[0] != s.mark || s.mark == 0 || s.generalOnly {
		return false
	}

	nameEnd := 1 + nameBytes.Span(p[1:])
	if nameEnd == 1 || nameEnd > 1+maxName {
		return false
	}
	comment, headerEnd := nameEnd, nameEnd
	if isBlank(p, nameEnd) {
		for isBlank(p, comment) {
			comment++
		}
		headerEnd = comment + input.LineText.Span(p[comment:])
		if isBlank(p, headerEnd-1) {
			return false
		}
	}
	seq := nextLine(p, headerEnd)
	seqEnd := seq + input.Letters.Span(p[seq:])
	end := nextLine(p, seqEnd)
	if end == len(p) || seqEnd-seq > s.maxBases {
		return false
	}

	if s.mark == '>' {
		// Only the next header shows that the sequence is complete.
		if p[end] != '>' {
			return false
		}
		r.Qual, r.repeated = nil, false
		s.text.Keep(end, 2)
	} else {
		if p[end] != '+' {
			return false
		}
		plusEnd := end + 1
		repeated := plusEnd < len(p) && p[plusEnd] > ' ' && bytes.HasPrefix(p[plusEnd:], p[1:headerEnd])
		if repeated {
			plusEnd += headerEnd - 1
		} else if s.oddPlusSeen && !isBlank(p, plusEnd) && !bytes.HasPrefix(p[plusEnd:], p[1:nameEnd]) {
			plusEnd += input.LineText.Span(p[plusEnd:])
		}
		qual := nextLine(p, plusEnd)
		qualEnd := qual + seqEnd - seq
		end = nextLine(p, qualEnd)
		if end == len(p) || input.Graphic.Span(p[qual:]) != seqEnd-seq {
			return false
		}
		r.Qual, r.repeated = p[qual:qualEnd:qualEnd], repeated
		s.text.Keep(end, 4)
	}
	r.Name = p[1:nameEnd:nameEnd]
	r.gap = p[nameEnd:comment:comment]
	r.Comment = p[comment:headerEnd:headerEnd]
	r.Seq = p[seq:seqEnd:seqEnd]
	r.Mate = 0
	r.FailedQC = false
	r.flagged = 0
	r.ending = 0
	return true
}

func isBlank(p []byte, i int) bool { return i < len(p) && (p[i] == ' ' || p[i] == '\t') }

// nextLine returns where the next line starts if one ends at p[i], and
// otherwise len(p), from which every later step fails too.
func nextLine(p []byte, i int) int {
	switch {
	case i+1 >= len(p):
	case p[i] == '\n':
		return i + 1
	case p[i] == '\r' && p[i+1] == '\n':
		return i + 2
	case p[i] == '\r':
		return i + 1
	}
	return len(p)
}
