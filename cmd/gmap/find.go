package main

import (
	"math"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/cmd/gmap/internal/patternfile"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

var findCommand = &command{
	name:     "find",
	summary:  "count or locate primers, guides, k-mers, peptides",
	operands: "INDEX [PATTERN...]",
	minArgs:  1,
	maxArgs:  math.MaxInt,
	details:  "Print every exact occurrence of each pattern as BED6, sorted per pattern. INDEX is a .gmi or a FASTA file.",
	example:  "gmap find --count ref.fa.gmi GAATTC -f primers.fa",
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		j := &findJob{app: app}
		flags.VarP(&j.file, "file", "f", "also take patterns from `FILE`: FASTA, a table, or one per line")
		flags.StringVar(&j.column, "column", "", "the table's column of sequences, by heading or number (default: by content)")
		flags.BoolVar(&j.countOnly, "count", false, "print each pattern's name and count instead")
		strandVar(flags, &j.opts.Strand, "strand to search")
		engineVar(flags, &j.opts.Engine)
		return func(args []string) error { return j.run(args[0], args[1:]) }
	},
}

type findJob struct {
	app       *app
	opts      index.SearchOptions
	file      inputFlag
	column    string
	countOnly bool
}

var sequencePattern = regexp.MustCompile(`^[A-Za-z.*-]+$`)

func matchesNoBase(letter rune) bool { return !strings.ContainsRune("ACGTUacgtu", letter) }

func (j *findJob) run(indexPath string, patterns []string) error {
	files := j.file.inUse(j.app, "-f")
	if len(files)+len(patterns) == 0 {
		return usagef("missing PATTERN or -f FILE")
	}
	for _, pattern := range patterns {
		if strings.Contains(pattern, ".") && isRegular(pattern) {
			return usagef("%s is a file; give a file of patterns with -f", pattern)
		}
		if !sequencePattern.MatchString(pattern) {
			return usagef("pattern %q is not a sequence of letters", pattern)
		}
	}
	out, x, err := j.app.startQuery(j.opts.Engine, indexPath, files...)
	if err != nil {
		return err
	}
	finder, err := mapper.NewFinder(out, x, j.opts, j.countOnly)
	if err != nil {
		return err
	}
	isDNA := x.Info().Alphabet == index.DNA
	for _, pattern := range patterns {
		if isDNA && strings.ContainsFunc(pattern, matchesNoBase) {
			j.app.warn("pattern " + input.Quote([]byte(pattern)) + " cannot match: in DNA only A, C, G, T and U do, and ambiguity codes are not expanded")
		}
		if err := finder.Add(pattern, []byte(pattern)); err != nil {
			return err
		}
	}
	if j.file.path != "" {
		in, err := j.app.open(j.file.path)
		if err != nil {
			return err
		}
		if err := patternfile.Read(in, in.Name(), patternfile.Options{Protein: !isDNA, Column: j.column, Warn: j.app.warn}, finder.Add); err != nil {
			return err
		}
	}
	if err := finder.Flush(); err != nil {
		return err
	}
	return j.app.outputs.Commit()
}
