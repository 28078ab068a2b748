package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/samtag"
)

// escapes are those of bwa.
var escapes = strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\\`, `\`)

func isHeaderText(value string) bool { return strings.HasPrefix(value, "@") }

// headerFiles returns the values of -H that are no text.
func (j *ReadsJob) headerFiles() []string {
	return slices.DeleteFunc(slices.Clone(j.Headers), isHeaderText)
}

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
