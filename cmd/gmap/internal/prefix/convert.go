package prefix

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// conversionMarks start a conversion's Source, by aligner, and the fingerprint fills the rest of its 32 bytes.
var conversionMarks = map[string]string{"bowtie": "\xeb\x77ebwt", "bwa": "\xeb\x77.pac"}

// convertedFrom returns the aligner of whose files an index is a conversion, or "".
func convertedFrom(x *index.Index) string {
	for aligner, mark := range conversionMarks {
		if bytes.HasPrefix(x.Info().Source, []byte(mark)) {
			return aligner
		}
	}
	return ""
}

// HasOnlyN reports whether an index has N for whichever ambiguous letters its FASTA had, as bowtie's files do.
func HasOnlyN(x *index.Index) bool { return convertedFrom(x) == "bowtie" }

func (p Prefix) spare() string { return p.Name + p.spareEnding() }

func (f *Format) spareEnding() string { return "." + f.Aligner + Extension }

// currentMark returns the Source of a conversion of the aligner's files as they are now, and their fingerprint.
func (s *Source) currentMark() (mark, fingerprint []byte, err error) {
	fingerprint, err = s.Foreign.Fingerprint()
	mark = bytes.Clone(fingerprint)
	copy(mark, conversionMarks[s.Aligner])
	return mark, fingerprint, err
}

// Open returns the index to search. It converts the aligner's files unless that has been done, and tells say of it.
func (s *Source) Open(opts index.BuildOptions, say func(string)) (*index.Index, error) {
	if s.Foreign == nil {
		return index.Open(s.Path)
	}
	mark, fingerprint, err := s.currentMark()
	if err != nil {
		return nil, err
	}
	c := converter{Source: s, opts: opts, say: say, mark: mark}

	places := []string{s.named()}
	if kind := s.kindOf(s.named()); kind == built || kind == othersConversion {
		places[0] = s.spare()
	}
	if cache, err := os.UserCacheDir(); err == nil {
		places = append(places, filepath.Join(cache, "gmap", fmt.Sprintf("%x%s", fingerprint[:16], Extension)))
	}
	for _, path := range append(s.placesBesideOriginal(), places...) {
		if x := c.openIfCurrent(path); x != nil {
			return x, nil
		}
	}

	if err := s.Foreign.Verify(); err != nil {
		return nil, err
	}
	var obstacle string
	for _, path := range places {
		x, err := c.save(path, obstacle)
		if !errors.Is(err, errCannotWrite) {
			return x, err
		}
		obstacle += fmt.Sprintf(" (%v)", err)
	}
	say(fmt.Sprintf("converting %s's index %s in memory, as every run will until it can be saved%s", s.Aligner, s.Name, obstacle))
	builder, err := c.fill()
	if err != nil {
		return nil, err
	}
	return builder.Build()
}

// placesBesideOriginal are where a conversion may lie if a workflow has staged links to the aligner's files.
func (s *Source) placesBesideOriginal() []string {
	original, _ := filepath.EvalSymlinks(s.Path)
	prefix := strings.TrimSuffix(original, strings.TrimPrefix(s.Path, s.Name))
	return []string{prefix + Extension, prefix + s.spareEnding()}
}

type converter struct {
	*Source
	opts index.BuildOptions
	say  func(string)
	mark []byte
}

func (c *converter) openIfCurrent(path string) *index.Index {
	if !input.IsRegular(path) {
		return nil
	}
	x, err := index.Open(path)
	if err != nil {
		return nil
	}
	if !bytes.Equal(x.Info().Source, c.mark) {
		x.Close()
		return nil
	}
	return x
}

func (c *converter) save(path, obstacle string) (*index.Index, error) {
	unlock, err := lock(path)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	defer unlock()
	if x := c.openIfCurrent(path); x != nil {
		return x, nil // another job has made it meanwhile
	}
	c.say(fmt.Sprintf("converting %s's index %s once, into %s%s", c.Aligner, c.Name, path, obstacle))
	builder, err := c.fill()
	if err != nil {
		return nil, err
	}
	if err := replace(path, builder); err != nil {
		return nil, err
	}
	if x := c.openIfCurrent(path); x != nil {
		return x, nil
	}
	return nil, cannotWrite(path, errors.New("another program has replaced it"))
}

func (c *converter) fill() (*index.Builder, error) {
	builder, err := index.NewBuilder(c.opts)
	if err != nil {
		return nil, err
	}
	builder.SetSource(c.mark)
	if err := c.Foreign.Fill(builder); err != nil {
		return nil, err
	}
	after, _, err := c.currentMark()
	if err != nil || !bytes.Equal(after, c.mark) {
		return nil, fmt.Errorf("%s: %s's index changed while it was read; run again once it is built", c.Path, c.Aligner)
	}
	return builder, nil
}
