package oracle

import (
	"bytes"
	"math/rand/v2"
	"slices"
)

// A Random makes sequences from a seed.
type Random struct{ *rand.Rand }

// NewRandom returns a generator that always gives the same sequences for a seed.
func NewRandom(seed int) Random { return Random{rand.New(rand.NewPCG(uint64(seed), 0))} }

// From returns n letters drawn from an alphabet.
func (r Random) From(alphabet string, n int) []byte {
	letters := make([]byte, n)
	for i := range letters {
		letters[i] = alphabet[r.IntN(len(alphabet))]
	}
	return letters
}

// Bases returns n random bases.
func (r Random) Bases(n int) []byte { return r.From("ACGT", n) }

// Mutated returns a copy in which about one letter in every is redrawn.
func (r Random) Mutated(letters []byte, every int) []byte {
	letters = slices.Clone(letters)
	for i := range letters {
		if r.IntN(every) == 0 {
			letters[i] = r.From("ACGTACGTACGTN", 1)[0]
		}
	}
	return letters
}

// Stretch returns up to n consecutive letters of a sequence, on either strand.
func (r Random) Stretch(letters []byte, n int) []byte {
	n = min(n, len(letters))
	stretch := slices.Clone(letters[r.IntN(len(letters)-n+1):][:n])
	if r.IntN(2) == 0 {
		return ReverseComplement(stretch)
	}
	return stretch
}

// Fibonacci returns the first n letters of the Fibonacci string.
func Fibonacci(n int) []byte {
	shorter, longer := []byte("A"), []byte("AC")
	for len(longer) < n {
		shorter, longer = longer, slices.Concat(longer, shorter)
	}
	return longer[:n]
}

// Awkward returns about n letters with all that trips an index: N runs,
// ambiguity codes, lower case and U, palindromes, tandem repeats and copies.
func (r Random) Awkward(n int) []byte {
	letters := r.Bases(1 + r.IntN(20))
	for len(letters) < n {
		size := 1 + r.IntN(1+n/4)
		var piece []byte
		switch r.IntN(10) {
		case 0:
			piece = bytes.Repeat([]byte("N"), 1+r.IntN(40))
		case 1:
			piece = r.From("ACGTacgtUuRYKn-.*", min(size, 60))
		case 2:
			piece = r.Bases(1 + r.IntN(40))
			piece = append(piece, ReverseComplement(piece)...)
		case 3:
			unit := [][]byte{[]byte("A"), []byte("AT"), r.Bases(1 + r.IntN(4)), r.Bases(1 + r.IntN(50))}[r.IntN(4)]
			piece = bytes.Repeat(unit, size/len(unit)+1)
		case 4:
			piece = r.Stretch(letters, size)
		case 5:
			unit := r.Stretch(letters, 20+r.IntN(150))
			for len(piece) < size {
				piece = append(piece, r.Mutated(unit, 60)...)
			}
		case 6:
			piece = Fibonacci(size)
		default:
			piece = r.Bases(size)
		}
		letters = append(letters, piece...)
	}
	return letters
}

// Contigs cuts Awkward letters into one contig, a few, or very many tiny ones.
func (r Random) Contigs(n int) (contigs [][]byte) {
	longest := []int{4 * n, n/2 + 1, 24, 4}[r.IntN(4)]
	for letters := r.Awkward(n); len(letters) > 0; {
		size := min(len(letters), 1+r.IntN(longest))
		contigs, letters = append(contigs, letters[:size:size]), letters[size:]
	}
	return contigs
}

// Pattern returns a read for a reference: mostly a stretch of it, which may
// cross contigs, be mutated or have a length at the edge of a word.
func (r Random) Pattern(contigs [][]byte) []byte {
	all := slices.Concat(contigs...)
	lengths := []int{0, 1, 2, 31, 32, 33, 64, 65, 150, 1 + r.IntN(12), 1 + r.IntN(40), 1 + r.IntN(400)}
	n := lengths[r.IntN(len(lengths))]
	switch r.IntN(16) {
	case 0:
		return r.Bases(n)
	case 1:
		return append(all, r.Bases(1)...)
	case 2:
		return bytes.Repeat([]byte("AT"), 1+n/8)
	case 3, 4, 5:
		return r.Mutated(r.Stretch(all, n), 50)
	case 6, 7:
		return r.Stretch(contigs[r.IntN(len(contigs))], n)
	}
	return r.Stretch(all, n)
}
