package bowtie

import (
	"fmt"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/decimal"
)

// contigNames gives contigs the names that bowtie would.
type contigNames struct {
	list     []index.Contig
	titles   []string // nil if they would only repeat the names
	byNumber bool     // --refidx, which leaves SAM's header as it is
}

func newContigNames(x *index.Index, report *reportOptions, warn func(string)) (*contigNames, error) {
	titles, err := x.Titles()
	for i, title := range titles {
		switch {
		case !report.fullRef: // which can differ from the index's name, as no two of those are the same
			titles[i] = bowtieindex.NameOf(title)
		case report.sam: // where a tab would end the field
			titles[i] = strings.ReplaceAll(strings.TrimLeft(title, " \t"), "\t", " ")
		}
	}
	if report.sam && !report.noHeader && !report.noSQ {
		warnOfRepeatedName(titles, warn)
	}
	return &contigNames{list: x.Contigs(), titles: titles, byNumber: report.refIndex}, err
}

func warnOfRepeatedName(names []string, warn func(string)) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			warn(fmt.Sprintf("several contigs are named %q, which programs that read SAM refuse", name))
			return
		}
		seen[name] = true
	}
}

func (c *contigNames) name(contig int) string {
	if c.titles == nil {
		return c.list[contig].Name
	}
	return c.titles[contig]
}

// appendLabel appends what an alignment calls its contig.
func (c *contigNames) appendLabel(dst []byte, contig int) []byte {
	if c.byNumber {
		return decimal.Append(dst, contig)
	}
	return append(dst, c.name(contig)...)
}
