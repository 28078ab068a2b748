package sam

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gmap/gmap/internal/samtag"
)

// A ReadGroup is a valid @RG line. The zero value is no read group.
type ReadGroup struct{ line, id string }

// String returns the line, with tabs between its fields, or "" for no read group.
func (g ReadGroup) String() string { return g.line }

// ParseReadGroup checks an @RG line whose fields are separated by tabs or by `\t`.
// It does not use hts's parser, which panics on some malformed lines.
func ParseReadGroup(line string) (ReadGroup, error) {
	return parseReadGroup(strings.ReplaceAll(line, `\t`, "\t"))
}

// UnmarshalText is ParseReadGroup for a line of a header, in which `\t` is no tab.
func (g *ReadGroup) UnmarshalText(line []byte) (err error) {
	*g, err = parseReadGroup(string(line))
	return err
}

func parseReadGroup(line string) (ReadGroup, error) {
	group := ReadGroup{line: line}
	fields, ok := strings.CutPrefix(group.line, "@RG\t")
	if !ok {
		return ReadGroup{}, errors.New(`sam: a read group starts with @RG and a tab, as in '@RG\tID:lane1\tSM:sample'`)
	}
	seen := map[string]bool{}
	for field := range strings.SplitSeq(fields, "\t") {
		if len(field) < 4 || !samtag.IsName(field[0], field[1]) || field[2] != ':' {
			return ReadGroup{}, fmt.Errorf("sam: read group field %q is not of the form XX:value", field)
		}
		tag, value := field[:2], field[3:]
		if strings.ContainsFunc(value, breaksLine) || tag == "ID" && !samtag.IsPrintable([]byte(value)) {
			return ReadGroup{}, fmt.Errorf("sam: read group field %q holds a character that SAM forbids", field)
		}
		if seen[tag] {
			return ReadGroup{}, fmt.Errorf("sam: the read group has two %s fields", tag)
		}
		seen[tag] = true
		if tag == "ID" {
			group.id = value
		}
	}
	if group.id == "" {
		return ReadGroup{}, errors.New("sam: the read group has no ID field")
	}
	return group, nil
}
