package sam

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	hts "github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/samtag"
)

// setLines makes the header's text, apart from the @SQ lines that h does not give.
// Lines are made one by one: an hts.Header would reorder a read group's tags and rewrite its DT.
func (e *Encoder) setLines(h *Header) error {
	e.firstLine = "@HD\tVN:1.6\tSO:unsorted\tGO:query"
	e.givenReferences = map[string]string{}
	groups := map[string]string{} // lines by ID
	for _, group := range append([]ReadGroup{h.ReadGroup}, h.OtherGroups...) {
		if group.line != "" {
			groups[group.id] = group.line
			e.lastLines = fmt.Appendln(e.lastLines, group.line)
		}
	}
	history := programs{ids: map[string]string{}, lines: map[string]string{}}
	for _, line := range h.Lines {
		if err := samtag.CheckHeaderLine(line); err != nil {
			return fmt.Errorf("sam: %w", err)
		}
		switch line[:3] {
		case "@HD":
			e.firstLine = line
		case "@SQ":
			e.givenReferences[samtag.HeaderField(line, "SN")] = line
		case "@RG":
			id := samtag.HeaderField(line, "ID")
			if groups[id] == "" {
				groups[id] = line
				e.lastLines = fmt.Appendln(e.lastLines, line)
			} else if groups[id] != line {
				return fmt.Errorf("sam: two header lines define the read group %q differently", id)
			}
		case "@PG":
			e.lastLines = history.append(e.lastLines, line)
		default:
			e.lastLines = fmt.Appendln(e.lastLines, line)
		}
	}
	if p := h.Program; p.Name != "" {
		name := escape(p.Name)
		own := hts.NewProgram(name, name, escape(p.CommandLine), history.latest, escape(p.Version))
		e.lastLines = history.append(e.lastLines, own.String())
	}
	return nil
}

// programs keeps the IDs of @PG lines apart, as the files of two lanes often use the same.
type programs struct {
	ids    map[string]string // what each given ID last became
	lines  map[string]string // those written, by ID
	latest string            // the last line's given ID
}

// append appends a line unless it is there, under its own ID or else, as in samtools, ID.1, ID.2 and so on.
func (p *programs) append(dst []byte, given string) []byte {
	p.latest = samtag.HeaderField(given, "ID")
	fields := strings.Split(given, "\t")
	previous := samtag.HeaderField(given, "PP")
	if id, known := p.ids[previous]; known {
		fields[slices.Index(fields, "PP:"+previous)] = "PP:" + id
	}
	idField := slices.Index(fields, "ID:"+p.latest)
	for id, n := p.latest, 1; ; id, n = p.latest+"."+strconv.Itoa(n), n+1 {
		p.ids[p.latest] = id
		fields[idField] = "ID:" + id
		switch line := strings.Join(fields, "\t"); p.lines[id] {
		case line:
			return dst
		case "":
			p.lines[id] = line
			return fmt.Appendln(dst, line)
		}
	}
}
