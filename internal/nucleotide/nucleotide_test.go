package nucleotide

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestLetters(t *testing.T) {
	const in = "acgtuACGTURYSWKMBDHVNryxE.-*"
	if got, want := string(Append(nil, []byte(in), false)), "ACGTTACGTTRYSWKMBDHVNRYNNNNN"; got != want {
		t.Errorf("forward: got %s, want %s", got, want)
	}
	if got, want := string(Append(nil, []byte(in), true)), "NNNNNRYNBDHVKMWSRYAACGTAACGT"; got != want {
		t.Errorf("reverse: got %s, want %s", got, want)
	}
	for seq, want := range map[string]bool{
		"ACGT": true, "acgU": true, "ACG": false, "A": false, "AAGT": false,
		"AACGATCGTT": true, "CACGATCGTT": false, "AACGAACGTT": false,
	} {
		if IsPalindrome([]byte(seq)) != want {
			t.Errorf("IsPalindrome(%s) is not %v", seq, want)
		}
	}
}

func TestVectorCodeEqualsItsTwin(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for n := range 300 {
		src := make([]byte, n)
		random.Read(src)
		for name, twins := range map[string][2]func([]byte){
			"translate":         {func(d []byte) { translate(d, src, &canonical) }, func(d []byte) { translateGo(d, src, &canonical) }},
			"translateReversed": {func(d []byte) { translateReversed(d, src, &complement) }, func(d []byte) { translateReversedGo(d, src, &complement) }},
			"copyReversed":      {func(d []byte) { copyReversed(d, src) }, func(d []byte) { copyReversedGo(d, src) }},
		} {
			const margin = 32 // catches writes outside the destination
			got, want := make([]byte, n+2*margin), make([]byte, n+2*margin)
			twins[0](got[margin : margin+n])
			twins[1](want[margin : margin+n])
			if !bytes.Equal(got, want) {
				t.Fatalf("%s of %q: got %q, want %q", name, src, got, want)
			}
		}
	}
}

func BenchmarkReverseComplement(b *testing.B) {
	src, dst := bytes.Repeat([]byte("ACGTT"), 30), make([]byte, 150)
	b.Run("chosen", func(b *testing.B) {
		for b.Loop() {
			translateReversed(dst, src, &complement)
		}
	})
	b.Run("go", func(b *testing.B) {
		for b.Loop() {
			translateReversedGo(dst, src, &complement)
		}
	})
}

func TestPackedBasesAreTheLetters(t *testing.T) {
	seq := []byte("ACGTuacgtNRYKMSWBDHVX.-*ACGGTCATTGACCAGTA")
	for n := range len(seq) + 1 {
		for _, reverse := range []bool{false, true} {
			want := "x" + string(Append(nil, seq[:n], reverse)) + "="[:n%2]
			dirty := append(bytes.Repeat([]byte{0xff}, 64)[:0], 'x')
			packed := AppendPacked(dirty, seq[:n], reverse)
			got := string(packed[:1])
			for _, pair := range packed[1:] {
				const letters = "=ACMGRSVTWYHKDBN"
				got += string([]byte{letters[pair>>4], letters[pair&15]})
			}
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}
