package kind

import (
	"cmp"
	"io"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/rank"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/twobit"
)

// The compressed kind of DNA has two forms, and the build chooses between them
// once it has sorted the text. Lines are about ten times as fast. Groups follow
// the entropy, which is far below two bits a base only where the text repeats.
type dnaForm int

const (
	groupsForm dnaForm = iota
	linesForm
)

const (
	compressedSample = 32
	compressedGroup  = 1024
)

// compressedGroups says how the compressed kind stores its groups, for any alphabet.
func (c Construction) compressedGroups() bwtrev.Form {
	return bwtrev.Form{SampleStep: cmp.Or(c.Sample, compressedSample), GroupLength: compressedGroup, Compressed: true, Inverse: true}
}

const (
	formSection = "compressed"
	// groupsShare is the most that groups may take of the lines' size, to be worth their slowness.
	groupsShare = 2.0 / 3
	// triedGroups is how many groups are coded to estimate the size of all.
	triedGroups = 256
)

func (c Construction) planCompressedDNA() (write func(), err error) {
	rows, groups := c.Contigs.Len()+1, c.compressedGroups()
	step := cmp.Or(c.Sample, linesSample) // a multiple of the groups' step, so the sort's period suits both
	laterBytes := max(groups.Memory(rows, len(layout.DNA.Letters)), twobit.Memory(rows, 2*len(c.Contigs.Separators()), step))
	plan, err := c.planDNA(step, laterBytes)
	plan.sort.Sample = groups.SampleStep // only they use the rows that the sort marks
	return func() {
		sorted, free := c.sortDNA(plan)
		defer free()
		if groupBitsPerRow(sorted) <= groupsShare*twobit.BitsPerRow {
			c.WriteHead()
			c.File.Ints(formSection, int(groupsForm))
			c.stage("Compressing", func() {
				bwt := bwtrev.CompressDNA(sorted, groups, c.Threads)
				defer bwt.Free()
				bwt.Save(c.File)
			})
			return
		}
		c.File.RequireVersion(2)
		c.WriteHead()
		c.File.Ints(formSection, int(linesForm))
		twobit.Write(c.File, sorted, step, plan.sort)
	}, err
}

// groupBitsPerRow estimates the size of a transform in groups, by coding some that are evenly spread over it.
func groupBitsPerRow(sorted *bwtsort.Result) float64 {
	const separator, symbols = 4, 5
	length := min(compressedGroup, sorted.Rows)
	groups := sorted.Rows / length
	tried := min(groups, triedGroups)
	coder := rank.NewBuilder(tried*length, symbols, compressedGroup, true)
	defer coder.Free()
	for i := range tried {
		first := i * groups / tried * length
		for row := first; row < first+length; row++ {
			quad, bit := sorted.Quads[row/64], row%64
			coder.Append(int(quad.Separator>>bit&1*separator | quad.High>>bit&1<<1 | quad.Low>>bit&1))
		}
	}
	file := container.NewWriter(io.Discard)
	coder.Finish().Save(file, "groups")
	_ = file.Close() // io.Discard never fails
	return 8 * float64(file.Written()) / float64(tried*length)
}

func (l *loader) loadCompressedDNA() {
	form := groupsForm // the only one of release 0.1.0, which recorded no choice
	if l.file.Has(formSection) {
		l.file.Ints(formSection, (*int)(&form))
		if l.file.Require(form == groupsForm || form == linesForm, formSection) {
			l.Form = [...]string{groupsForm: "groups", linesForm: "lines"}[form]
		}
	}
	if form == linesForm {
		l.loadLines()
		return
	}
	bwt := l.loadGroups(Compressed)
	l.NewEngine[EngineCompressed] = func() (search.Plain, search.Engine) {
		return backward.Plain{BWT: bwt}, backward.NewBatch(backward.OnGroups(bwt), nil)
	}
}
