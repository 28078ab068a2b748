package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/write/bgzf"
	"github.com/gmap/gmap/cmd/gmap/internal/write/output"
)

// BamCompressionFlags defines the flags of a command that can write BAM or .gz.
func (app *App) BamCompressionFlags(flags *pflag.FlagSet) {
	app.levelFlags(flags, "BAM and .gz", "level 0, for a pipe to a program such as samtools sort")
}

// CompressionFlags defines the flags of a command that writes only text.
func (app *App) CompressionFlags(flags *pflag.FlagSet) {
	app.levelFlags(flags, "an output named .gz", "the same as --compression-level 0")
}

func (app *App) levelFlags(flags *pflag.FlagSet, compressed, uncompressedUsage string) {
	flags.Func("compression-level", "compress "+compressed+" at level `N`, from 0 to 9 (default 3)", func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 || n > bgzf.MaxLevel {
			return fmt.Errorf("want a level from 0 to %d", bgzf.MaxLevel)
		}
		app.level = bgzf.LevelOf(n)
		return nil
	})
	flags.BoolFuncP("uncompressed", "u", uncompressedUsage, func(text string) (err error) {
		app.Uncompressed, err = strconv.ParseBool(text)
		if app.Uncompressed {
			app.level = bgzf.LevelOf(0)
		}
		return err
	})
}

// Create starts an output, unless its name promises a format that gmap does not write.
func (app *App) Create(path string) (*output.File, error) {
	switch Extension(path) {
	case ".cram", ".zst", ".bz2", ".xz":
		return nil, Usagef("%s: gmap does not write %s files; pipe its output to a program that does", path, Extension(path))
	}
	return app.Outputs.Create(path)
}

// CreateStream starts an output that a pipeline's threads compress, if it is BAM or its name asks.
func (app *App) CreateStream(path string, isBAM bool) (pipeline.Stream, error) {
	out, err := app.Create(path)
	if err != nil {
		return pipeline.Stream{}, err
	}
	compress := isBAM || IsGzipName(path)
	if compress {
		out.EndMarker = bgzf.EndMarker
	}
	return pipeline.Stream{Writer: out, Compress: compress, Level: app.level}, nil
}

// CreateText starts an output that is compressed write by write, if its name asks.
func (app *App) CreateText(path string) (io.Writer, error) {
	stream, err := app.CreateStream(path, false)
	if stream.Compress {
		return bgzf.NewWriter(stream.Writer, stream.Level), nil
	}
	return stream.Writer, err
}

// WarnOfAlignmentName warns if the name of an output that holds something else promises SAM or BAM.
func WarnOfAlignmentName(warn func(string), path, content, advice string) {
	if IsAlignmentName(path) {
		warn(fmt.Sprintf("%s will hold %s, despite its name: %s", path, content, advice))
	}
}

func IsAlignmentName(path string) bool {
	suffix := Extension(WithoutGzip(path))
	return suffix == ".bam" || suffix == ".sam"
}

func Extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func IsGzipName(path string) bool { return Extension(path) == ".gz" || Extension(path) == ".bgz" }

func WithoutGzip(path string) string {
	if IsGzipName(path) {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}
