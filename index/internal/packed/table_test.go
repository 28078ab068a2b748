package packed

import (
	"math/rand/v2"
	"testing"
)

func TestTablePacksUpToTheFirstBadBlock(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		width := 1 + rng.IntN(7)
		table, alphabet := NewTable(width), rng.Perm(256)[:1+rng.IntN(1<<width)+1]
		for code, letter := range alphabet[1:] { // the first has no code
			table.Set(byte(letter), code)
		}
		codes, letters := make([]int, rng.IntN(400)), []byte{}
		good := len(codes)
		for i := range codes {
			if codes[i] = rng.IntN(len(alphabet) - 1); rng.IntN(300) == 0 {
				codes[i], good = -1, min(good, i)
			}
			letters = append(letters, byte(alphabet[codes[i]+1]))
		}
		for name, pack := range map[string]func([]uint64, []byte) int{"Pack": table.Pack, "packGo": table.packGo} {
			got := New(len(letters), width)
			for i := range got.Words {
				got.Words[i] = rng.Uint64()
			}
			n := pack(got.Words, letters)
			if n != good-good%BlockLetters {
				t.Fatalf("seed %d: %s took %d letters, of which %d are good", seed, name, n, good)
			}
			for i := range n {
				if got.At(i) != codes[i] {
					t.Fatalf("seed %d: %s gives %d at %d, want %d", seed, name, got.At(i), i, codes[i])
				}
			}
		}
	}
}
