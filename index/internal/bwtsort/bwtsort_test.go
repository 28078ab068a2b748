package bwtsort

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/oracle"
)

func checkSort(t *testing.T, contigs [][]byte, sample, period, threads int) {
	t.Helper()
	l := texttest.Layout(contigs)
	period = Period(l.Len(), sample, period)
	got := Sort(l.Text, Options{sample, period, threads, func(string, int64, int64) {}})

	text := texttest.Spell(contigs)
	want := make([]Quad, 2*((len(text)+1)/128+1))
	text = append(text, '$')
	for row, position := range texttest.PositionsByRow(text[:len(text)-1]) {
		q, bit, symbol := &want[row/64], uint64(1)<<(row%64), planes[bytes.IndexByte([]byte("ACGT$"), text[position])]
		*q = Quad{q.Separator | symbol.Separator&bit, q.High | symbol.High&bit, q.Low | symbol.Low&bit, q.Sampled}
		if position%sample == 0 {
			q.Sampled |= bit
		}
		if position == len(text)-1 && got.EndRow != row {
			t.Errorf("the end is in row %d, want %d", got.EndRow, row)
		}
		if (position+1)%period == 0 && got.Waypoints[(position+1)/period] != uint64(row) {
			t.Fatalf("wrong waypoint for position %d", position)
		}
	}
	if got.Rows != len(text) || !slices.Equal(got.Quads, want) {
		t.Fatalf("wrong transform of %d symbols with sample %d, period %d, %d threads", len(text), sample, period, threads)
	}
}

func TestEveryShortText(t *testing.T) {
	for length := range 7 {
		for number := range 1 << (2 * length) {
			text := []byte("A")
			for i := range length {
				text = append(text, "ACTN"[number>>(2*i)&3])
			}
			if length < 5 || number%7 == 0 {
				checkSort(t, [][]byte{text}, 1+number%2, 1+number%5, 1)
			}
		}
	}
}

func TestAwkwardTexts(t *testing.T) {
	for seed := range 100 {
		r := oracle.NewRandom(seed)
		checkSort(t, r.Contigs(1<<r.IntN(15)), 1+r.IntN(12), []int{3, 13, 40, 73, 320, 900}[r.IntN(6)], 1+r.IntN(5))
	}
}

// These are long enough for several tiles to a part, threads that race, and ties that split.
func TestWorstCases(t *testing.T) {
	const n = 150_000
	r := oracle.NewRandom(0)
	half, unit := r.Bases(n/2), r.Bases(171)
	for name, contigs := range map[string][][]byte{
		"one letter":        {bytes.Repeat([]byte("A"), n)},
		"two letters":       {bytes.Repeat([]byte("AC"), n/2)},
		"own mirror":        {bytes.Repeat([]byte("AT"), n/2)},
		"satellite":         {bytes.Repeat(unit, n/171)},
		"mutated satellite": {r.Mutated(bytes.Repeat(unit, n/171), 300)},
		"Fibonacci":         {oracle.Fibonacci(n)},
		"halves":            {half, half},
		"tiny contigs":      slices.Collect(slices.Chunk(r.Bases(n), 20)),
		"equal contigs":     slices.Repeat([][]byte{[]byte("ACG")}, n/10),
	} {
		t.Run(name, func(t *testing.T) {
			checkSort(t, contigs, 10, 70, 2)
			checkSort(t, contigs, 10, DefaultPeriod, 1)
		})
	}
}

// satellites returns arrays of a unit that is itself made of diverged copies of a shorter one.
// They lie on both strands, and in contigs of which some are too short for a tail.
func satellites(r oracle.Random, bases int) (contigs [][]byte) {
	unit := r.Mutated(bytes.Repeat(r.Bases(5+r.IntN(170)), 3), 100)
	for bases > 0 {
		length := 1 + r.IntN(1<<(6+r.IntN(9)))
		array := bytes.Repeat(unit, length/len(unit)+2)[r.IntN(len(unit)):][:length]
		array = r.Mutated(array, 200)
		if r.IntN(2) == 0 {
			nucleotide.ReverseComplement(array)
		}
		contigs = append(contigs, array)
		bases -= length
	}
	return contigs
}

// Nearly all prefixes tie here. The longest period has horizons beyond any tail.
func TestSatellites(t *testing.T) {
	for seed := range 9 {
		checkSort(t, satellites(oracle.NewRandom(seed), 40_000), 10, []int{40, DefaultPeriod, 1000}[seed%3], 1+seed%2)
	}
}

func TestCoverMeetsEveryClass(t *testing.T) {
	for _, period := range []int{1, 2, 13, 14, 73, 74, 181, 320, 337, 338, 1024, 2600} {
		c := cover.New(period)
		for class := range period {
			if symbols := horizon(c, class); symbols >= period || period == DefaultPeriod && symbols > tailBases {
				t.Fatalf("period %d, class %d: needs %d symbols", period, class, symbols)
			}
		}
	}
}

func TestGoTwins(t *testing.T) {
	s, i, c, e, m, r := spread, insert, count, extendBases, mergeUntied, readClearTails
	defer func() { spread, insert, count, extendBases, mergeUntied, readClearTails = s, i, c, e, m, r }()
	readClearTails = readClearTailsGo
	spread, insert, count, extendBases, mergeUntied = spreadGo, insertGo, countGo, extendBasesGo, mergeUntiedGo
	checkSort(t, satellites(oracle.NewRandom(0), 30_000), 10, DefaultPeriod, 1)
	for seed := range 20 {
		r := oracle.NewRandom(seed)
		checkSort(t, r.Contigs(1<<(seed%16)), 1+r.IntN(12), 70, 1+r.IntN(3))
	}
}
