package packed

// BlockLetters is how many letters Table.Pack takes at a time. At any width
// their codes fill whole words.
const BlockLetters = 64

// A Table packs bytes into codes of 1 to 7 bits. A long pattern is searched in
// less time than a loop over its letters takes, so this has vector code.
type Table struct {
	codes       [256]byte // with hasCode set, or 0
	first, last int       // the rows of 16 entries that have any code
	width       int
	mask        uint64 // the low width bits of each byte
}

const hasCode = 0x80

// NewTable returns a table in which no byte has a code yet.
func NewTable(width int) *Table {
	return &Table{first: 15, width: width, mask: Mask(width) * 0x0101010101010101}
}

// Set gives a byte its code.
func (t *Table) Set(letter byte, code int) {
	t.codes[letter] = hasCode | byte(code)
	t.first, t.last = min(t.first, int(letter/16)), max(t.last, int(letter/16))
}

// Pack writes the codes of whole blocks of letters to dst, up to the first block
// with a letter that has none, and returns how many letters that was. dst has
// WordsFor words for all the letters.
func (t *Table) Pack(dst []uint64, letters []byte) int {
	blocks := len(letters) / BlockLetters
	if !hasVectorBytes || blocks == 0 || t.first > t.last {
		return t.packGo(dst, letters)
	}
	dst = dst[:blocks*t.width+1] // the last store spills
	return packByTable(t, &dst[0], &letters[0], 2*blocks) / 2 * BlockLetters
}

func (t *Table) packGo(dst []uint64, letters []byte) (done int) {
	width := uint(t.width) & 7
	for ; len(letters)-done >= BlockLetters; done, dst = done+BlockLetters, dst[width:] {
		clear(dst[:width+1])
		valid := byte(hasCode)
		for i := 0; i < BlockLetters; i += 8 {
			var eight uint64
			for j, letter := range [8]byte(letters[done+i:]) {
				valid &= t.codes[letter]
				eight |= uint64(t.codes[letter]&^hasCode) << (uint(j) * width & 63)
			}
			OrBits(dst, i*t.width, eight)
		}
		if valid == 0 {
			break
		}
	}
	return done
}
