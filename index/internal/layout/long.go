package layout

import "github.com/gmap/gmap/index/internal/packed"

// CommonLong is Common for a text of one strand, and quicker over hundreds of symbols.
func (t *Text) CommonLong(pattern packed.Array, at, p, limit int) int {
	limit = min(limit, t.Room(p))
	t.file.Check(t.Symbols.Span(p, p+limit))
	return packed.CommonLong(pattern, at, t.Symbols, p, limit)
}

// CheckSymbols checks all the symbols against their checksums, for a caller that reads them itself.
func (t *Text) CheckSymbols() { t.file.Check(t.Symbols.Words) }
