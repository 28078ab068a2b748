// Package tags keeps the tags that are copied from a read true of the record that gets them.
package tags

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/sam"
)

// A Copier fits a read's comment to each of its records. The zero value is
// ready for use, by one goroutine.
type Copier struct {
	// Group is the @RG line that replaces the reads' own groups, if one does.
	Group string

	fitted  sam.Record
	tags    []byte       // those kept, each followed by a tab
	names   samtag.Names // of those
	remarks []byte       // the text for CO:Z, each piece followed by a space
}

// Fit returns r, or a copy that is valid until the next call, with a comment
// that holds only what is true of r. The fields that are not valid tags, or
// repeat a name, are gathered in CO:Z.
func (c *Copier) Fit(r *sam.Record) *sam.Record {
	if !samtag.HasForm(r.Comment) && bytes.IndexByte(r.Comment, '\t') < 0 {
		return r
	}
	c.tags, c.remarks = c.tags[:0], c.remarks[:0]
	c.names = samtag.Names{}
	anyTag := false
	for field, rest := []byte(nil), r.Comment; rest != nil; {
		field, rest = samtag.Cut(rest)
		switch {
		case samtag.HasForm(field):
			anyTag = true
			c.add(field, r)
		case len(field) > 0:
			c.remark(field)
		}
	}
	if !anyTag {
		return r
	}
	if len(c.remarks) > 0 {
		c.addRemarks()
	}
	c.fitted = *r
	c.fitted.Comment = bytes.TrimSuffix(c.tags, []byte{'\t'})
	return &c.fitted
}

func (c *Copier) add(field []byte, r *sam.Record) {
	class := samtag.ClassOf(field, len(r.Seq))
	// Only a string has blanks. Any other field with one is text that starts like a tag.
	if !c.holds(class, field, r) && (field[3] == 'Z' || bytes.IndexByte(field, ' ') < 0) {
		return
	}
	if !samtag.Valid(field, c.tags) || !c.names.Add(field) {
		c.remark(field)
		return
	}
	start := len(c.tags)
	if class == samtag.AlongQual && isClipped(r) {
		c.tags = samtag.AppendClipped(c.tags, field, r.Alignment.Before, r.Alignment.After)
	} else {
		c.tags = append(c.tags, field...)
	}
	if (class == samtag.AlongSeq || class == samtag.AlongQual) && isReversed(&r.Alignment) {
		samtag.Turn(c.tags[start:])
	}
	c.tags = append(c.tags, '\t')
}

// holds reports whether a tag is true of r, once it has been turned and clipped as r is.
func (c *Copier) holds(class samtag.Class, field []byte, r *sam.Record) bool {
	clipped := isClipped(r)
	switch class {
	case samtag.OfAlignment:
		return false
	case samtag.AlongSeq:
		return !clipped && len(samtag.Value(field)) == len(r.Seq)
	case samtag.AlongQual:
		return true
	case samtag.AsSequenced:
		return !clipped
	case samtag.OnStrand:
		return !clipped && !isReversed(&r.Alignment)
	case samtag.OfMateSeq:
		return !isReversed(&r.Mate)
	case samtag.OfGroup:
		own := samtag.HeaderField(c.Group, string(field[:2]))
		return c.Group == "" || own != "" && own == string(samtag.Value(field))
	}
	return !samtag.IsMethylation(field, len(r.Seq)) && (!clipped || !looksPerBase(field, len(r.Seq)))
}

func isClipped(r *sam.Record) bool {
	return r.HardClip && r.Alignment.Mapped() && r.Alignment.Before+r.Alignment.After > 0
}

func isReversed(a *sam.Alignment) bool { return a.Mapped() && a.Reverse }

// looksPerBase reports whether a local tag has an item for each base, as
// PacBio's kinetics and fgbio's depths do. Their order is the maker's affair.
func looksPerBase(field []byte, bases int) bool {
	isLocal := field[0] >= 'X' || field[1] >= 'a'
	return isLocal && (field[3] == 'B' || field[3] == 'Z') && samtag.Items(field) == bases
}

func (c *Copier) remark(text []byte) {
	c.remarks = append(samtag.AppendPrintable(c.remarks, text), ' ')
}

// addRemarks adds them to the CO:Z that the read has, or else as a last tag.
func (c *Copier) addRemarks() {
	remarks := c.remarks[:len(c.remarks)-1]
	end := 0
	for field := range bytes.SplitAfterSeq(c.tags, []byte{'\t'}) {
		end += len(field)
		if bytes.HasPrefix(field, []byte("CO:")) {
			field[len(field)-1] = ' '
			field[3] = 'Z' // whatever it was, its value is printable
			c.tags = slices.Insert(c.tags, end, append(remarks, '\t')...)
			return
		}
	}
	c.tags = append(append(c.tags, "CO:Z:"...), remarks...)
}
