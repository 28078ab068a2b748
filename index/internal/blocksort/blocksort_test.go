package blocksort

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/sais"
	"github.com/gmap/gmap/index/internal/texttest"
)

func textOf(symbols []uint32) Text {
	read := func(dst []uint32, from int) { copy(dst, symbols[from:]) }
	return Text{len(symbols), int(slices.Max(symbols)) + 1, read}
}

func shifted(codes []int) []uint32 {
	symbols := make([]uint32, len(codes))
	for i, code := range codes {
		symbols[i] = uint32(code + 2)
	}
	return symbols
}

// checkSort compares the rows with the suffix array of the reversed text, and
// returns the number of stretches that they came in.
func checkSort(t *testing.T, name any, symbols []uint32, plan Plan) (stretches int) {
	t.Helper()
	reversed, order := slices.Clone(symbols), make([]int32, len(symbols))
	slices.Reverse(reversed)
	text := textOf(symbols)
	sais.Sort(reversed, text.Sigma, order)
	var got []Row
	Sort(text, Options{Plan: plan}, func(_, first int, rows []Row) func() {
		return func() {
			if first != len(got) {
				t.Errorf("%v, %+v: a stretch starts at row %d after %d rows", name, plan, first, len(got))
			}
			got = append(got, rows...)
			clear(rows)
			stretches++
		}
	})
	if len(got) != len(symbols)+1 {
		t.Fatalf("%v, %+v: %d rows for %d symbols", name, plan, len(got), len(symbols))
	}
	next := append(slices.Clone(symbols), 0)
	for row, r := range got {
		want := 0
		if row > 0 {
			want = len(symbols) - int(order[row-1])
		}
		if r.Position() != want || r.Symbol() != next[want] {
			t.Fatalf("%v, %+v: row %d has position %d and symbol %d, want %d and %d", name, plan, row, r.Position(), r.Symbol(), want, next[want])
		}
	}
	return stretches
}

func TestEveryPlanGivesTheSortedPrefixes(t *testing.T) {
	oversized := 0
	for seed := range 70 {
		rng := texttest.Random(seed)
		sigma := append([]int{1, 1 << 20}, texttest.Sigmas...)[seed%7]
		symbols := shifted(texttest.New(rng, 1+rng.IntN(1+rng.IntN(8000)), max(2, sigma)))
		if sigma == 1 {
			symbols = slices.Repeat([]uint32{1}, len(symbols))
		}
		blocks := 1 + rng.IntN(20)
		plan := Plan{Period: 4 << rng.IntN(10), Blocks: blocks, Passes: 1 + rng.IntN(blocks), Workers: 1 + rng.IntN(3), Threads: 1 + rng.IntN(3)}
		if checkSort(t, seed, symbols, plan) > blocks {
			oversized++
		}
	}
	if oversized == 0 {
		t.Error("no block was too large for its worker")
	}
}

// Repeats must not unbalance the blocks, which would cost time.
func TestRepetitiveTextsWithTheShippedPlans(t *testing.T) {
	const n = 100_000
	for name, codes := range texttest.Repetitive(n) {
		symbols := shifted(codes)
		plans := Plans(len(symbols), 4, 2)
		for _, plan := range []Plan{plans[0], plans[len(plans)-1]} {
			if stretches := checkSort(t, name, symbols, plan); plan.Blocks < 4 || stretches != plan.Blocks {
				t.Errorf("%s, %+v: %d stretches", name, plan, stretches)
			}
		}
	}
}

func TestAPanicInTheSinkReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "full" {
			t.Errorf("recovered %v", cause)
		}
	}()
	symbols := shifted(texttest.New(texttest.Random(1), 5000, 20))
	committed := 0
	Sort(textOf(symbols), Options{Plan: Plan{Period: 64, Blocks: 16, Passes: 1, Workers: 4, Threads: 4}}, func(_, first int, rows []Row) func() {
		if first <= 1000 && 1000 < first+len(rows) {
			panic("full")
		}
		return func() {
			if first != committed {
				t.Errorf("row %d is committed after %d", first, committed)
			}
			committed += len(rows)
		}
	})
}

func TestSharedBitsAndItsGoTwin(t *testing.T) {
	rng := texttest.Random(1)
	const limit, period = 1000, 37
	for range 300 {
		text := make([]byte, 400)
		bit := func(i int) byte { return text[i>>3] >> (i & 7) & 1 }
		for i := range 8 * len(text) {
			value := byte(rng.IntN(2))
			if i >= period && rng.IntN(500) > 0 {
				value = bit(i - period)
			}
			text[i>>3] |= value << (i & 7)
		}
		p := 2000 + rng.IntN(1000)
		q := p - period*rng.IntN(9)
		want := 0
		for want < limit && bit(p-1-want) == bit(q-1-want) {
			want++
		}
		for _, shared := range []func([]byte, int, int, int) int{sharedBits, sharedBitsGo} {
			if got := min(limit, shared(text, p, q, limit)); got != want&^7 {
				t.Fatalf("%d bits shared before %d and %d, want %d", got, p, q, want&^7)
			}
		}
	}
}
