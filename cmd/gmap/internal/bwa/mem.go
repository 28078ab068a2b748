package bwa

import (
	"cmp"
	"fmt"
	"math"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/aligner"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/internal/input"
)

var memCommand = &command{
	switches: "SPpj5aCVYM" + "q1u",
	valued:   "tkABOELUxRHofThIv" + "wdrycDWmKzsQNGXF",
	operands: []string{"PREFIX", "READS", "[MATES]"},
	help: `Align reads as 'gmap align' does, and write SAM. PREFIX has an index of gmap's, bwa's or bwa-mem2's.

  -t N          use N threads (default 1)
  -k N          exact seeds have at least N bases (default 19)
  -A N          a matching base scores N (default 1), which scales the defaults of -B, -O, -E, -L, -U and -T
  -B N          a mismatch costs N (default 4)
  -O N, -E N    a gap costs -O, and -E for each base (defaults 6 and 1)
  -L N          a clipped end costs N (default 5)
  -U N          mates that form no proper pair cost N (default 17)
  -T N          a read or part must score N (default 30)
  -x TYPE       take bwa's scores for pacbio, ont2d or intractg
  -p            adjacent reads with one name are a pair
  -I MEAN[,SD[,MAX[,MIN]]]  inserts have these sizes (default: learned)
  -S            do not look for a mate beside the other
  -P            do not pair mates
  -5            the part nearest the 5' end is the primary
  -j            ignore PREFIX.alt
  -R LINE       add a read group, such as '@RG\tID:lane1\tSM:sample'
  -H TEXT|FILE  add header lines
  -o, -f FILE   write to FILE
  -h N[,ALT]    XA lists up to N other places, and up to ALT on ALT contigs (default 5,200)
  -a            write the other places as records too
  -C            append each read's comment as it stands
  -V            add the contig's comment in the FASTA as XR
  -Y            keep the whole read in each part of a split read
  -M            flag the further parts as secondary
  -v N          print only errors (1), warnings too (2), or all (3, the default)

The flags that tune bwa's own search are ignored: -w -d -r -y -c -D -W -m -K -q -z -s -Q -N -G -X -F -1.`,
	run: runMem,
}

const (
	warningLevel, messageLevel = 2, 3 // of -v
	// allPlaces bounds -a. It is bwa's default for -c, the most places of a seed that it looks at.
	allPlaces = 500
)

func runMem(app *cli.App, line *commandLine) error {
	level := line.number('v', messageLevel)
	app.Quiet, app.Silent = level < messageLevel, level < warningLevel
	app.UseThreads(max(line.number('t', 1), 1))
	app.Output = cmp.Or(line.text('o'), line.text('f'))

	j := aligner.NewJob(app)
	warnings := setScores(&j.Options.Options, line)
	setPairing(j, line)
	setRecords(j, line)
	if err := prepare(j.ReadsJob, records.SAM, line); err != nil {
		return err
	}
	list := j.Source.Name + ".alt"
	j.Alt = aligner.AltSource{None: true}
	if input.IsRegular(list) && !line.has('j') {
		j.Alt = aligner.AltSource{File: list, Found: true}
	}

	operands := line.operands
	if j.Interleaved && len(operands) == 3 {
		if operands[2] != "-" { // as GATK's pipelines pass
			warnings = append(warnings, fmt.Sprintf("%s is not read, since -p takes both mates from one file", operands[2]))
		}
		operands = operands[:2]
	}
	if line.has('u') {
		warnings = append(warnings, "-u is ignored: other places are listed in XA, and never in XB")
	}
	for _, warning := range warnings {
		app.Warn(warning)
	}
	return j.Run(operands)
}

// setScores follows bwa: either -x or -A changes the defaults, and each flag replaces its own.
func setScores(o *align.Options, line *commandLine) (warnings []string) {
	o.MatchScore = line.number('A', o.MatchScore)
	switch line.text('x') {
	case "":
		for _, score := range []*int{&o.MismatchCost, &o.GapOpen, &o.GapExtend, &o.ClipCost, &o.MinScore} {
			*score *= o.MatchScore
		}
	case "intractg":
		o.MismatchCost, o.GapOpen = 9, 16
	case "pacbio", "pbref":
		o.MismatchCost, o.GapOpen, o.ClipCost, o.MinSeedLength = 1, 1, 0, 17
	case "ont2d":
		o.MismatchCost, o.GapOpen, o.ClipCost, o.MinSeedLength = 1, 1, 0, 14
	default:
		line.fail('x', "want pacbio, ont2d or intractg")
	}
	o.MinScore = line.number('T', o.MinScore)
	o.MinSeedLength = line.number('k', o.MinSeedLength)
	// People give huge costs to forbid something, which the most that align takes does too.
	for _, c := range []struct {
		letter      rune
		cost        *int
		least, most int
	}{
		{'B', &o.MismatchCost, 1, 100},
		{'O', &o.GapOpen, 0, 200},
		{'E', &o.GapExtend, 1, 50},
		{'L', &o.ClipCost, 0, 10_000},
		{'U', &o.UnpairedCost, 1, 10_000},
	} {
		if !line.has(c.letter) {
			continue
		}
		first, second := line.pair(c.letter, *c.cost, *c.cost)
		*c.cost = min(max(first, c.least), c.most)
		if first != *c.cost || second != *c.cost {
			warnings = append(warnings, fmt.Sprintf("-%c %s: gmap takes one cost, from %d to %d, and uses %d", c.letter, line.text(c.letter), c.least, c.most, *c.cost))
		}
	}
	return warnings
}

func setPairing(j *aligner.Job, line *commandLine) {
	o := &j.Options
	j.Interleaved, j.SameNamesOnly = line.has('p'), true
	o.NoRescue, o.NoPairing, o.FivePrimeFirst = line.has('S'), line.has('P'), line.has('5')
	o.Unpaired = o.NoRescue && o.NoPairing
	sizes := line.numbers('I', 4)
	if sizes == nil || o.Unpaired {
		return
	}
	o.Given.Orientation = new(align.FR)
	o.Given.Peak = &aligner.Peak{Mean: sizes[0], SD: sizes[0] / 10} // as in bwa
	if len(sizes) > 1 {
		o.Given.Peak.SD = sizes[1]
	}
	if len(sizes) > 2 {
		o.Given.Max = new(int(math.Round(sizes[2])))
	}
	if len(sizes) > 3 {
		o.Given.Min = new(int(math.Round(sizes[3])))
		if sizes[3] > sizes[2] {
			line.fail('I', "the minimum is above the maximum")
		}
	}
}

func setRecords(j *aligner.Job, line *commandLine) {
	o := &j.Options
	j.Program.Name, j.Program.Version = "bwa", version
	j.OmitMD5 = true // bwa writes none, and bwa-meth fails on an @SQ line with a third field
	j.Headers = line.values['H']
	if line.has('R') {
		if err := j.Groups.Set(line.text('R')); err != nil {
			line.fail('R', err.Error())
		}
	}
	o.SoftClip, o.SplitAsSecondary = line.has('Y'), line.has('M')
	o.RawComment, j.Annotates = line.has('C'), line.has('V')
	o.MaxListed, o.MaxListedAlt = line.pair('h', o.MaxListed, o.MaxListedAlt)
	if line.has('a') {
		o.MaxRecords = allPlaces
	}
}
