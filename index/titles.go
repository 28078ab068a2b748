package index

import (
	"errors"
	"fmt"
	"strings"
)

const titlesSection = "index.titles"

// SetTitles records a line of text for each contig, such as its whole FASTA
// header, for Index.Titles. It comes after the last contig. Unless there is
// one title for each contig, or none at all, the build fails.
func (b *Builder) SetTitles(titles []string) error {
	var section []byte
	for _, title := range titles {
		if strings.Contains(title, "\n") {
			return fmt.Errorf("the title %q is more than one line", title)
		}
		section = append(append(section, title...), '\n')
	}
	b.titles = section
	return nil
}

var errTitleCount = errors.New("SetTitles needs one title for each contig")

// Titles returns what Builder.SetTitles was given, or nil if it was not called.
func (x *Index) Titles() (titles []string, err error) {
	if x.closed.Load() {
		return nil, errClosed
	}
	if !x.file.Has(titlesSection) {
		return nil, nil
	}
	x.loading.Lock()
	defer x.loading.Unlock()
	defer x.file.Protect(&err)()
	text := string(x.file.Bytes(titlesSection))
	titles = strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if !x.file.Require(len(titles) == len(x.contigs), titlesSection) {
		return nil, x.file.Err()
	}
	return titles, nil
}
