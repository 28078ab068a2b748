package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/index"
)

var extractCommand = &command{
	name:     "extract",
	summary:  "read sequence back out of the index",
	operands: "INDEX [REGION...]",
	minArgs:  1,
	maxArgs:  math.MaxInt,
	details: `Print regions of the reference as FASTA in upper case, or every contig if no region is given.
A region is NAME, NAME:START or NAME:START-END, 1-based and inclusive, as for samtools faidx.`,
	example: "gmap extract ref.fa.gmi chr1:1,000-2,000 chrM",
	define: func(app *app, _ *pflag.FlagSet) func([]string) error {
		return func(args []string) error { return app.extract(args[0], args[1:]) }
	},
}

const (
	lineLength  = 60
	extractStep = 4096 * lineLength
)

func (app *app) extract(indexPath string, texts []string) error {
	out, x, err := app.startQuery(index.EngineFastest, indexPath)
	if err != nil {
		return err
	}
	regions, err := app.resolveRegions(x.Contigs(), texts)
	if err != nil {
		return fmt.Errorf("%s: %w", indexPath, err)
	}
	w := bufio.NewWriterSize(out, 256<<10)
	var letters []byte
	for _, r := range regions {
		fmt.Fprintf(w, ">%s\n", r.title)
		for start := r.start; start < r.end; start += extractStep {
			if letters, err = x.Extract(letters[:0], r.contig, start, min(start+extractStep, r.end)); err != nil {
				return err
			}
			for line := range slices.Chunk(letters, lineLength) {
				w.Write(line)
				if err := w.WriteByte('\n'); err != nil { // w keeps its first error
					return err
				}
			}
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return app.outputs.Commit()
}

// resolveRegions checks every region before any is printed, and clips each to its contig.
func (app *app) resolveRegions(contigs []index.Contig, texts []string) ([]region, error) {
	var regions []region
	if len(texts) == 0 {
		for i, c := range contigs {
			regions = append(regions, region{c.Name, i, 0, c.Length})
		}
		return regions, nil
	}
	byName := make(map[string]int, len(contigs))
	for i, c := range contigs {
		byName[c.Name] = i
	}
	for _, text := range texts {
		r, err := parseRegion(text, byName)
		if err != nil {
			return nil, err
		}
		length := contigs[r.contig].Length
		if r.start >= length || r.end > length && r.end != contigEnd {
			app.warn(fmt.Sprintf("region %s passes the end of its contig, at %d", text, length))
		}
		r.end = min(r.end, length)
		regions = append(regions, r)
	}
	return regions, nil
}
