package fasta

import (
	"errors"
	"fmt"
	"hash/maphash"

	"github.com/gmap/gmap/internal/input"
)

// pieceSize is how many bases a Sink gets at once: enough for its cost per call
// not to matter, and few enough to stay in the cache.
const pieceSize = 16 << 10

// maxContig is SAM's limit. Tests lower it.
var maxContig int64 = 1<<31 - 1

// A parser checks a FASTA file, and sends its contigs to a Sink.
type parser struct {
	dst     Sink
	text    *input.Scanner
	protein bool
	rename  func(title string) string

	header     []byte
	name       []byte // of the current contig, in header; nil before the first
	headerLine int64
	length     int64  // of the current contig so far, less piece
	piece      []byte // bases not yet sent
	anyBase    bool

	names           nameSet
	letters         composition // of the start of every contig
	empty, oddNames warning
}

func newParser(dst Sink, text *input.Scanner, opts Options) *parser {
	return &parser{
		dst:      dst,
		text:     text,
		protein:  opts.Protein,
		rename:   opts.Rename,
		names:    nameSet{seed: maphash.MakeSeed()},
		empty:    warning{warn: opts.Warn, file: text.Name(), others: "empty contigs are left out"},
		oddNames: warning{warn: opts.Warn, file: text.Name(), others: "contig names that SAM forbids are kept"},
	}
}

func (p *parser) parse() (err error) {
	for err == nil {
		switch first, ok := p.text.NextLine(true); {
		case !ok:
			return p.finish()
		case first == '>':
			if err = p.endContig(); err == nil {
				err = p.startContig()
			}
		case p.name == nil:
			err = p.text.WrongKind("a reference in FASTA")
		default:
			err = p.readBases()
		}
	}
	return err
}

// readBases reads to the end of the line.
func (p *parser) readBases() error {
	for {
		p.piece = p.text.AppendRun(p.piece, input.Letters, pieceSize)
		if p.length+int64(len(p.piece)) > maxContig {
			return p.fail(p.text.Line(), fmt.Errorf("the contig is longer than SAM's limit of %d bases; split it", maxContig))
		}
		if len(p.piece) == pieceSize {
			if err := p.flush(); err != nil {
				return err
			}
		}
		if p.text.SkipBlanks() {
			return nil
		}
		if next, _ := p.text.Peek(); !input.Letters.Has(next) {
			return p.fail(p.text.Line(), input.NotABase(next))
		}
	}
}

// flush sends the pending bases, after their contig's name if they are its first.
func (p *parser) flush() error {
	if len(p.piece) == 0 {
		return nil
	}
	if p.length == 0 {
		if err := p.sendName(); err != nil {
			return err
		}
	}
	_, err := p.dst.Write(p.piece)
	p.length += int64(len(p.piece))
	p.piece = p.piece[:0]
	return p.ofSink(err)
}

func (p *parser) sendName() error {
	if !p.protein && p.letters.addContig(p.piece) {
		return p.fail(p.headerLine, errProtein)
	}
	if stranger, found := forbiddenBySAM(p.name); found {
		p.oddNames.give(p.name, p.headerLine, "SAM forbids "+input.NameByte(stranger)+" there in a name; it is kept, but some tools may refuse the output")
	}
	if err := p.claimName(); err != nil {
		return err
	}
	p.anyBase = true
	return p.ofSink(p.dst.StartContig(string(p.name)))
}

func (p *parser) claimName() error {
	if first := p.names.add(p.name, p.headerLine); first > 0 {
		return p.fail(p.headerLine, fmt.Errorf("duplicate contig name, first used on line %d; names end at the first blank and must differ (seqkit rename makes them)", first))
	}
	return nil
}

// ofSink places an error of the Sink's, if there is one.
func (p *parser) ofSink(err error) error {
	if err == nil {
		return nil
	}
	return &input.Error{File: p.text.Name(), Item: contigItem(p.name), Err: err}
}

func (p *parser) startContig() error {
	p.headerLine, p.length = p.text.Line(), 0
	p.header = p.text.AppendLine(p.header[:0])
	if p.rename != nil {
		p.header = append(p.header[:1], p.rename(string(p.header[1:]))...)
	}
	p.name, _, _ = input.SplitHeader(p.header)
	if err := checkName(p.name); err != nil || p.text.Err() != nil {
		return p.fail(p.headerLine, err)
	}
	return nil
}

func (p *parser) endContig() error {
	if p.name == nil || p.length > 0 || len(p.piece) > 0 {
		return p.flush()
	}
	p.empty.give(p.name, p.headerLine, "the contig is empty and is left out")
	return p.claimName()
}

func (p *parser) finish() error {
	if err := p.text.Err(); err != nil {
		return p.fail(p.text.Line(), err)
	}
	if !p.anyBase && len(p.piece) == 0 {
		return p.text.Fail("", 0, errors.New("the reference has no bases"))
	}
	if err := p.endContig(); err != nil {
		return err
	}
	if p.letters.isProtein() {
		return p.text.Fail("", 0, errProtein)
	}
	p.empty.summarise()
	p.oddNames.summarise()
	return nil
}

func (p *parser) fail(line int64, cause error) error {
	return p.text.Fail(contigItem(p.name), line, cause)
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
