package fasta

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io"

	"github.com/gmap/gmap/internal/input"
)

// lineWidth is long enough for biogo's allocations per line not to matter, and
// short enough for them to stay in the cache.
const lineWidth = 16 << 10

// maxContig is SAM's limit. Tests lower it.
var maxContig int64 = 1<<31 - 1

// A cleaner checks a FASTA file and gives it back in the one layout that biogo
// reads both rightly and quickly: bare names, no empty contigs, and long lines
// that hold only bases and always end in LF.
type cleaner struct {
	text    *input.Scanner
	protein bool
	rename  func(title string) string
	out     []byte // whole lines
	sent    int    // of out
	err     error  // io.EOF after a good file

	header     []byte
	name       []byte // of the current contig, in header; nil before the first
	headerLine int64
	length     int64  // of the current contig so far, less line
	line       []byte // bases not yet in out
	anyBase    bool

	names           nameSet
	letters         composition // of the start of every contig
	empty, oddNames warning
}

func newCleaner(text *input.Scanner, opts Options) *cleaner {
	return &cleaner{
		text:     text,
		protein:  opts.Protein,
		rename:   opts.Rename,
		names:    nameSet{seed: maphash.MakeSeed()},
		empty:    warning{warn: opts.Warn, file: text.Name(), others: "empty contigs are left out"},
		oddNames: warning{warn: opts.Warn, file: text.Name(), others: "contig names that SAM forbids are kept"},
	}
}

func (c *cleaner) Read(p []byte) (int, error) {
	for c.sent == len(c.out) {
		if c.err != nil {
			return 0, c.err
		}
		c.refill()
	}
	n := copy(p, c.out[c.sent:])
	c.sent += n
	return n, nil
}

// refill makes the next stretch of output, which may be empty, and checks its names.
func (c *cleaner) refill() {
	const maxPendingNames = 256
	c.out, c.sent = c.out[:0], 0
	for c.err == nil && len(c.out) < lineWidth && len(c.names.pending) < maxPendingNames {
		c.err = c.step()
	}
	if name, line, first := c.names.settle(); name != nil {
		c.out = c.out[:0]
		if c.err == nil || c.text.Err() == nil { // a failure of the input itself keeps its own place
			c.err = c.text.Fail(contigItem(name), line, fmt.Errorf("duplicate contig name, first used on line %d; names end at the first blank and must differ (seqkit rename makes them)", first))
		}
	}
}

// step consumes a header line, or bases up to the end of a line of the input
// or of the output.
func (c *cleaner) step() error {
	if len(c.line) == lineWidth {
		if err := c.flush(); err != nil {
			return err
		}
		return c.readBases()
	}
	switch first, ok := c.text.NextLine(true); {
	case !ok:
		return c.finish()
	case first == '>':
		if err := c.endContig(); err != nil {
			return err
		}
		return c.startContig()
	case c.name == nil:
		return c.text.WrongKind("a reference in FASTA")
	}
	return c.readBases()
}

// readBases reads until the input's line ends or the output's is full.
func (c *cleaner) readBases() error {
	for {
		c.line = c.text.AppendRun(c.line, input.Letters, lineWidth)
		if c.length+int64(len(c.line)) > maxContig {
			return c.fail(c.text.Line(), fmt.Errorf("the contig is longer than SAM's limit of %d bases; split it", maxContig))
		}
		if len(c.line) == lineWidth || c.text.SkipBlanks() {
			return nil
		}
		if next, _ := c.text.Peek(); !input.Letters.Has(next) {
			return c.fail(c.text.Line(), input.NotABase(next))
		}
	}
}

// flush moves the pending bases to the output, after the header if they are
// their contig's first.
func (c *cleaner) flush() error {
	if len(c.line) == 0 {
		return nil
	}
	if c.length == 0 {
		if !c.protein && c.letters.addContig(c.line) {
			return c.fail(c.headerLine, errProtein)
		}
		if stranger, found := forbiddenBySAM(c.name); found {
			c.oddNames.give(c.name, c.headerLine, "SAM forbids "+input.NameByte(stranger)+" there in a name; it is kept, but some tools may refuse the output")
		}
		c.names.add(c.name, c.headerLine)
		c.out = append(append(append(c.out, '>'), c.name...), '\n')
		c.anyBase = true
	}
	c.out = append(append(c.out, c.line...), '\n')
	c.length += int64(len(c.line))
	c.line = c.line[:0]
	return nil
}

func (c *cleaner) startContig() error {
	c.headerLine, c.length = c.text.Line(), 0
	c.header = c.text.AppendLine(c.header[:0])
	if c.rename != nil {
		c.header = append(c.header[:1], c.rename(string(c.header[1:]))...)
	}
	c.name, _, _ = input.SplitHeader(c.header)
	if err := checkName(c.name); err != nil || c.text.Err() != nil {
		return c.fail(c.headerLine, err)
	}
	return nil
}

func (c *cleaner) endContig() error {
	if c.name == nil || c.length > 0 || len(c.line) > 0 {
		return c.flush()
	}
	c.empty.give(c.name, c.headerLine, "the contig is empty and is left out")
	c.names.add(c.name, c.headerLine)
	return nil
}

func (c *cleaner) finish() error {
	if err := c.text.Err(); err != nil {
		return c.fail(c.text.Line(), err)
	}
	if !c.anyBase && len(c.line) == 0 {
		return c.text.Fail("", 0, errors.New("the reference has no bases"))
	}
	if err := c.endContig(); err != nil {
		return err
	}
	if c.letters.isProtein() {
		return c.text.Fail("", 0, errProtein)
	}
	c.empty.summarise()
	c.oddNames.summarise()
	return io.EOF
}

func (c *cleaner) fail(line int64, cause error) error {
	return c.text.Fail(contigItem(c.name), line, cause)
}

// A warning is a remark that may apply to millions of contigs. It is made for
// the first few, and the rest are counted.
type warning struct {
	warn   func(string)
	file   string
	others string
	count  int
}

const maxWarnings = 5

func (w *warning) give(contig []byte, line int64, remark string) {
	w.count++
	if w.count <= maxWarnings {
		w.say(contigItem(contig), line, remark)
	}
}

func (w *warning) summarise() {
	if w.count > maxWarnings {
		w.say("", 0, fmt.Sprintf("in all, %d %s", w.count, w.others))
	}
}

func (w *warning) say(item string, line int64, remark string) {
	if w.warn != nil {
		w.warn((&input.Error{File: w.file, Item: item, Line: line, Err: errors.New(remark)}).Error())
	}
}
