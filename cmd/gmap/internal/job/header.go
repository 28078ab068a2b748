package job

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/samtag"
)

// escapes are those of bwa.
var escapes = strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\\`, `\`)

func isHeaderText(value string) bool { return strings.HasPrefix(value, "@") }

// Headers holds the values of -H: text that starts with '@', and files.
type Headers []string

func (*Headers) Type() string   { return "header" }
func (*Headers) String() string { return "" }
func (*Headers) Gathers()       {}

func (h *Headers) Set(value string) error {
	if value == "" {
		return errors.New("want header lines or a file name")
	}
	*h = append(*h, value)
	return nil
}

func (h Headers) files() []string { return slices.DeleteFunc(slices.Clone(h), isHeaderText) }

// readHeaders takes the lines of -H.
func (j *ReadsJob) readHeaders() error {
	for _, value := range j.Headers {
		text := input.NewScanner(strings.NewReader(escapes.Replace(value)), "-H")
		if !isHeaderText(value) {
			file, err := j.App.Open(value)
			if err != nil {
				return err
			}
			defer file.Close()
			text = input.NewScanner(file, file.Name())
		}
		if err := j.addHeaderLines(text); err != nil {
			return err
		}
	}
	return nil
}

func (j *ReadsJob) addHeaderLines(text *input.Scanner) error {
	warned := false
	for first, ok := text.NextLine(false); ok; first, ok = text.NextLine(false) {
		line := string(text.AppendLine(nil))
		if !strings.Contains(line, "\t") {
			line = escapes.Replace(line) // as echo writes them
		}
		switch err := samtag.CheckHeaderLine(line); {
		case first != '@' && text.Kind() != input.Text && text.Kind() != "SAM":
			return text.WrongKind("header lines of SAM")
		case first != '@':
			if !warned {
				j.App.Warn(fmt.Sprintf("%s: line %d: lines that do not start with '@' are left out of the header", text.Name(), text.Line()))
			}
			warned = true
		case err != nil:
			return text.Fail("", text.Line(), err)
		case strings.HasPrefix(line, "@HD") && samtag.HeaderField(line, "SO") == "coordinate":
			j.App.Warn(text.Name() + ": the @HD line is left out, since the records are not sorted by coordinate")
		default:
			j.HeaderLines = append(j.HeaderLines, line)
		}
	}
	if text.Err() != nil {
		return text.Fail("", 0, text.Err())
	}
	return nil
}

// copyHeaders takes the lines of the reads' BAM headers that -C keeps.
func (j *ReadsJob) copyHeaders() (err error) {
	var kinds, history []string
	if j.ReadGroups == nil {
		kinds = append(kinds, "@RG")
	}
	if j.MindsOrigin {
		kinds = append(kinds, "@PG", "@CO")
	}
	if !j.Format.IsSAM() || !j.CopyComment || kinds == nil {
		return nil
	}
	j.CopiedGroups, history, err = j.reader.Headers(kinds, j.HeaderLines)
	j.HeaderLines = append(history, j.HeaderLines...)
	return err
}
