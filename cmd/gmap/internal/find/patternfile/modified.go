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
func (r *reading) modifiedRival(columns []census) string {
	for column, c := range columns {
		if column != r.sequences && column != r.names && c.modified > 0 && 2*c.modified >= c.cells {
			return fmt.Sprintf("column %s is searched, and not column %s, which holds %s with modifications or other text, as in %s; remove those, or choose with --column",
				r.outline.describe(r.sequences), r.outline.describe(column), r.wanted(), input.Quote(c.example))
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
