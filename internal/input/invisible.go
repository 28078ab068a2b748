package input

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// Invisible returns the first character of name that shows as a blank or as
// nothing, and so makes the name differ from one that looks the same.
func Invisible(name []byte) (c rune, found bool) {
	for rest := name[Graphic.Span(name):]; len(rest) > 0; {
		c, n := utf8.DecodeRune(rest)
		// The no-break space and the soft hyphen of Latin-1 and Windows's code pages.
		if n == 1 && (rest[0] == 0xa0 || rest[0] == 0xad) {
			c = rune(rest[0])
		}
		if isInvisible(c) {
			return c, true
		}
		rest = rest[n:]
	}
	return 0, false
}

func isInvisible(c rune) bool {
	const blankBraille, objectReplacement = 0x2800, 0xfffc
	return c == blankBraille || c == objectReplacement ||
		unicode.In(c, unicode.Cc, unicode.Cf, unicode.Z, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// NameCharacter is NameByte for the start of text, but knows the invisible
// characters of UTF-8.
func NameCharacter(text []byte) string {
	if c, n := utf8.DecodeRune(text); n > 1 && isInvisible(c) {
		return fmt.Sprintf("the invisible character %U", c)
	}
	return NameByte(text[0])
}
