package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAppendEqualsStrconv(t *testing.T) {
	check := func(n int) {
		if got := string(Append([]byte("x"), n)); got != "x"+strconv.Itoa(n) {
			t.Fatalf("Append(%d) = %s", n, got)
		}
	}
	check(math.MinInt)
	check(math.MaxInt)
	for power := 1; power < 1e18; power *= 10 {
		check(power - 1)
		check(power)
		check(-power)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 100_000 {
		check(n)
		check(int(random.Uint64()) >> random.IntN(64))
	}
}

func BenchmarkAppend(b *testing.B) {
	buf := make([]byte, 0, 64)
	b.Run("decimal", func(b *testing.B) {
		for b.Loop() {
			Append(Append(Append(buf, 0), 150), 32274699)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			strconv.AppendInt(strconv.AppendInt(strconv.AppendInt(buf, 0, 10), 150, 10), 32274699, 10)
		}
	})
}
