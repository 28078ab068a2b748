package reads

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/io/fastq"
)

// noteDroppedGroups must come before the current lane's first Read, which reports any fault in its header.
func (r *Reader) noteDroppedGroups() {
	l := &r.lanes[r.current]
	if lines, _ := l.ReadGroupLines(); len(lines) > 0 {
		r.opts.Note(l.files[0].Name() + ": its read groups are dropped; -C keeps them, and -R gives all reads a new one")
		r.opts.DropsGroups = false
	}
}

func (r *Reader) noteDroppedMethylation(records []fastq.Record) {
	if slices.ContainsFunc(records, hasMethylation) {
		r.opts.Note(r.lanes[r.current].files[0].Name() + ": the methylation tags MM and ML are dropped; -C keeps them, and with -Y on every part of a split read")
		r.opts.DropsTags = false
	}
}

func hasMethylation(read fastq.Record) bool {
	for field := range bytes.SplitSeq(read.Comment, []byte{'\t'}) {
		if bytes.HasPrefix(field, []byte("MM:Z:")) || bytes.HasPrefix(field, []byte("Mm:Z:")) {
			return true
		}
	}
	return false
}
