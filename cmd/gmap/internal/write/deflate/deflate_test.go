package deflate

import (
	"bytes"
	standard "compress/flate"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/flate"
)

func noise(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// mixture has literals so skewed as to need the longest words, and matches of every length and distance.
func mixture(random *rand.Rand, n int) (data []byte) {
	for len(data) < n {
		for range 1 + random.IntN(40) {
			data = append(data, byte(16*bits.TrailingZeros32(random.Uint32())+random.IntN(16)))
		}
		distance := min(1+random.IntN(2*maxDistance>>random.IntN(17)), len(data))
		for range random.IntN(600 >> random.IntN(8)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:n]
}

// records resembles BAM: a name, packed bases, qualities that drift, and tags.
func records(random *rand.Rand) (data []byte) {
	for i := 0; len(data) < MaxSize; i++ {
		data = fmt.Appendf(data, "\x00\x00\x00\x96\x00\x00\x00machine:1:flowcell:2:%d:%d\x00", i/9, random.IntN(30000))
		for range 75 {
			data = append(data, 16<<random.IntN(4)|1<<random.IntN(4))
		}
		for j := range 150 {
			data = append(data, byte(40-random.IntN(2+j/10)))
		}
		data = append(data, "NMC\x00MDZ150\x00NHC\x01X0C\x01"...)
	}
	return data[:MaxSize]
}

// roundTrip also holds that what e compressed before makes no difference.
func roundTrip(t *testing.T, e *Encoder, data []byte) (size int) {
	t.Helper()
	stream := e.Append([]byte("x"), data)[1:]
	rest := bytes.NewReader(stream)
	got, err := io.ReadAll(standard.NewReader(rest))
	if err != nil || !bytes.Equal(got, data) || rest.Len() > 0 || len(stream) > len(data)+5 {
		t.Fatalf("%d bytes became %d, and then %d with %d left: %v", len(data), len(stream), len(got), rest.Len(), err)
	}
	if !bytes.Equal(stream, new(Encoder).Append(nil, data)) {
		t.Fatalf("a new encoder compresses %d bytes otherwise", len(data))
	}
	return len(stream)
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	e := new(Encoder)
	for n := range 300 {
		roundTrip(t, e, make([]byte, n))
		roundTrip(t, e, mixture(random, 1+random.IntN(MaxSize>>random.IntN(12))))
	}
	// These cross the size at which storing wins, with the output at its longest.
	for zeros := 0; zeros < 400; zeros += 8 {
		roundTrip(t, e, append(noise(MaxSize-zeros), make([]byte, zeros)...))
	}
}

func TestMatchesReachAsFarAsAllowed(t *testing.T) {
	const repeat = 5000
	for distance, most := range map[int]int{maxDistance: repeat + 500, maxDistance + 1: 2*repeat + 500} {
		data := slices.Concat(noise(repeat), make([]byte, distance-repeat), noise(repeat))
		if size := roundTrip(t, new(Encoder), data); size > most || size < most-500 {
			t.Errorf("a repeat at distance %d gives %d bytes", distance, size)
		}
	}
}

func TestCodesAreCompleteWithinTheirLimit(t *testing.T) {
	var c code
	c.counts[0], c.counts[1] = 1, 1
	for i := 2; i < len(headerOrder); i++ {
		c.counts[i] = c.counts[i-1] + c.counts[i-2] // Fibonacci's numbers give the deepest tree
	}
	for _, limit := range []uint8{maxHeaderWidth, maxWordWidth} {
		c.fit(len(headerOrder), limit)
		space := 0
		for _, width := range c.widths[:len(headerOrder)] {
			space += 1 << 20 >> width
		}
		if space != 1<<20 || slices.Max(c.widths[:]) > limit {
			t.Errorf("limit %d: widths %v", limit, c.widths[:len(headerOrder)])
		}
	}
}

func byLibrary(w *flate.Writer, out *bytes.Buffer, data []byte) int {
	out.Reset()
	w.Reset(out)
	w.Write(data)
	w.Close()
	return out.Len()
}

func TestSizeIsThatOfALibrary(t *testing.T) {
	data := records(rand.New(rand.NewPCG(3, 4)))
	w, _ := flate.NewWriter(nil, 3)
	got, want := roundTrip(t, new(Encoder), data), byLibrary(w, new(bytes.Buffer), data)
	if got > want+want/50 {
		t.Errorf("%d bytes, against %d", got, want)
	}
}

// FuzzAppend repeats and varies its input, as short ones would only be stored.
func FuzzAppend(f *testing.F) {
	f.Add([]byte("ACGTTGCAACGTAC"), uint16(9000), uint8(50))
	f.Add(mixture(rand.New(rand.NewPCG(5, 6)), 500), uint16(MaxSize), uint8(0))
	e := new(Encoder)
	f.Fuzz(func(t *testing.T, unit []byte, size uint16, gap uint8) {
		data := bytes.Repeat(unit, 1+int(size)/max(len(unit), 1))
		data = data[:min(len(data), MaxSize)]
		for i := 0; gap > 0 && i < len(data); i += int(gap) + int(data[i]) {
			data[i] += byte(i >> 3)
		}
		roundTrip(t, e, data)
	})
}

func BenchmarkAppend(b *testing.B) {
	data := records(rand.New(rand.NewPCG(3, 4)))
	e := new(Encoder)
	w, _ := flate.NewWriter(nil, 3)
	out := new(bytes.Buffer)
	out.Grow(2 * MaxSize)
	for name, compress := range map[string]func() int{
		"deflate":   func() int { return len(e.Append(out.AvailableBuffer(), data)) },
		"klauspost": func() int { return byLibrary(w, out, data) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(MaxSize)
			for b.Loop() {
				compress()
			}
			b.ReportMetric(float64(compress())/MaxSize, "size")
		})
	}
}
