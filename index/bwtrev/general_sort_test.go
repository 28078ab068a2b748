package bwtrev

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/blocksort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/texttest"
)

// layOut makes a contig of each stretch between two separators.
func layOut(t *testing.T, text []int, sigma int) *layout.Text {
	builder := layout.NewBuilder(packed.WidthFor(sigma), false)
	t.Cleanup(builder.Free)
	for rest := text[1:]; len(rest) > 0; {
		n := slices.Index(rest, Separator)
		if err := builder.StartContig("c"); err != nil {
			t.Fatal(err)
		}
		if err := builder.WriteCodes(texttest.Pack(rest[:n], packed.WidthFor(sigma)).Words, n); err != nil {
			t.Fatal(err)
		}
		rest = rest[n+1:]
	}
	contigs, err := builder.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return contigs.Text
}

// However the rows are cut into blocks, and whether or not the samples are
// streamed, the sections are those of a build in one piece.
func TestWriteGeneralGivesTheSameSections(t *testing.T) {
	defer func(old int) { mostHeldBytes = old }(mostHeldBytes)
	for seed := range 20 {
		rng := texttest.Random(seed)
		sigma := texttest.Sigmas[seed%len(texttest.Sigmas)]
		text := texttest.New(rng, 1+rng.IntN(12_000), sigma)
		form := Form{SampleStep: 1 + rng.IntN(3), GroupLength: 2 << rng.IntN(11), Compressed: seed%3 == 0, Inverse: true}
		_, want := reopenGeneral(t, text, sigma, form)

		mostHeldBytes = seed % 2 << 20
		plan := blocksort.Plan{Period: 64, Blocks: 2 + rng.IntN(30), Passes: 2, Workers: 3, Threads: 3}
		got := texttest.Reopen(t, func(w *container.Writer) {
			WriteGeneral(w, layOut(t, text, sigma), sigma, form, blocksort.Options{Plan: plan}).Free()
		})
		if streamed := got.Sections()[0].Name == samplesSection; streamed != (mostHeldBytes == 0) {
			t.Errorf("seed %d: streamed is %v with room for %d bytes", seed, streamed, mostHeldBytes)
		}
		for _, section := range want.Sections() {
			if !slices.Equal(got.Words(section.Name), want.Words(section.Name)) {
				t.Fatalf("seed %d: section %s differs", seed, section.Name)
			}
		}
	}
}
