package bowtie

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/write/output"
)

// copyFiles are the files of --al, --un and --max.
type copyFiles struct {
	files     []*lateFile
	streams   []pipeline.Stream   // one for each file
	streamsOf [outcomeCount][]int // for each mate, which of the streams; nil without a file
}

func newCopyFiles(o *Options, outputs *output.Set) *copyFiles {
	c := &copyFiles{}
	suffixes := []string{""}
	if o.reads.paired() {
		suffixes = []string{"_1", "_2"}
	}
	for outcome, path := range o.report.copies {
		if path == "" {
			continue
		}
		extension := filepath.Ext(path)
		for _, suffix := range suffixes {
			file := &lateFile{path: strings.TrimSuffix(path, extension) + suffix + extension, outputs: outputs}
			c.streamsOf[outcome] = append(c.streamsOf[outcome], len(c.streams))
			c.files = append(c.files, file)
			c.streams = append(c.streams, pipeline.Stream{Writer: file})
		}
	}
	if c.streamsOf[overLimit] == nil {
		c.streamsOf[overLimit] = c.streamsOf[unaligned]
	}
	return c
}

// warnOfOlderFiles names those that this run had no read for, and that would pass for its own.
func (c *copyFiles) warnOfOlderFiles(warn func(string)) {
	settled := map[string]bool{} // two flags can name one file
	for _, f := range c.files {
		if f.file != nil {
			settled[f.path] = true
		}
	}
	for _, f := range c.files {
		if !settled[f.path] && holdsData(f.path) {
			warn(f.path + " is left from before: this run had no read to write to it")
		}
		settled[f.path] = true
	}
}

// A lateFile is created by its first read, since pipelines test whether it exists.
type lateFile struct {
	path    string
	outputs *output.Set
	file    io.Writer
}

func (f *lateFile) Write(p []byte) (int, error) {
	if f.file == nil {
		file, err := f.outputs.Create(f.path)
		if err != nil {
			return 0, err
		}
		f.file = file
	}
	return f.file.Write(p)
}
