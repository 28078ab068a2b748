package patternfile

import (
	"bytes"
	"slices"
	"unicode"
)

// Whatever is read as something else than a pattern is checked here, so that
// a wrong guess at the layout costs a warning and not a pattern.

// holdsSequence reports whether a text has a word like the table's sequences, or bases that
// blanks or marks part, as in groups or in G^AATTC.
func (l *layout) holdsSequence(text []byte, expectsWords bool) bool {
	words := bytes.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) })
	if !l.protein {
		const tooManyForWords = 10
		if holdsRun(bases, bytes.Map(dropBlank, text), tooManyForWords) {
			return true
		}
		words = append(words, bytes.Join(words, nil))
	}
	return slices.ContainsFunc(words, func(word []byte) bool { return l.isSequence(word, expectsWords) })
}

// isSequence reports whether a word is like the table's sequences. Many words spell a peptide
// or IUPAC codes, so a short one must be plain bases where words are expected.
func (l *layout) isSequence(word []byte, expectsWords bool) bool {
	if l.protein {
		return l.grade(word) == certain && (!mayBeWord(word) || !expectsWords)
	}
	isSite := all(capitals, word) && 3*count(basesOrN, word) >= 2*len(word) // as GTYRAC is, and STANDARD is not
	return l.grade(word) >= max(l.best, likely) && (!mayBeWord(word) || isSite && !expectsWords)
}

// isRemark is true of the first cell of a comment, but not of a name such as "#1".
var isRemark = expression(`^(;|#[^0-9])`)

// skipsSequence reports whether a title, a header or a comment holds a sequence that was not commented out.
func (l *layout) skipsSequence(r row) bool {
	cells := r.cells
	if isRemark(cells[0]) && len(r.wrapped) == 0 {
		cells = cells[1:]
	}
	isHeading := isSurelyHeader(r, l.sequences)
	return slices.ContainsFunc(cells, func(cell []byte) bool { return l.holdsSequence(cell, isHeading) })
}

// swallowsRows reports whether a quoted cell seems to hold other rows, as between two ditto marks, and not a remark.
func (l *layout) swallowsRows(r row) bool {
	isCertain := func(line []byte) bool { return l.grade(trim(line)) == certain }
	return slices.ContainsFunc(r.wrapped, func(text []byte) bool {
		hasRows := bytes.IndexByte(text, l.separator) >= 0 || slices.ContainsFunc(bytes.Split(text, []byte{'\n'}), isCertain)
		isPattern := bytes.Equal(trim(text), r.cell(l.sequences))
		return hasRows && !isPattern && l.holdsSequence(text, false)
	})
}

// isShifted reports whether a row's pattern is unlike the others, while a column that is not for sequences has one.
func (l *layout) isShifted(r row, pattern []byte) bool {
	if l.grade(pattern) >= l.best {
		return false
	}
	for column, cell := range r.cells {
		if column != l.sequences && !l.isCandidate(column) && l.holdsSequence(cell, true) {
			return true
		}
	}
	return false
}

// splitsSequence reports whether the separator stands between a sequence's groups, as in GAT,TAC,A.
func (l *layout) splitsSequence(r row, pattern []byte) bool {
	if l.protein || l.grade(pattern) >= l.best {
		return false
	}
	var groups [][]byte
	for column := l.sequences; ; column++ {
		group := l.sequenceIn(r.cell(column))
		if len(group) == 0 || !all(dnaCodes, group) {
			break
		}
		groups = append(groups, group)
	}
	return isInGroups(bytes.Join(groups, []byte{' '})) && l.grade(bytes.Join(groups, nil)) >= l.best
}

// joinsSequences reports whether a cell has a sequence on several of its lines, or several on one.
func joinsSequences(cell []byte) bool {
	pieces := bytes.Split(cell, []byte{'\n'})
	if len(pieces) == 1 && !isInGroups(endLabels().ReplaceAll(cell, nil)) {
		pieces = bytes.FieldsFunc(cell, isInvisible)
	}
	sequences := 0
	for _, piece := range pieces {
		if count(dnaCodes, piece) >= minCertain {
			sequences++
		}
	}
	return sequences > 1
}
