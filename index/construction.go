package index

import (
	"fmt"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
)

// A construction is one build under way.
type construction struct {
	BuildOptions
	file     *container.Writer
	contigs  *layout.Layout
	freeText func() // for when the packed symbols have served
	source   []byte
	titles   []byte // or nil
}

func (c construction) run() error {
	recipe := recipeFor(c.Kind, c.Alphabet)
	write, err := recipe.plan(c)
	if err != nil {
		return err
	}
	if !recipe.writesHead {
		c.writeHead()
	}
	if c.file.Err() == nil {
		write()
	}
	return c.file.Close()
}

// writeHead writes the sections that every index starts with, which fixes the file's version.
func (c construction) writeHead() {
	c.file.Ints("index", int(c.Kind), int(c.Alphabet))
	c.file.Bytes("index.source", c.source)
	if c.titles != nil {
		c.file.Bytes(titlesSection, c.titles)
	}
	c.contigs.Write(c.file)
	if c.Kind != KindCompressed {
		c.contigs.WriteSymbols(c.file)
	}
}

// baseMemory allows for the program, its buffers, and a layout with the garbage from growing it.
func (o BuildOptions) baseMemory(layoutBytes int) int { return 20<<20 + o.Threads<<19 + 3*layoutBytes }

func (c construction) baseMemory() int { return c.BuildOptions.baseMemory(c.contigs.Bytes()) }

// tooLittleMemory is the refusal of a cap below what the build needs.
func (c construction) tooLittleMemory(needed int) error {
	return fmt.Errorf("a memory cap of %dM is too low: this reference needs at least %dM", c.Memory>>20, needed>>20+1)
}

// stage runs a step that cannot tell how far it has come, unless writing has failed.
func (c construction) stage(name string, run func()) {
	if c.file.Err() == nil {
		c.Progress(name, 0, 1)
		run()
		c.Progress(name, 1, 1)
	}
}

func (c construction) writeDictionaries(bwt bwtrev.BWT, p compact.Parameters) {
	if c.file.Err() == nil {
		compact.Write(c.file, bwt, p, c.Threads, func(done, total int64) { c.Progress("Dictionaries", done, total) })
	}
}
