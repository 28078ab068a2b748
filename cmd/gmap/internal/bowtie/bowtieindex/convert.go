package bowtieindex

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// conversionMark starts a conversion's Source, and the fingerprint fills the rest of its 32 bytes.
const conversionMark = "\xeb\x77ebwt"

const spareEnding = ".bowtie" + Extension

// Open returns the index to search. It converts bowtie's files unless that has been done, and tells say of it.
func (s *Source) Open(opts index.BuildOptions, say func(string)) (*index.Index, error) {
	if s.bowtie == nil {
		return index.Open(s.Path)
	}
	fingerprint, err := s.bowtie.Fingerprint()
	if err != nil {
		return nil, err
	}
	c := converter{Source: s, opts: opts, say: say, mark: append([]byte(conversionMark), fingerprint[len(conversionMark):]...)}

	places := []string{s.prefix + Extension}
	if kindOf(places[0]) == built {
		places[0] = s.prefix + spareEnding
	}
	if cache, err := os.UserCacheDir(); err == nil {
		places = append(places, filepath.Join(cache, "gmap", fmt.Sprintf("%x%s", fingerprint[:16], Extension)))
	}
	for _, path := range append(s.placesBesideOriginal(), places...) {
		if x := c.openIfCurrent(path); x != nil {
			return x, nil
		}
	}

	if err := s.bowtie.Verify(); err != nil {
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
	say(fmt.Sprintf("converting bowtie's index %s in memory, as every run will until it can be saved%s", s.prefix, obstacle))
	builder, err := c.fill()
	if err != nil {
		return nil, err
	}
	return builder.Build()
}

// placesBesideOriginal are where a conversion may lie if a workflow has staged links to bowtie's files.
func (s *Source) placesBesideOriginal() []string {
	original, _ := filepath.EvalSymlinks(s.Path)
	prefix := strings.TrimSuffix(original, strings.TrimPrefix(s.Path, s.prefix))
	return []string{prefix + Extension, prefix + spareEnding}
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
	c.say(fmt.Sprintf("converting bowtie's index %s once, into %s%s", c.prefix, path, obstacle))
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
	ref := NewReference(builder, nil)
	if err := c.bowtie.Copy(titledSink{ref}); err != nil {
		return nil, err
	}
	after, err := c.bowtie.Fingerprint()
	if err != nil || !bytes.HasSuffix(after, c.mark[len(conversionMark):]) {
		return nil, fmt.Errorf("%s: bowtie's index changed while it was read; run again once it is built", c.Path)
	}
	return builder, ref.Finish()
}

// lock waits until no other job writes path. The system frees the lock of a job that is killed, and
// the next removes what it left. Where there are no locks, each job builds, and none harms another.
func lock(path string) (unlock func(), err error) {
	folder, name := filepath.Split(path)
	os.MkdirAll(folder, 0o777) // the cache's; OpenFile reports a failure
	file, err := os.OpenFile(path+".lock", os.O_RDWR|os.O_CREATE, 0o666)
	if errors.Is(err, os.ErrPermission) && input.IsRegular(path+".lock") {
		file, err = os.Open(path + ".lock") // another user's
	}
	if err != nil {
		return nil, err
	}
	if syscall.Flock(int(file.Fd()), syscall.LOCK_EX) == nil {
		entries, _ := os.ReadDir(folder + ".")
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), name+temporaryMark) {
				os.Remove(folder + entry.Name())
			}
		}
	}
	return func() {
		os.Remove(file.Name())
		file.Close()
	}, nil
}
