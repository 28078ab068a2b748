package cigar

import (
	"testing"

	"github.com/gmap/gmap/internal/oracle"
	"github.com/gmap/gmap/internal/samtag"
)

// measure returns an alignment's score and the letters that it spans, and whether a gap after a match could move left.
func measure(ops []uint32, read, text []byte) (score, inRead, inText int, couldMove bool) {
	scores := oracle.Scores{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1}
	for i, op := range ops {
		kind, length := Split(op)
		if kind == Match {
			for range length {
				score += scores.Pair(read[inRead], text[inText])
				inRead++
				inText++
			}
			continue
		}
		letters, at := text, &inText
		if kind == Insertion {
			letters, at = read, &inRead
		}
		hasRoom := ops[i-1] != Op(Match, 1) || i > 1 && ops[i-2]&15 == op&15
		couldMove = couldMove || hasRoom && letters[*at-1] == letters[*at-1+length]
		*at += length
		score -= scores.GapOpen + length*scores.GapExtend
	}
	return score, inRead, inText, couldMove
}

func TestLeftAlign(t *testing.T) {
	rng := oracle.NewRandom(1)
	for range 20_000 {
		ops := []uint32{Op(Match, 1+rng.IntN(5))}
		for range rng.IntN(10) {
			ops = Append(ops, rng.IntN(3), 1+rng.IntN(3))
		}
		ops = Append(ops, Match, 1)
		read, text := rng.From("AAAC", 40), rng.From("AAAC", 40)
		before, inRead, inText, _ := measure(ops, read, text)
		got := LeftAlign(nil, ops, read, text)
		after, gotRead, gotText, couldMove := measure(got, read, text)
		isTidy := len(got)%2 == 1
		for i, op := range got {
			isTidy = isTidy && op>>4 > 0 && (op&15 == Match) == (i%2 == 0)
		}
		for i := 1; i < len(ops); i++ {
			if ops[i-1]&15 != Match && ops[i]&15 != Match {
				before -= 2 // a mismatch may take the place of two letters in gaps
			}
		}
		if after < before || gotRead != inRead || gotText != inText || couldMove || !isTidy {
			t.Fatalf("%s on %s: %s became %s", read, text, samtag.AppendCIGAR(nil, ops, false), samtag.AppendCIGAR(nil, got, false))
		}
	}
}
