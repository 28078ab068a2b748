package reads

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// ReadGroups returns the read groups of the BAM files' headers, each once. It
// must come before the first Read.
func (r *Reader) ReadGroups() ([]sam.ReadGroup, error) {
	type origin struct {
		fields []string
		file   string
	}
	var groups []sam.ReadGroup
	origins := map[string]origin{}
	for i, l := range r.lanes {
		// One program may fill the lanes' pipes in turn, so they are waited for only if there is cause.
		lines, err := l.groupLines(i == 0 || len(groups) > 0)
		if err != nil {
			return nil, err
		}
		file := l.files[0].Name()
		for _, line := range lines {
			fields := validFields(line)
			group, err := sam.ParseReadGroup(strings.Join(fields, "\t"))
			if err != nil || len(fields) <= strings.Count(line, "\t") {
				r.warnOnce(oddGroupLine, "%s: what SAM does not allow is left out of the header line %s", file, input.Quote([]byte(line)))
			}
			if err != nil {
				continue
			}
			id := fields[slices.IndexFunc(fields, isID)]
			slices.Sort(fields)
			first, seen := origins[id]
			if !seen {
				origins[id] = origin{fields, file}
				groups = append(groups, group)
			} else if first.file != file && !slices.Equal(first.fields, fields) {
				return nil, fmt.Errorf("%s: its read group %s differs from that of %s; map them apart, or give one group with -R", file, id, first.file)
			}
		}
	}
	return groups, nil
}

// groupLines opens regular files anew, so that lanes hold no memory before their turn.
func (l lane) groupLines(waitForPipes bool) (lines []string, err error) {
	for i, file := range l.files {
		if _, size := file.Progress(); size >= 0 && l.paths[i] != "-" {
			continue
		}
		if !waitForPipes {
			return nil, nil
		}
		return l.reader.ReadGroups()
	}
	for _, path := range l.paths {
		file, err := input.Open(path, 1, nil)
		if err != nil {
			return nil, err
		}
		more, err := fastq.NewReader(file, file.Name()).ReadGroups()
		file.Close()
		if err != nil {
			return nil, err
		}
		lines = append(lines, more...)
	}
	return lines, nil
}

func isID(field string) bool { return strings.HasPrefix(field, "ID:") }

// validFields splits an @RG line, less the fields that SAM forbids or that repeat a name.
func validFields(line string) []string {
	fields := []string{"@RG"}
	for _, field := range strings.Split(line, "\t")[1:] {
		alone := "@RG\t" + field
		if !isID(field) {
			alone += "\tID:any"
		}
		_, err := sam.ParseReadGroup(alone)
		sameName := func(other string) bool { return other[:2] == field[:2] }
		// ParseReadGroup would take `\t` for a tab.
		if err == nil && !strings.Contains(field, `\t`) && !slices.ContainsFunc(fields, sameName) {
			fields = append(fields, field)
		}
	}
	return fields
}
