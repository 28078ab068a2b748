package reads

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A groupOrigin is where a read group was first defined, and how.
type groupOrigin struct {
	fields []string // sorted
	file   string
}

// Headers returns the BAM files' header lines of some kinds: the read groups, each once, and the rest.
// The reads' tags may also name a group of ownLines. It must come before the first Read.
func (r *Reader) Headers(kinds, ownLines []string) (groups []sam.ReadGroup, rest []string, err error) {
	r.groups = map[string]groupOrigin{}
	comments := map[string]bool{}
	for i, l := range r.lanes {
		// One program may fill the lanes' pipes in turn, so they are waited for only if there is cause.
		lines, err := l.headerLines(kinds, i == 0 || len(groups) > 0)
		if err != nil {
			return nil, nil, err
		}
		for _, line := range lines {
			switch file := l.files[0].Name(); {
			case isGroup(line):
				if groups, err = r.addGroup(groups, line, file); err != nil {
					return nil, nil, err
				}
			case samtag.CheckHeaderLine(line) != nil:
				r.slips.warnOnce(oddGroupLine, "%s: the header line %s is left out, as SAM does not allow it", file, input.Quote([]byte(line)))
			case !comments[line]:
				comments[line] = strings.HasPrefix(line, "@CO")
				rest = append(rest, line)
			}
		}
	}
	for _, line := range ownLines {
		if isGroup(line) {
			r.groups[samtag.GroupID(line)] = groupOrigin{}
		}
	}
	if !slices.Contains(kinds, "@RG") {
		r.groups = nil
	}
	return groups, rest, nil
}

func isGroup(line string) bool { return strings.HasPrefix(line, "@RG") }

// addGroup appends the group of an @RG line, unless it is known or has no ID.
func (r *Reader) addGroup(groups []sam.ReadGroup, line, file string) ([]sam.ReadGroup, error) {
	fields := validFields(line)
	group, err := sam.NewReadGroup(fields...)
	if err != nil || len(fields) < strings.Count(line, "\t") {
		r.slips.warnOnce(oddGroupLine, "%s: what SAM does not allow is left out of the header line %s", file, input.Quote([]byte(line)))
	}
	if err != nil {
		return groups, nil
	}
	id := samtag.GroupID(group.String())
	slices.Sort(fields)
	first, known := r.groups[id]
	if !known {
		r.groups[id] = groupOrigin{fields, file}
		return append(groups, group), nil
	}
	if first.file != file && !slices.Equal(first.fields, fields) {
		return nil, fmt.Errorf("%s: its read group %q differs from that of %s; map them apart, or give one group with -R", file, id, first.file)
	}
	return groups, nil
}

// checkGroupOf notes a read whose RG tag names a group that has no header line.
func (r *Reader) checkGroupOf(read *fastq.Record) {
	for field := range bytes.SplitSeq(read.Comment, []byte{'\t'}) {
		id, isGroup := bytes.CutPrefix(field, []byte("RG:Z:"))
		if _, known := r.groups[string(id)]; isGroup && !known {
			r.opts.Note(fmt.Sprintf("%s: no @RG line defines the read group %s of its tags, and some tools need one; -R gives all reads a group",
				r.lanes[r.current].files[0].Name(), input.Quote(id)))
			r.groups = nil
			return
		}
	}
}

// headerLines opens regular files anew, so that lanes hold no memory before their turn.
func (l Lane) headerLines(kinds []string, waitForPipes bool) (lines []string, err error) {
	for i, file := range l.files {
		if _, size := file.Progress(); size >= 0 && l.paths[i] != "-" {
			continue
		}
		if !waitForPipes {
			return nil, nil
		}
		return l.HeaderLines(kinds...)
	}
	for _, path := range l.paths {
		file, err := input.Open(path, 1, nil)
		if err != nil {
			return nil, err
		}
		more, err := fastq.NewReader(file, file.Name()).HeaderLines(kinds...)
		file.Close()
		if err != nil {
			return nil, err
		}
		lines = append(lines, more...)
	}
	return lines, nil
}

func isID(field string) bool { return strings.HasPrefix(field, "ID:") }

// validFields returns an @RG line's fields, less those that SAM forbids or that repeat a name.
func validFields(line string) (fields []string) {
	for _, field := range strings.Split(line, "\t")[1:] {
		alone := []string{field}
		if !isID(field) {
			alone = append(alone, "ID:any")
		}
		_, err := sam.NewReadGroup(alone...)
		sameName := func(other string) bool { return other[:2] == field[:2] }
		if err == nil && !slices.ContainsFunc(fields, sameName) {
			fields = append(fields, field)
		}
	}
	return fields
}
