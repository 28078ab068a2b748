package job

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/internal/decimal"
)

// A Report is the outcome of align, map or seeds, for people and for MultiQC.
type Report struct {
	Command     string
	Description string
	Summary     string
	Classes     Object // they divide the reads among them, as the parts of a stacked bar must
	Details     Object // further results, each of which is written under the sample's name
}

// An Object is a JSON object that keeps its members in order, which a map would not.
type Object []member

type member struct {
	name  string
	value any
}

// Add appends a member.
func (o *Object) Add(name string, value any) { *o = append(*o, member{name, value}) }

func (o Object) MarshalJSON() ([]byte, error) {
	var members []string
	for _, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Sprintf("%q:%s", m.name, value))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// writeMultiQC writes the report as custom content. MultiQC merges files that have the same id.
func (r Report) writeMultiQC(w io.Writer, sample string) error {
	id := "gmap_" + r.Command
	section := Object{
		{"id", id},
		{"section_name", "gmap " + r.Command},
		{"description", r.Description},
		{"plot_type", "bargraph"},
		{"pconfig", Object{{"id", id + "_plot"}, {"title", "gmap: " + r.Command}, {"ylab", "Reads"}}},
		{"data", map[string]any{sample: r.Classes}},
	}
	// A file holds one section, whose bar must add up to the reads, so the rest stands beside its data.
	for _, detail := range r.Details {
		section.Add(detail.name, map[string]any{sample: detail.value})
	}
	return WriteJSON(w, section)
}

// Share writes a count and its percentage.
func Share(part, whole int) string {
	return fmt.Sprintf("%s (%.2f%%)", decimal.Grouped(part), 100*float64(part)/float64(max(whole, 1)))
}

// WriteJSON writes a value with indentation.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// sampleName takes SAMPLE from SAMPLE_mqc.json.
func sampleName(statsPath string) string {
	return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(cli.WithoutGzip(statsPath)), ".json"), "_mqc")
}
