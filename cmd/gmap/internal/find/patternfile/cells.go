package patternfile

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/nucleotide"
)

// A grade says how much a cell looks like a sequence. Only the columns of the best grade
// compete, so that gene names such as CAT, or a column of PAMs, do not stand in a guide's way.
type grade int

const (
	blank grade = iota // says nothing of its column
	unlike
	possible
	likely
	certain
)

// The lengths by which cells are graded.
const (
	minMotif      = 3  // a PAM's
	minSite       = 4  // a restriction site's
	minCertain    = 6  // longer than most genes' names
	minUnlikeWord = 10 // hardly a word of this length consists of IUPAC codes
)

var (
	bases         = byteclass.Of("ACGTUacgtu")
	basesOrN      = byteclass.Of("ACGTUNacgtun")
	dnaCodes      = byteclass.New(nucleotide.IsCode)
	capitals      = byteclass.New(func(b byte) bool { return 'A' <= b && b <= 'Z' })
	letters       = byteclass.New(func(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' })
	usualResidues = byteclass.Of("ACDEFGHIKLMNPQRSTVWYX")
)

func all(class *byteclass.Class, cell []byte) bool { return class.Span(cell) == len(cell) }

func count(class *byteclass.Class, cell []byte) (n int) {
	for _, b := range cell {
		if class.Has(b) {
			n++
		}
	}
	return n
}

// expression compiles on first use, which spares the runs that read no table.
func expression(text string) func(cell []byte) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
	return func(cell []byte) bool { return compiled().Match(cell) }
}

var (
	// Headings that could pass for sequences, such as sgRNA in DNA and any word in proteins.
	// PEPTIDE in capitals is left out, being the field's favourite example of one.
	isSequenceHeading = expression(`^(?i:(tracr|[a-z]{0,3})[rd]na|[a-z]{0,10}sequence|(aa|pep)?seq|epitope|pattern|motif|bait)[sS]?$|^([Pp]eptides?|PEPTIDES)$`)
	mentionsSequences = expression(`(?i)seq|[rd]na|primer|oligo|guide|spacer|probe|peptide|target|barcode|adapter|k-?mer`)
	isNameHeading     = expression(`(?i)^#? ?(.*[ _.])?(id|name)$`)
	isOtherHeading    = expression(`(?i)^(protein|gene|accession|count)s?$`)
	isPAMHeading      = expression(`(?i)^pams?([ _.-]?(seq|sequence|site|motif))?$`)
	isUsualPAM        = expression(`(?i)^([ACGTN]GG|TTT[ACGVN])$`) // of Cas9 and Cas12a
	isNumber          = expression(`^[-+]?[0-9][0-9,.' \x{a0}\x{202f}]*([eE][-+]?[0-9]+)?$`)
	isFormulaError    = expression(`^#[A-Z/0]+[!?]$`)
	isPlaceholder     = expression(`^(?i:#?n/?a|n\.a\.|none|null|[-.?–—]*)$|^(nan|NaN)$`)

	endLabels = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^5[^A-Za-z0-9/\[(]+|[- –]*3[^A-Za-z0-9/\])]+$`) })
)

// isMissing reports whether a cell is empty, or says that it is.
func isMissing(cell []byte) bool {
	const longest = len("null")
	return len(cell) <= longest && isPlaceholder(cell)
}

// legacyNoBreakSpace is that of Latin-1 and Windows's code pages.
const legacyNoBreakSpace = 0xa0

// sequenceIn removes what people add when they write DNA in a cell: 5' and 3', and blanks between codons.
// A cell that is no sequence stays as it is.
func (l *layout) sequenceIn(cell []byte) []byte {
	if l.protein || all(input.Letters, cell) {
		return cell
	}
	bare := endLabels().ReplaceAll(cell, nil)
	if !utf8.Valid(bare) {
		bare = bytes.Trim(bytes.ReplaceAll(bare, []byte{legacyNoBreakSpace}, []byte{' '}), " ")
	}
	if l.columns > 1 || isInGroups(bare) { // else a blank may be all that parts a name from its sequence
		bare = bytes.Map(dropBlank, bare)
	}
	if len(bare) == 0 || !all(dnaCodes, bare) {
		return cell
	}
	return bare
}

// isInGroups reports whether the blanks in a text are as regular as suppliers print them.
func isInGroups(text []byte) bool {
	groups := bytes.FieldsFunc(text, isInvisible)
	if len(groups) < 2 {
		return true
	}
	if len(groups) > 2 && len(groups[0]) < len(groups[1]) && all(bases, groups[0]) {
		groups = groups[1:] // they were counted from the end, or are codons
	}
	const triplet, ten = 3, 10
	width := len(groups[0])
	full, last := groups[:len(groups)-1], groups[len(groups)-1]
	switch {
	case width > ten, len(last) > width, slices.ContainsFunc(full, func(group []byte) bool { return len(group) != width }):
		return false
	case width == triplet, width == ten:
		return true
	}
	// At other widths, beware of a name and its site, as in "RsaI GTAC", and of several sites.
	return len(groups) > 2 && (width < minCertain || len(last) < width)
}

func dropBlank(c rune) rune {
	if c != '\t' && isInvisible(c) {
		return -1
	}
	return c
}

func (l *layout) grade(sequence []byte) grade {
	if l.protein {
		return gradePeptide(sequence)
	}
	return gradeDNA(sequence)
}

func gradeDNA(cell []byte) grade {
	mostlyBases := 2*count(basesOrN, cell) >= len(cell)
	switch {
	case !all(dnaCodes, cell), len(cell) < minMotif, len(cell) < minUnlikeWord && !mostlyBases:
		return unlike
	case len(cell) >= minCertain:
		return certain
	case len(cell) >= minSite:
		return likely
	}
	return possible
}

func gradePeptide(cell []byte) grade {
	switch {
	case !all(letters, cell), len(cell) < minMotif:
		return unlike
	case len(cell) >= minCertain && all(usualResidues, cell):
		return certain
	case all(capitals, cell), len(cell) >= minCertain && all(usualResidues, bytes.ToUpper(cell)):
		return likely
	}
	return possible
}
