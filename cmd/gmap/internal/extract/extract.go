// Package extract is the command extract.
package extract

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/index"
)

// Command is 'gmap extract'.
var Command = &cli.Command{
	Name:     "extract",
	Summary:  "read sequence back out of the index",
	Operands: "INDEX [REGION...]",
	MinArgs:  1,
	MaxArgs:  math.MaxInt,
	Details: `Print regions of the reference as FASTA in upper case, or every contig if no region is given.
A region is NAME, NAME:START or NAME:START-END, 1-based and inclusive, as for samtools faidx.`,
	Example: "gmap extract ref.fa.gmi chr1:1,000-2,000 chrM",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := &extractJob{app: app}
		cli.PathVar(flags, &j.file, "region-file", "r", "also take regions from `FILE`, one per line")
		flags.BoolVarP(&j.reverse, "reverse-complement", "i", false, "print the other strand, and add /rc to each title")
		app.CompressionFlags(flags)
		return func(args []string) error { return j.run(args[0], args[1:]) }
	},
}

const (
	lineLength  = 60
	extractStep = 4096 * lineLength
)

type extractJob struct {
	app     *cli.App
	file    string
	reverse bool

	index   *index.Index
	letters []byte
}

func (j *extractJob) run(indexPath string, texts []string) error {
	out, x, err := job.StartQuery(j.app, index.EngineFastest, indexPath, cli.IfGiven(j.file)...)
	if err != nil {
		return err
	}
	cli.WarnOfAlignmentName(j.app.Warn, j.app.Output, "FASTA", "'gmap map' writes SAM or BAM")
	j.index = x
	alphabet := x.Info().Alphabet
	if j.reverse && alphabet != index.DNA {
		return cli.Usagef("-i needs DNA, and %s is a %s index", indexPath, alphabet)
	}
	regions, err := j.chooseRegions(indexPath, texts)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(out, 256<<10)
	for _, r := range regions {
		if err := j.writeRegion(w, r); err != nil {
			return err
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return j.app.Outputs.Commit()
}

// chooseRegions checks every region before any is printed. Those of the file come first, as in samtools.
func (j *extractJob) chooseRegions(indexPath string, texts []string) ([]region, error) {
	list := regionList{contigs: j.index.Contigs(), warn: j.app.Warn}
	if j.file == "" && len(texts) == 0 {
		list.addContigs()
	}
	if j.file != "" {
		in, err := j.app.Open(j.file)
		if err != nil {
			return nil, err
		}
		if err := list.addFile(in); err != nil {
			return nil, err
		}
	}
	for _, text := range texts {
		if err := list.add(text); err != nil {
			return nil, fmt.Errorf("%s: %w", indexPath, err)
		}
	}
	return list.regions, nil
}

func (j *extractJob) writeRegion(w *bufio.Writer, r region) (err error) {
	if j.reverse {
		r.title += "/rc"
	}
	fmt.Fprintf(w, ">%s\n", r.title)
	for done := 0; done < r.end-r.start; done += extractStep {
		length := min(extractStep, r.end-r.start-done)
		piece := index.Place{Contig: r.contig, Start: r.start + done, Reverse: j.reverse}
		if j.reverse {
			piece.Start = r.end - done - length
		}
		j.letters, err = j.index.ExtractPlaces(j.letters[:0], []index.Place{piece}, length)
		if err != nil {
			return err
		}
		for line := range slices.Chunk(j.letters, lineLength) {
			w.Write(line)
			if err := w.WriteByte('\n'); err != nil { // w keeps its first error
				return err
			}
		}
	}
	return nil
}
