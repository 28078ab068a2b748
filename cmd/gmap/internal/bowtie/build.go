package bowtie

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/index"
)

// BuildCommand is 'gmap bowtie-build'.
var BuildCommand = (&program{
	name:     "bowtie-build",
	summary:  "build an index with bowtie-build's flags",
	realName: "bowtie-build",
	usage: `REF[,REF...] PREFIX

Build PREFIX.gmi for 'gmap bowtie', from FASTA files that may be compressed. A link named bowtie-build does the same.
The index also gets the six .ebwt names that pipelines look for. bowtie itself cannot read them.`,
	example:  "gmap bowtie-build --threads 8 GRCh38.fa.gz genome",
	defaults: func() commandLine { return new(BuildOptions) },
}).command()

// BuildOptions are a command line of bowtie-build.
type BuildOptions struct {
	inquiry
	Quiet        bool
	AmbiguousAsA bool
	Threads      int
	Files        []string
	Sequences    []string // given with -c, in place of files
	Prefix       string

	literal bool
}

func (o *BuildOptions) takeOperands(operands []string) error {
	switch {
	case len(operands) == 0 || len(splitList(operands[0])) == 0:
		return errors.New("missing REF")
	case len(operands) == 1 || operands[1] == "":
		return errors.New("missing PREFIX")
	case len(operands) > 2:
		return fmt.Errorf("unexpected argument %q after REF and PREFIX; join several files with commas", operands[2])
	}
	o.Prefix = operands[1]
	o.Threads = max(o.Threads, 1)
	if o.literal {
		o.Sequences = splitList(operands[0])
	} else {
		o.Files = splitList(operands[0])
	}
	return nil
}

func (o *BuildOptions) flags() flagSet {
	return flagSet{
		{"Flags", []flag{
			{"-f", "", "REF is a FASTA file (the default)", becomes(&o.literal, false)},
			{"-c", "", "REF is the sequence itself", on(&o.literal)},
			{"--ntoa", "", "store each N after a contig's first base as A", on(&o.AmbiguousAsA)},
			{"--threads", "N", "use at most N threads (default 1)", number(&o.Threads, 0, unlimited)},
			{"-q, --quiet", "", "print only warnings and errors", on(&o.Quiet)},
			o.versionFlag(),
			o.helpFlag(),
		}},
		{"Taken and ignored, since they only tune bowtie-build", []flag{
			{"-a, --noauto", "", "", ignored},
			{"-p, --packed", "", "", ignored},
			{"-r, --noref", "", "", ignored},
			{"-o, --offrate", "N", "", ignoredNumber},
			{"-t, --ftabchars", "N", "", ignoredNumber},
			{"--bmax", "N", "", ignoredNumber},
			{"--bmaxdivn", "N", "", ignoredNumber},
			{"--dcv", "N", "", ignoredNumber},
			{"--nodc", "", "", ignored},
			{"--seed", "N", "", ignoredNumber},
			{"--large-index", "", "", ignored},
			{"--big", "", "", ignored},
			{"--little", "", "", ignored},
		}},
	}
}

func (o *BuildOptions) run(app *cli.App) error {
	app.Quiet = o.Quiet
	if err := app.DeclareInputs(o.Files...); err != nil {
		return err
	}
	app.UseThreads(o.Threads)
	return job.BuildAtPrefix(app, bowtieindex.Format(false).At(o.Prefix), func(build index.BuildOptions) (*job.Reference, error) {
		builder, err := index.NewBuilder(build)
		if err != nil {
			return nil, err
		}
		ref := bowtieindex.NewReference(builder, app.Warn)
		ref.AmbiguousAsA = o.AmbiguousAsA
		digest, err := readBuildReference(app, ref, o)
		if !o.AmbiguousAsA { // or other commands would take the index for its FASTA
			builder.SetSource(digest)
		}
		return &job.Reference{Builder: builder, Contigs: ref.Contigs, Bases: ref.Bases}, err
	})
}

// readBuildReference returns the digest of the files' bytes, one after the other.
func readBuildReference(app *cli.App, ref *bowtieindex.Reference, o *BuildOptions) ([]byte, error) {
	hash := sha256.New()
	for _, path := range o.Files {
		in, err := app.Open(path)
		if err != nil {
			return nil, err
		}
		in.Tee(hash)
		if err := cmp.Or(ref.Read(in, in.Name()), in.Close()); err != nil {
			return nil, err
		}
	}
	if len(o.Sequences) > 0 {
		if err := ref.ReadSequences(o.Sequences); err != nil {
			return nil, err
		}
	}
	return hash.Sum(nil), ref.Finish()
}
