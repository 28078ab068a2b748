package find

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/find/patternfile"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// Command is 'gmap find'.
var Command = &cli.Command{
	Name:     "find",
	Summary:  "count or locate primers, guides, k-mers, peptides",
	Operands: "INDEX [PATTERN...]",
	MinArgs:  1,
	MaxArgs:  math.MaxInt,
	Details: `Print every occurrence of each pattern as BED, sorted per pattern. INDEX is a .gmi or a FASTA file.
With a flag for inexact matching, the score is the number of mismatches and a seventh column has the reference's letters.`,
	Example: "gmap find -v 3 --pam NGG ref.fa.gmi -f guides.csv",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := &findJob{app: app, flags: flags, pamSide: threePrime}
		j.defineFlags(flags)
		return func(args []string) error { return j.run(args[0], args[1:]) }
	},
}

type findJob struct {
	Job
	app     *cli.App
	flags   *pflag.FlagSet
	file    string
	table   patternfile.Options
	pamSide end
}

// An end is one of a pattern's two.
type end string

const threePrime, fivePrime end = "3", "5"

func (e end) String() string { return string(e) }

var sequencePattern = regexp.MustCompile(`^[A-Za-z.*-]+$`)

func (j *findJob) defineFlags(flags *pflag.FlagSet) {
	cli.Group(flags, "Patterns", func() {
		cli.PathVar(flags, &j.file, "file", "f", "also take patterns from `FILE`: FASTA, a table, or one per line")
		flags.StringVar(&j.table.Column, "column", "", "take a table's sequences from column `NAME|N` (default: found by content)")
		flags.StringVar(&j.table.NameColumn, "name-column", "", "take their names from column `NAME|N` (default: the first that fits)")
	})
	cli.Group(flags, "Inexact matching", func() {
		flags.VarP(cli.Number(&j.Rules.Max, 0), "mismatches", "v", "find every place with up to `K` mismatches, at most 8")
		flags.BoolVarP(&j.Rules.Degenerate, "degenerate", "d", false, "let IUPAC codes and I match the bases that they stand for; in proteins B, Z, J and X")
		flags.BoolVar(&j.Rules.IL, "il", false, "let I and L match each other in proteins")
		flags.Func("pam", "keep the places beside any of these IUPAC `MOTIFS`, such as NGG or NGG,NAG", j.setMotifs)
		flags.Var(cli.OneOf(&j.pamSide, threePrime, fivePrime), "pam-side", "the pattern's end at which the motif stands")
	})
	flags.BoolVar(&j.CountOnly, "count", false, "print each pattern's name and count instead; with -v, also by number of mismatches")
	cli.StrandVar(flags, &j.Search.Strand, "strand to search")
	cli.EngineVar(flags, &j.Search.Engine)
	j.app.CompressionFlags(flags)
}

func (j *findJob) setMotifs(list string) (err error) {
	j.Motifs, err = ParseMotifs(list)
	return err
}

func (j *findJob) checkUsage(patterns []string) error {
	switch {
	case j.file == "" && len(patterns) == 0:
		return cli.Usagef("missing PATTERN or -f FILE")
	case j.file == "" && j.table.Column != "":
		return cli.Usagef("--column needs a table, given with -f")
	case j.file == "" && j.table.NameColumn != "":
		return cli.Usagef("--name-column needs a table, given with -f")
	case j.Rules.Max > index.MaxMismatches:
		return cli.Usagef("-v %d: at most %d mismatches are allowed", j.Rules.Max, index.MaxMismatches)
	case j.flags.Changed("pam-side") && j.Motifs == nil:
		return cli.Usagef("--pam-side needs a motif, given with --pam")
	}
	for _, pattern := range patterns {
		if strings.Contains(pattern, ".") && input.IsRegular(pattern) {
			return cli.Usagef("%s is a file; give a file of patterns with -f", pattern)
		}
		if !sequencePattern.MatchString(pattern) {
			return cli.Usagef("pattern %q is not a sequence of letters", pattern)
		}
	}
	return nil
}

func (j *findJob) checkAlphabet(indexPath string, alphabet index.Alphabet) error {
	switch {
	case j.Rules.IL && alphabet != index.Protein:
		return cli.Usagef("--il needs proteins, and %s is a %s index", indexPath, alphabet)
	case j.Motifs != nil && alphabet != index.DNA:
		return cli.Usagef("--pam needs DNA, and %s is a %s index", indexPath, alphabet)
	}
	return nil
}

func (j *findJob) run(indexPath string, patterns []string) (err error) {
	j.Rules.PAMFirst = j.pamSide == fivePrime
	if err := j.checkUsage(patterns); err != nil {
		return err
	}
	if err := job.DeclareIndex(j.app, indexPath, cli.IfGiven(j.file)...); err != nil {
		return err
	}
	j.Output, err = j.app.CreateStream(cmp.Or(j.app.Output, "-"), false)
	if err != nil {
		return err
	}
	content := "BED"
	if j.CountOnly {
		content = "counts"
	}
	cli.WarnOfAlignmentName(j.app.Warn, j.app.Output, content, "'gmap map' writes SAM or BAM")
	j.Index, err = job.LoadIndex(j.app, indexPath, j.Search.Engine)
	if err != nil {
		return err
	}
	alphabet := j.Index.Info().Alphabet
	if err := j.checkAlphabet(indexPath, alphabet); err != nil {
		return err
	}
	j.Letters = j.flags.Changed("mismatches") || j.Rules.Degenerate || j.Rules.IL || j.Motifs != nil
	j.Threads = j.app.Threads
	j.Warn = j.app.Warn
	j.Patterns = func(visit patternfile.Visitor) error { return j.visitPatterns(patterns, alphabet, visit) }
	if err := Run(j.Job); err != nil {
		return err
	}
	return j.app.Outputs.Commit()
}

// visitPatterns gives the arguments and then the file's patterns, and warns of those that cannot match.
func (j *findJob) visitPatterns(arguments []string, alphabet index.Alphabet, visit patternfile.Visitor) error {
	screen := NewScreen(alphabet, j.Rules)
	for _, pattern := range arguments {
		if warning := screen.Check([]byte(pattern)); warning != "" {
			j.app.Warn(warning)
		}
		if err := visit(pattern, []byte(pattern)); err != nil {
			return err
		}
	}
	if j.file == "" {
		return nil
	}
	in, err := j.app.Open(j.file)
	if err != nil {
		return err
	}
	j.table.Protein = alphabet != index.DNA
	j.table.Warn = j.app.Warn
	err = patternfile.Read(in, in.Name(), j.table, func(name string, pattern []byte) error {
		screen.Add(name, pattern)
		return visit(name, pattern)
	})
	if err != nil {
		return err
	}
	for _, warning := range screen.Warnings() {
		j.app.Warn(fmt.Sprintf("%s: %s", in.Name(), warning))
	}
	return nil
}
