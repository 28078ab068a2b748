package diagonal

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// drawPair returns a read and a text that holds a near copy of it at some offset.
func drawPair(rng *rand.Rand, spare int) (read, text []byte) {
	const letters = "ACGTACGTACGTACGTNRSD"
	text = make([]byte, rng.IntN(330)+spare)
	kinds, rate := []int{4, 4, len(letters)}[rng.IntN(3)], []int{2, 5, 40, 200}[rng.IntN(4)]
	for i := range text {
		text[i] = letters[rng.IntN(kinds)]
	}
	read = slices.Clone(text[rng.IntN(spare+1):][:len(text)-spare])
	for i := range read {
		if rng.IntN(rate) == 0 {
			read[i] = letters[rng.IntN(kinds)]
		}
	}
	return read, text
}

func TestMismatches(t *testing.T) {
	shipped := markMismatches
	defer func() { markMismatches = shipped }()
	rng := rand.New(rand.NewPCG(1, 1))
	var c Comparer
	for i := range 4000 {
		markMismatches = []func([]byte, []byte, []byte) bool{shipped, markMismatchesGo}[i%2]
		read, text := drawPair(rng, rng.IntN(2))
		var want []int32
		for i := range read {
			if read[i] != text[i] || !bytes.Contains([]byte("ACGT"), read[i:i+1]) {
				want = append(want, int32(i))
			}
		}
		if got := c.Mismatches(read, text); !slices.Equal(got, want) {
			t.Fatalf("%s against %s: got %v, want %v", read, text, got, want)
		}
		if want := bytes.ContainsAny(slices.Concat(read, text[:len(read)]), "NRSD"); c.hasAmbiguous != want {
			t.Fatalf("%s against %s: hasAmbiguous is not %v", read, text, want)
		}
	}
}

func TestScanAgreesWithTheGoTwin(t *testing.T) {
	shippedCode, shippedScan := codePairs, scanBlock
	defer func() { codePairs, scanBlock = shippedCode, shippedScan }()
	rng := rand.New(rand.NewPCG(2, 2))
	var c, twin Comparer
	for range 200 {
		read, text := drawPair(rng, rng.IntN(300))
		codePairs, scanBlock = shippedCode, shippedScan
		got := c.Scan(read, text, 3)
		codePairs, scanBlock = codePairsGo, scanBlockGo
		if want := twin.Scan(read, text, 3); !slices.Equal(got, want) {
			t.Fatalf("%s in %s: got %v, want %v", read, text, got, want)
		}
	}
}

func TestScanScoresTheBestStretch(t *testing.T) {
	var c Comparer
	if got, want := c.Scan([]byte("ACGTAGCATGCA"), []byte("TACGTACCATGCAA"), 3), []Peak{{1, 8}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for length, want := range map[int]int{500: 500, 600: 510} {
		long := bytes.Repeat([]byte("A"), length)
		if got := c.Scan(long, long, 257); !slices.Equal(got, []Peak{{0, want}}) {
			t.Errorf("%d matches score %v", length, got)
		}
	}
	if got := c.Scan([]byte("GGGGGGAAAAAA"), []byte("NNNNNN\x00\x00\x00\x00\x00\x00"), 3); len(got) > 0 {
		t.Errorf("no bases give %v", got)
	}
}

func TestScanFindsARunWhereverItLies(t *testing.T) {
	rng := oracle.NewRandom(3)
	var c Comparer
	for range 500 {
		read, text := rng.Bases(13+rng.IntN(20)), rng.Bases(300)
		at, offset := rng.IntN(len(read)-12), rng.IntN(len(text)-len(read)+1)
		copy(text[offset+at:], read[at:at+13])
		if !slices.ContainsFunc(c.Scan(read, text, 13), func(p Peak) bool { return p.Offset == offset }) {
			t.Fatalf("%s in %s: no peak at %d", read, text, offset)
		}
	}
}

func TestBestEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	var c Comparer
	for range 3000 {
		read, text := drawPair(rng, 0)
		if len(read) == 0 {
			continue
		}
		scores := [][3]int{{1, -4, -1}, {1, -4, -1}, {-1, 10, 4}, {25, -100, -1}, {1, -1, -1}}[rng.IntN(5)]
		from := rng.IntN(len(read)) * rng.IntN(2)
		to := len(read) - rng.IntN(len(read)-from)*rng.IntN(2)
		clips := []int{0, 5, 5, 14, 1 << 30}
		startClip, endClip := clips[rng.IntN(len(clips))], clips[rng.IntN(len(clips))]
		letters := make([]int, len(read))
		for i := range letters {
			letters[i] = map[int]int{1: scores[0], -4: scores[1], -1: scores[2]}[oracle.Scores{Match: 1, Mismatch: 4}.Pair(read[i], text[i])]
		}
		want := Stretch{Score: math.MinInt}
		for end := from + 1; end <= to; end++ { // of equal stretches, the first end and then the last start
			sum := 0
			for start := end - 1; start >= from; start-- {
				sum += letters[start]
				if score := sum - startClip*min(start-from, 1) - endClip*min(to-end, 1); score > want.Score {
					want = Stretch{start, end, score}
				}
			}
		}
		c.Compare(read, text)
		if got := c.Best(NewWeights(scores[0], scores[1], scores[2]), from, to, startClip, endClip); got != want {
			t.Fatalf("%s against %s from %d to %d, with %v, %d and %d: got %v, want %v", read, text, from, to, scores, startClip, endClip, got, want)
		}
	}
}
