package placing

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/oracle"
	"github.com/gmap/gmap/io/fastq"
)

// A placementList is a Sink that keeps the concordant placements.
type placementList [][2]index.Place

func (*placementList) Begin([]Read, int)     {}
func (*placementList) Alone(int, *Hit) error { return nil }

func (l *placementList) Together(hits *[2]Hit, _ int) error {
	*l = append(*l, [2]index.Place{hits[0].Place, hits[1].Place})
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The partner has too many places for a table, and each of its bases has another penalty.
func TestPenaltiesInWindowsFollowTheStrand(t *testing.T) {
	random := oracle.NewRandom(1)
	anchor, repeat := random.Bases(30), random.Bases(30)
	x := indexOf(slices.Repeat(repeat, 500), slices.Concat(anchor, repeat))
	defer x.Close()

	for _, orientation := range []align.Orientation{align.FR, align.FF} {
		partner := nucleotide.Append(nil, repeat, orientation == align.FR)
		partner[3] = 'N'
		opts := Options{Search: index.MismatchOptions{Max: 1, MaxPenalty: 100}, MaxRecords: 1, MaxInsert: 100, Orientation: orientation}
		opts.AppendPenalties = func(dst []byte, _ *fastq.Record, length int) []byte {
			for i := range length {
				dst = append(dst, byte(i+1))
			}
			return dst
		}
		var got placementList
		placer := must(NewPlacer(x, index.EngineFastest, &opts, &got, new(Stats)))
		must(0, placer.Place([]fastq.Record{{Seq: anchor, Mate: 1}, {Seq: partner, Mate: 2}}))
		if want := (placementList{{{Contig: 1}, {Contig: 1, Start: 30, Reverse: orientation == align.FR}}}); !slices.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", orientation, got, want)
		}
	}
}

func indexOf(contigs ...[]byte) *index.Index {
	builder := must(index.NewBuilder(index.BuildOptions{Threads: 1}))
	for i, contig := range contigs {
		must(0, builder.StartContig(fmt.Sprint("c", i)))
		must(builder.Write(contig))
	}
	return must(builder.Build())
}

// placeWithTable returns a pair's placements, and the finder as the search left it.
func placeWithTable(x *index.Index, opts Options, limit int, first, second []byte) (got placementList, _ *partnerFinder) {
	placer := must(NewPlacer(x, index.EngineFastest, &opts, &got, new(Stats)))
	placer.pairing.partners.table.limit = limit
	must(0, placer.Place([]fastq.Record{{Seq: first, Mate: 1}, {Seq: second, Mate: 2}}))
	return got, &placer.pairing.partners
}

func TestBlocksOfAnyLengthGiveTheSamePlacements(t *testing.T) {
	random := oracle.NewRandom(2)
	x := indexOf(random.Bases(9000), random.Bases(300), random.Bases(5000))
	defer x.Close()
	for _, mates := range [][2]string{{"GAT", "TCA"}, {"GATC", "TA"}, {"ACGGT", "CTTAG"}} {
		for _, orientation := range []align.Orientation{align.FR, align.RF, align.FF} {
			opts := Options{Search: index.MismatchOptions{Max: len(mates[0]) / 5, AllStrata: true}, MaxRecords: math.MaxInt, MinInsert: 20, MaxInsert: 90, Orientation: orientation}
			want, _ := placeWithTable(x, opts, maxTable, []byte(mates[0]), []byte(mates[1]))
			for _, limit := range []int{2, 40, 200} {
				got, _ := placeWithTable(x, opts, limit, []byte(mates[0]), []byte(mates[1]))
				if len(want) == 0 || !slices.Equal(got, want) {
					t.Errorf("%v %v, %d keys: %d placements, want %d", mates, orientation, limit, len(got), len(want))
				}
			}
		}
	}
}

// Both mates lie everywhere, but on one strand, so no anchor's span may cost its width.
func TestSpanWithoutPartnersCostsNothing(t *testing.T) {
	polyA := bytes.Repeat([]byte("A"), 5000)
	x := indexOf(polyA)
	defer x.Close()
	for _, limit := range []int{100, maxTable} {
		_, f := placeWithTable(x, Options{MaxRecords: 1, MaxInsert: 1000}, limit, polyA[:50], polyA[:50])
		if n := len(f.table.keys); n == 0 || n > limit {
			t.Errorf("the table has %d keys, with a limit of %d", n, limit)
		}
		if n := len(f.table.within(0, span{0, len(polyA)}, true)); n > 0 {
			t.Errorf("%d blocks are searched on the reverse strand", n)
		}
	}
}
