package bwtrev

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/oracle"
)

func dnaFile(t *testing.T, contigs [][]byte, sample int, totalShift uint, sampleBytes int) []byte {
	t.Helper()
	text := texttest.Layout(contigs).Text
	opts := bwtsort.Options{Sample: sample, Period: bwtsort.Period(text.Len(), sample, 40), Threads: 3, Progress: func(string, int64, int64) {}}
	sorted := bwtsort.Sort(text, opts)
	var file bytes.Buffer
	w := container.NewWriter(&file)
	newDNA(sorted, totalShift, opts.Threads).write(w, sorted, sampleBytes, opts)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func loadedDNA(t *testing.T, content []byte) *DNA {
	t.Helper()
	f, err := container.FromBytes("test", content)
	if err != nil {
		t.Fatal(err)
	}
	d := LoadDNA(f)
	if d == nil {
		t.Fatal(f.Err())
	}
	return d
}

// loops is one choice of the loops that assembly replaces.
type loops struct {
	descents func(*DNA, []Lane, []Lane, []uint64, int, bool) int
	walks    func(*DNA, []walk, []walk) int
	branch   func(*DNA, []Range, [][4]Range) int
	next     func(*DNA, []int) int
	prefetch func(*DNA, []int)
}

func chosenLoops() loops { return loops{stepDescents, stepWalks, branchRanges, nextRows, prefetchRows} }

func (l loops) use() {
	stepDescents, stepWalks, branchRanges, nextRows, prefetchRows = l.descents, l.walks, l.branch, l.next, l.prefetch
}

// eachDNA runs a check on awkward texts, with totals every few lines as a huge
// text has them, and with the assembly loops and their Go twins.
func eachDNA(t *testing.T, check func(t *testing.T, r oracle.Random, d *DNA, text []byte, positions []int)) {
	defer chosenLoops().use()
	choices := []loops{chosenLoops(), {stepDescentsGo, stepWalksGo, branchRangesGo, nextRowsGo, prefetchRowsGo}}
	const seedsEach = 24
	for seed := range seedsEach * len(choices) {
		choices[seed/seedsEach].use()
		r := oracle.NewRandom(seed)
		contigs := r.Contigs(1 << r.IntN(12))
		d := loadedDNA(t, dnaFile(t, contigs, 1+r.IntN(20), []uint{7, 9, countBits}[seed%3], 1<<20))
		text := texttest.Spell(contigs)
		if check(t, r, d, text, texttest.PositionsByRow(text)); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

func TestDNAStepsAndLocates(t *testing.T) {
	eachDNA(t, func(t *testing.T, _ oracle.Random, d *DNA, text []byte, positions []int) {
		text = append(text, '$')
		locator := d.NewLocator()
		for row, position := range positions {
			code, next := d.Next(row)
			if code != bytes.IndexByte([]byte("ACGT"), text[position]) || positions[next] != (position+1)%len(positions) {
				t.Fatalf("row %d at position %d leads by %d to position %d", row, position, code, positions[next])
			}
			if got := d.Position(row); got != position {
				t.Fatalf("row %d is at %d, want %d", row, got, position)
			}
			locator.Add(row, row)
		}
		batched := make([]int, len(positions))
		for locator.Len() > 0 {
			for _, row := range locator.Advance() {
				batched[row.ID] = row.Position
			}
		}
		if !slices.Equal(batched, positions) {
			t.Error("the locator disagrees")
		}
	})
}

func TestChildrenAllIsExtendByEachBase(t *testing.T) {
	eachDNA(t, func(t *testing.T, r oracle.Random, d *DNA, _ []byte, _ []int) {
		ranges := []Range{{0, d.Rows()}}
		for range r.IntN(300) {
			lo := r.IntN(d.Rows())
			ranges = append(ranges, Range{lo, lo + r.IntN(d.Rows()-lo+1)})
		}
		children := make([][4]Range, len(ranges))
		d.ChildrenAll(ranges, children)
		for i, parent := range ranges {
			for code, child := range children[i] {
				if want := d.Extend(parent, code); child != want {
					t.Fatalf("%v by %d is %v, want %v", parent, code, child, want)
				}
			}
		}
	})
}

func TestDNADescentsFindThePatternsRows(t *testing.T) {
	eachDNA(t, func(t *testing.T, r oracle.Random, d *DNA, text []byte, positions []int) {
		const length = 6
		bases := r.Bases(40 * length)
		patterns := texttest.PackBases(bases)
		var descents, paused []Lane
		for id := range 40 {
			descents = append(descents, Lane{Range{0, d.Rows()}, uint32(id * length), uint32((id + 1) * length), id})
		}
		for len(descents) > 0 {
			descents, paused = d.StepAll(descents, paused, patterns.Words, 1, false)
		}
		if len(paused) != 40 {
			t.Fatalf("%d descents came back", len(paused))
		}
		for _, descent := range paused {
			matched := bases[descent.ID*length : descent.At]
			for row, position := range positions {
				if bytes.HasSuffix(text[:position], matched) != (descent.Lo <= row && row < descent.Hi) {
					t.Fatalf("%s has rows %v, which is wrong for row %d", matched, descent.Range, row)
				}
			}
			if descent.At == descent.Stop {
				continue
			}
			nearSeparator := d.line(descent.Lo).hasSeparator() || d.line(descent.Hi).hasSeparator()
			if bytes.Contains(text, bases[descent.ID*length:descent.At+1]) && !(nearSeparator && bases[descent.At] == 'A') {
				t.Fatalf("%s paused though it goes on", matched)
			}
		}
	})
}

func TestEachDescentStepsOrPausesAsPromised(t *testing.T) {
	eachDNA(t, func(t *testing.T, r oracle.Random, d *DNA, _ []byte, _ []int) {
		descents := make([]Lane, 1+r.IntN(300))
		for id := range descents {
			lo := r.IntN(d.Rows())
			size := r.IntN(1 + min(d.Rows()-lo, 1<<r.IntN(9)))
			descents[id] = Lane{Range{lo, lo + size}, uint32(id), uint32(id + 1 + r.IntN(2)), id}
		}
		patterns := texttest.PackBases(r.Bases(len(descents)))
		minSize, atSamples := r.IntN(3), r.IntN(2) == 0
		going, paused := d.StepAll(slices.Clone(descents), nil, patterns.Words, minSize, atSamples)
		var ids []int
		for i, got := range slices.Concat(going, paused) {
			want, code := descents[got.ID], patterns.At(got.ID)
			next := d.Extend(want.Range, code)
			atSample := atSamples && want.Size() == 1 && d.Sampled(want.Lo)
			nearSeparator := code == 0 && (d.line(want.Lo).hasSeparator() || d.line(want.Hi).hasSeparator())
			steps := next.Size() >= minSize && !atSample && !(nearSeparator && got == want)
			if steps {
				want.Range = next
				want.At++
			}
			if got != want || (i < len(going)) != (steps && want.At < want.Stop) {
				t.Fatalf("descent %v became %v, want %v; it goes on: %t", descents[got.ID], got, want, i < len(going))
			}
			ids = append(ids, got.ID)
		}
		if slices.Sort(ids); len(ids) != len(descents) || len(slices.Compact(ids)) != len(descents) {
			t.Errorf("%d descents became %d and %d, or some came twice", len(descents), len(going), len(paused))
		}
	})
}

func TestLoopsTakeRowsBeyond32Bits(t *testing.T) {
	const shift = 1 << 32
	eachDNA(t, func(t *testing.T, r oracle.Random, small *DNA, _ []byte, _ []int) {
		if small.totalShift != countBits {
			return
		}
		// The same rows behind shift others, whose memory is never touched.
		d := *small
		d.file = nil
		d.rows += shift
		d.endRow += shift
		d.lines = memory.Alloc[uint64](shift/lineRows*lineWords + len(small.lines))
		defer memory.Free(&d.lines)
		copy(d.lines[shift/lineRows*lineWords:], small.lines)
		d.totals = append(make([]uint64, shift>>countBits*totalWords), small.totals...)
		for code := range 4 {
			d.totals[shift>>countBits*totalWords+code] += shift
		}

		const searches = 50
		patterns := texttest.PackBases(r.Bases(searches))
		var ranges []Range
		var descents []Lane
		var walks []walk
		for id := range searches {
			lo := r.IntN(small.rows)
			ranges = append(ranges, Range{shift + lo, shift + lo + r.IntN(small.rows-lo+1)})
			descents = append(descents, Lane{ranges[id], uint32(id), uint32(id + 2), id})
			walks = append(walks, walk{row: shift + lo, id: uint32(id)})
		}
		extend := func(id, code int) Range {
			next := small.Extend(Range{ranges[id].Lo - shift, ranges[id].Hi - shift}, code)
			return Range{next.Lo + shift, next.Hi + shift}
		}
		children := make([][4]Range, searches)
		d.ChildrenAll(ranges, children)
		for id := range searches {
			if code := r.IntN(4); children[id][code] != extend(id, code) {
				t.Fatalf("%v by %d is %v, want %v", ranges[id], code, children[id][code], extend(id, code))
			}
		}
		going, paused := d.StepAll(descents, nil, patterns.Words, 0, false)
		for _, descent := range slices.Concat(going, paused) {
			code := patterns.At(descent.ID)
			if leftAnA := code == 0 && int(descent.At) == descent.ID; !leftAnA && descent.Range != extend(descent.ID, code) {
				t.Fatalf("descent %v, want rows %v", descent, extend(descent.ID, code))
			}
		}
		walks, _ = d.walkAll(walks, nil)
		for _, w := range walks {
			if code, next := small.Next(ranges[w.id].Lo - shift); code != Separator && w.row != next+shift {
				t.Fatalf("row %d leads to %d, want %d", ranges[w.id].Lo, w.row, next+shift)
			}
		}
	})
}

func TestARowOutsideTheTransformIsAnError(t *testing.T) {
	eachDNA(t, func(t *testing.T, r oracle.Random, d *DNA, _ []byte, _ []int) {
		ranges := make([]Range, 1+r.IntN(40))
		ranges[r.IntN(len(ranges))].Hi = 1 << (20 + r.IntN(44))
		var descents []Lane
		for _, rows := range ranges {
			descents = append(descents, Lane{Range: rows, Stop: 1})
		}
		for _, read := range []func(){
			func() { d.StepAll(descents, nil, []uint64{0, 0}, 1, false) },
			func() { d.ChildrenAll(ranges, make([][4]Range, len(ranges))) },
		} {
			err := func() (err error) {
				defer d.file.Protect(&err)()
				read()
				return nil
			}()
			if err == nil {
				t.Errorf("%v gave no error", ranges)
			}
		}
	})
}

func TestDNASamplesInManyPassesAreTheSame(t *testing.T) {
	for seed := range 10 {
		contigs := oracle.NewRandom(seed).Contigs(3000)
		if !bytes.Equal(dnaFile(t, contigs, 1+seed, countBits, 1<<20), dnaFile(t, contigs, 1+seed, countBits, 50*seed)) {
			t.Errorf("seed %d: other bytes", seed)
		}
	}
}
