package oracle

import (
	"bytes"
	"slices"
	"strings"
)

// A Tolerance says how a place may differ from its pattern.
type Tolerance struct {
	Protein, Degenerate, IL bool

	Max        int
	PAM        string
	PAMFirst   bool
	SeedLength int    // 0 for the whole pattern
	Penalties  []byte // of this pattern's letters, or nil
	MaxPenalty int
}

// A NearPlace is a place with its mismatches.
type NearPlace struct {
	Place
	Mismatches, Penalty int
}

const residues = "ACDEFGHIKLMNOPQRSTUVWY"

var (
	baseCodes = map[byte]string{
		'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
		'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT", 'I': "ACGT",
	}
	residueCodes = map[byte]string{'B': "DN", 'Z': "EQ", 'J': "IL", 'X': residues}
)

// matched lists, for each letter of a pattern, the letters that it matches.
func (t Tolerance) matched(pattern []byte) (all []string) {
	codes, letters := baseCodes, Normal(pattern)
	if t.Protein {
		codes, letters = residueCodes, bytes.ToUpper(pattern)
	}
	for _, letter := range letters {
		switch {
		case t.Degenerate && codes[letter] != "":
			all = append(all, codes[letter])
		case t.IL && (letter == 'I' || letter == 'L'):
			all = append(all, "IL")
		default:
			all = append(all, string(letter))
		}
	}
	return all
}

// Near lists the places of a pattern in contigs by trying each, in order. In DNA
// it takes both strands, and a palindrome lies on both.
func Near(contigs [][]byte, pattern []byte, t Tolerance) (places []NearPlace) {
	if len(pattern) <= t.Max {
		return nil
	}
	for i, contig := range contigs {
		if t.Protein {
			places = append(places, t.scan(i, bytes.ToUpper(contig), residues, pattern)...)
			continue
		}
		places = append(places, t.scan(i, Normal(contig), "ACGT", pattern)...)
		for _, at := range t.scan(i, ReverseComplement(contig), "ACGT", pattern) {
			at.Place = Place{i, len(contig) - at.Start - len(pattern), true}
			places = append(places, at)
		}
	}
	slices.SortFunc(places, func(a, b NearPlace) int { return Compare(a.Place, b.Place) })
	return places
}

func (t Tolerance) scan(contig int, text []byte, alphabet string, pattern []byte) (places []NearPlace) {
	if len(text) < len(pattern) {
		return nil
	}
	matched := t.matched(pattern)
	motif := Tolerance{Degenerate: true}.matched([]byte(t.PAM))
	for start := 0; start+len(pattern) <= len(text); start++ {
		motifStart := start + len(pattern)
		if t.PAMFirst {
			motifStart = start - len(motif)
		}
		at := NearPlace{Place: Place{Contig: contig, Start: start}}
		if hasMotif(text, motifStart, motif) && t.measure(&at, text[start:], alphabet, matched) {
			places = append(places, at)
		}
	}
	return places
}

func hasMotif(text []byte, start int, motif []string) bool {
	if start < 0 || start+len(motif) > len(text) {
		return false
	}
	for i, letters := range motif {
		if strings.IndexByte(letters, text[start+i]) < 0 {
			return false
		}
	}
	return true
}

func (t Tolerance) measure(at *NearPlace, text []byte, alphabet string, matched []string) (fits bool) {
	for i, letters := range matched {
		if strings.IndexByte(alphabet, text[i]) < 0 || at.Mismatches > t.Max {
			return false
		}
		if strings.IndexByte(letters, text[i]) >= 0 {
			continue
		}
		if t.SeedLength == 0 || i < t.SeedLength {
			at.Mismatches++
		}
		if t.Penalties != nil {
			at.Penalty += int(t.Penalties[i])
		}
	}
	return at.Mismatches <= t.Max && at.Penalty <= t.MaxPenalty
}
