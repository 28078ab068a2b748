package main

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

// bamCompressionFlags defines the flags of a command that can write BAM or .gz.
func (app *app) bamCompressionFlags(flags *pflag.FlagSet) {
	app.levelFlags(flags, "BAM and .gz", "level 0, for a pipe to a program such as samtools sort")
}

// compressionFlags defines the flags of a command that writes only text.
func (app *app) compressionFlags(flags *pflag.FlagSet) {
	app.levelFlags(flags, "an output named .gz", "the same as --compression-level 0")
}

func (app *app) levelFlags(flags *pflag.FlagSet, compressed, uncompressedUsage string) {
	flags.Func("compression-level", "compress "+compressed+" at level `N`, from 0 to 9 (default 3)", func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 || n > bgzf.MaxLevel {
			return fmt.Errorf("want a level from 0 to %d", bgzf.MaxLevel)
		}
		app.level = bgzf.LevelOf(n)
		return nil
	})
	flags.BoolFuncP("uncompressed", "u", uncompressedUsage, func(text string) (err error) {
		app.uncompressed, err = strconv.ParseBool(text)
		if app.uncompressed {
			app.level = bgzf.LevelOf(0)
		}
		return err
	})
}

// create starts an output, unless its name promises a format that gmap does not write.
func (app *app) create(path string) (*output.File, error) {
	switch extension(path) {
	case ".cram", ".zst", ".bz2", ".xz":
		return nil, usagef("%s: gmap does not write %s files; pipe its output to a program that does", path, extension(path))
	}
	return app.outputs.Create(path)
}

// createStream starts an output that a pipeline's threads compress, if it is BAM or its name asks.
func (app *app) createStream(path string, isBAM bool) (pipeline.Stream, error) {
	out, err := app.create(path)
	if err != nil {
		return pipeline.Stream{}, err
	}
	compress := isBAM || isGzipName(path)
	if compress {
		out.EndMarker = bgzf.EndMarker
	}
	return pipeline.Stream{Writer: out, Compress: compress, Level: app.level}, nil
}

// createText starts an output that is compressed write by write, if its name asks.
func (app *app) createText(path string) (io.Writer, error) {
	stream, err := app.createStream(path, false)
	if stream.Compress {
		return bgzf.NewWriter(stream.Writer, stream.Level), nil
	}
	return stream.Writer, err
}

// warnOfAlignmentName warns if the name of an output that holds something else promises SAM or BAM.
func warnOfAlignmentName(warn func(string), path, content, advice string) {
	if isAlignmentName(path) {
		warn(fmt.Sprintf("%s will hold %s, despite its name: %s", path, content, advice))
	}
}

func isAlignmentName(path string) bool {
	suffix := extension(withoutGzip(path))
	return suffix == ".bam" || suffix == ".sam"
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isGzipName(path string) bool { return extension(path) == ".gz" || extension(path) == ".bgz" }

func withoutGzip(path string) string {
	if isGzipName(path) {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}
