//go:build !amd64

package nucleotide

func translate(dst, src []byte, t *table)         { translateGo(dst, src, t) }
func translateReversed(dst, src []byte, t *table) { translateReversedGo(dst, src, t) }
func copyReversed(dst, src []byte)                { copyReversedGo(dst, src) }
