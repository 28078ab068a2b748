package byteclass

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func isLower(b byte) bool { return 'a' <= b && b <= 'z' }

func checkSpan(t interface{ Fatalf(string, ...any) }, c *Class, belongs func(byte) bool, p []byte) {
	want := slices.IndexFunc(p, func(b byte) bool { return b >= 0x80 || !belongs(b) })
	if want < 0 {
		want = len(p)
	}
	if got, twin := c.Span(p), spanGo(c, p); got != want || twin != want {
		t.Fatalf("%q: Span is %d and its twin %d, want %d", p, got, twin, want)
	}
}

func TestEveryByteAtEveryPlace(t *testing.T) {
	c := New(isLower)
	for n := range 100 {
		// The members past the end must not be counted.
		p := bytes.Repeat([]byte{'m'}, n+40)[:n]
		checkSpan(t, c, isLower, p)
		for i := range p {
			for b := range 256 {
				p[i] = byte(b)
				checkSpan(t, c, isLower, p)
			}
			p[i] = 'm'
		}
	}
}

func TestAnyClass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		members := rapid.SliceOfN(rapid.ByteMax(127), 1, 128).Draw(t, "members")
		belongs := func(b byte) bool { return slices.Contains(members, b) }
		run := rapid.SliceOfN(rapid.SampledFrom(members), 32, 200).Draw(t, "run")
		checkSpan(t, New(belongs), belongs, append(run, rapid.SliceOf(rapid.Byte()).Draw(t, "rest")...))
	})
}

func BenchmarkSpan(b *testing.B) {
	c := New(isLower)
	for _, n := range []int{25, 150, 15000} {
		p := append(bytes.Repeat([]byte{'m'}, n), make([]byte, 64)...)
		for name, span := range map[string]func(*Class, []byte) int{"chosen": span, "go": spanGo} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				for b.Loop() {
					span(c, p)
				}
			})
		}
	}
}
