package index

import (
	"cmp"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/search"
)

const (
	compressedSample = 32
	compressedGroup  = 1024
)

// compressedGroups says how the compressed kind stores its groups, for any alphabet.
func (c construction) compressedGroups() bwtrev.Form {
	return bwtrev.Form{SampleStep: cmp.Or(c.Sample, compressedSample), GroupLength: compressedGroup, Compressed: true, Inverse: true}
}

// groupsDNA is a transform in entropy-coded groups, without the text.
type groupsDNA struct {
	invertedText
	bwt  *bwtrev.General
	name string // of the form, if the file records it
}

func (c construction) writeGroups(sorted *bwtsort.Result, form bwtrev.Form) {
	c.stage("Compressing", func() {
		bwt := bwtrev.CompressDNA(sorted, form, c.Threads)
		defer bwt.Free()
		bwt.Save(c.file)
	})
}

func loadGroupsDNA(f *container.File, contigs *layout.Layout) parts {
	k := &groupsDNA{bwt: bwtrev.LoadGeneral(f)}
	if f.Has(formSection) {
		k.name = formNames[groupsForm]
	}
	if spansLayout(f, k.bwt, contigs) {
		k.inverse = bwtrev.LoadInverse(f, k.bwt, k.bwt.SampleStep())
	}
	return k
}

func (k *groupsDNA) transform() bwtrev.BWT { return k.bwt }

func (k *groupsDNA) rootTable() mismatch.Root { return nil }

func (k *groupsDNA) engines() []Engine { return []Engine{EngineCompressed} }

func (k *groupsDNA) newEngine(Engine) (search.Plain, search.Engine) {
	return backward.Plain{BWT: k.bwt}, backward.NewBatch(backward.OnGroups(k.bwt))
}

func (k *groupsDNA) parameters() []Parameter { return describeGroups(k.bwt) }

func (k *groupsDNA) formName() string { return k.name }
