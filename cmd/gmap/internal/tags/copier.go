// Package tags keeps the tags that are copied from a read true of the record that gets them.
package tags

import (
	"bytes"

	"github.com/gmap/gmap/io/sam"
)

// A Copier fits a read's comment to each of its records. The zero value is
// ready for use, by one goroutine.
type Copier struct {
	fitted sam.Record
}

// Fit returns a copy of r, valid until the next call, whose comment lacks the
// tags that gmap may write itself.
func (c *Copier) Fit(r *sam.Record) *sam.Record {
	comment := c.fitted.Comment[:0]
	for field := range bytes.SplitSeq(r.Comment, []byte{'\t'}) {
		switch string(field[:min(len(field), 5)]) {
		case "AS:i:", "MQ:i:", "X1:i:":
		default:
			comment = append(append(comment, field...), '\t')
		}
	}
	c.fitted = *r
	c.fitted.Comment = bytes.TrimSuffix(comment, []byte{'\t'})
	return &c.fitted
}
