package aligner

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// An AltSource says which contigs are ALT contigs. The zero value takes a list beside the index, or else the names' endings.
type AltSource struct {
	None bool
	File string
	// Found says that the user did not name File. One that lists nothing or everything is then passed over with a warning.
	Found bool
}

// chooseAlternates sets j.Alternates, and returns their source in words.
func (j *Job) chooseAlternates(indexPath string) (source string, err error) {
	alt := j.Alt
	if alt.None {
		return "", nil
	}
	for _, ending := range []string{".alt", ".64.alt"} {
		if beside := strings.TrimSuffix(indexPath, prefix.Extension) + ending; alt.File == "" && input.IsRegular(beside) {
			alt = AltSource{File: beside, Found: true}
		}
	}
	contigs := j.Index.Contigs()
	if alt.File == "" {
		if named := contigsCalled(contigs, hasAltEnding); len(named) < len(contigs) {
			j.Alternates = named
		}
		return "names that end in _alt or _fix", nil
	}

	names, err := j.readAltList(alt.File, contigs)
	if err != nil {
		return "", err
	}
	listed := contigsCalled(contigs, func(name string) bool { return names[name] > 0 })
	fault := ""
	switch {
	case len(names) == 0:
		fault = "the list of ALT contigs is empty"
	case len(listed) == len(contigs):
		fault = "the list of ALT contigs names every contig of the reference"
	default:
		j.Alternates = listed
		j.warnOfUnknownAlternates(alt.File, names)
		return alt.File, nil
	}
	if !alt.Found {
		return "", fmt.Errorf("%s: %s; --no-alt treats all contigs alike", alt.File, fault)
	}
	j.App.Warn(fmt.Sprintf("%s: %s, so all contigs are treated alike", alt.File, fault))
	return alt.File, nil
}

func hasAltEnding(name string) bool {
	return strings.HasSuffix(name, "_alt") || strings.HasSuffix(name, "_fix")
}

func contigsCalled(contigs []index.Contig, wanted func(name string) bool) (indexes []int) {
	for i := range contigs {
		if wanted(contigs[i].Name) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// warnOfUnknownAlternates uses up names.
func (j *Job) warnOfUnknownAlternates(path string, names map[string]int64) {
	listed := len(names)
	for _, i := range j.Alternates {
		delete(names, j.Index.Contigs()[i].Name)
	}
	if len(names) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(names)))
		j.App.Warn(fmt.Sprintf("%s: the reference lacks %s of the %d listed as ALT contigs, such as %s on line %d",
			path, cli.Plural(len(names), "name"), listed, input.Quote([]byte(first)), names[first]))
	}
}

// readAltList returns the names in the first column of bwa's .alt file, a list or a table, each with its line.
func (j *Job) readAltList(path string, contigs []index.Contig) (map[string]int64, error) {
	file, err := j.App.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text := input.NewScanner(file, file.Name())
	endsName := nameEnd(contigs)
	names := map[string]int64{}
	var line []byte
	for _, ok := text.NextLine(false); ok; _, ok = text.NextLine(false) {
		line = readLineStart(text, line[:0])
		if i := slices.IndexFunc(line, func(b byte) bool { return b < ' ' && b != '\t' }); i >= 0 {
			if kind := text.Kind(); kind != input.Text && kind != "SAM" {
				return nil, text.WrongKind("a list of ALT contigs")
			}
			return nil, text.Fail("", text.Line(), errors.New("the list of ALT contigs is damaged: it holds "+input.NameByte(line[i])))
		}
		// A list may be made of FASTA's header lines. Those of SAM start with '@'.
		name := bytes.TrimLeftFunc(line, func(c rune) bool { return c == '>' || endsName(c) })
		if end := bytes.IndexFunc(name, endsName); end >= 0 {
			name = name[:end]
		}
		if len(name) > 0 && name[0] != '@' && name[0] != '#' && string(name) != "sep=" {
			names[string(name)] = text.Line()
		}
	}
	if text.Err() != nil {
		return nil, text.Fail("", 0, text.Err())
	}
	return names, nil
}

// readLineStart consumes a line, and appends its start. In a .alt file, the rest may hold a whole contig's bases.
func readLineStart(text *input.Scanner, dst []byte) []byte {
	const kept = 4096
	dst = text.AppendRun(dst, input.LineText, kept)
	if len(dst) < kept {
		return text.AppendLine(dst)
	}
	for len(text.AppendRun(dst, input.LineText, 2*kept)) == 2*kept {
	}
	text.AppendLine(nil)
	return dst
}

// nameEnd returns a test for what stands round a name in a table: blanks, and the marks that no contig's name has.
func nameEnd(contigs []index.Contig) func(rune) bool {
	marks := slices.DeleteFunc([]rune(`,;|"'`), func(mark rune) bool {
		return slices.ContainsFunc(contigs, func(c index.Contig) bool { return strings.ContainsRune(c.Name, mark) })
	})
	return func(c rune) bool {
		return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) || slices.Contains(marks, c)
	}
}
