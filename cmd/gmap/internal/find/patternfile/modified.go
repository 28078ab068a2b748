package patternfile

import (
	"bytes"
	"fmt"
	"regexp"
	"sync"

	"github.com/gmap/gmap/internal/input"
)

// modifications matches what suppliers and search engines write among the letters: /5Phos/, [BHQ1], (ox), * and +.
var modifications = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`/[^/]*/|\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|[*+]`) })

// modifiedRival returns a warning if another column would have competed with that of the sequences, but for its modifications.
// It is asked before any column of names is guessed, since the guess could be that very column.
func (r *reading) modifiedRival(data []row) string {
	cells, modified := make([]int, r.columns), make([]int, r.columns)
	examples := make([][]byte, r.columns)
	for _, next := range data {
		if len(next.wrapped) > 0 {
			continue // it has a remark, or rows that swallowsRows reports
		}
		pattern := r.sequenceIn(next.cell(r.sequences))
		for column, cell := range next.cells {
			if column == r.sequences || column == r.names || isMissing(cell) {
				continue
			}
			cells[column]++
			if r.hidesSequence(cell, pattern) {
				modified[column]++
				examples[column] = cell
			}
		}
	}
	for column, n := range modified {
		if n > 0 && 2*n >= cells[column] {
			return fmt.Sprintf("column %s is searched, and not column %s, which holds %s with modifications or other text, as in %s; remove those, or choose with --column",
				r.outline.describe(r.sequences), r.outline.describe(column), r.wanted(), input.Quote(examples[column]))
		}
	}
	return ""
}

// hidesSequence reports whether a cell holds a sequence other than its row's pattern, which names such as TP53_GATTACAGGC repeat.
func (l *layout) hidesSequence(cell, pattern []byte) bool {
	bare := modifications().ReplaceAll(cell, nil)
	if l.protein {
		return l.holdsSequence(bytes.Replace(bare, pattern, nil, 1), false)
	}
	bare = bytes.Replace(bytes.Map(dropBlank, bare), pattern, nil, 1)
	return l.holdsSequence(bare, true) || isMistypedDNA(bare)
}
