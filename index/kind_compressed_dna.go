package index

import (
	"cmp"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/search"
)

const (
	compressedSample = 32
	compressedGroup  = 1024
)

// compressedDNA is a transform in entropy-coded groups, without the text.
type compressedDNA struct {
	invertedText
	bwt *bwtrev.General
}

func (c construction) compressedForm() bwtrev.Form {
	return bwtrev.Form{SampleStep: cmp.Or(c.Sample, compressedSample), GroupLength: compressedGroup, Compressed: true, Inverse: true}
}

func (c construction) planCompressedDNA() (write func(), err error) {
	form := c.compressedForm()
	plan, err := c.planDNA(form.SampleStep, form.Memory(c.contigs.Len()+1, len(layout.DNA.Letters)))
	return func() {
		sorted, free := c.sortDNA(plan)
		defer free()
		c.stage("Compressing", func() {
			bwt := bwtrev.CompressDNA(sorted, form, c.Threads)
			defer bwt.Free()
			bwt.Save(c.file)
		})
	}, err
}

func loadCompressedDNA(f *container.File, contigs *layout.Layout) parts {
	k := &compressedDNA{bwt: bwtrev.LoadGeneral(f)}
	if spansLayout(f, k.bwt, contigs) {
		k.inverse = bwtrev.LoadInverse(f, k.bwt, k.bwt.SampleStep())
	}
	return k
}

func (k *compressedDNA) transform() bwtrev.BWT { return k.bwt }

func (k *compressedDNA) rootTable() mismatch.Root { return nil }

func (k *compressedDNA) engines() []Engine { return []Engine{EngineCompressed} }

func (k *compressedDNA) newEngine(Engine) (search.Plain, search.Engine) {
	return backward.Plain{BWT: k.bwt}, backward.NewBatch(backward.OnGroups(k.bwt))
}

func (k *compressedDNA) parameters() []Parameter { return describeGroups(k.bwt) }
