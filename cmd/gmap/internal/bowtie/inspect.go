package bowtie

import (
	"errors"
	"fmt"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
)

// InspectCommand is 'gmap bowtie-inspect'.
var InspectCommand = (&program{
	name:     "bowtie-inspect",
	summary:  "print an index's reference with bowtie-inspect's flags",
	realName: "bowtie-inspect",
	usage: `PREFIX

Print the reference of an index, bowtie's or gmap's, as FASTA. A link named bowtie-inspect does the same.`,
	example:  "gmap bowtie-inspect -n genome",
	defaults: func() commandLine { return &InspectOptions{Inspection: bowtieindex.Inspection{Across: 60}} },
}).command()

// InspectOptions are a command line of bowtie-inspect.
type InspectOptions struct {
	bowtieindex.Inspection
	inquiry
	LargeIndex bool
	Prefix     string
}

func (o *InspectOptions) takeOperands(operands []string) error {
	switch {
	case len(operands) == 0 || operands[0] == "":
		return errors.New("missing PREFIX")
	case len(operands) > 1:
		return fmt.Errorf("unexpected argument %q after PREFIX", operands[1])
	}
	o.Prefix = operands[0]
	return nil
}

func (o *InspectOptions) flags() flagSet {
	return flagSet{{"Flags", []flag{
		{"-a, --across", "N", "put N letters in a line (default 60)", number(&o.Across, -1, unlimited)},
		{"-n, --names", "", "print only the header lines", on(&o.Names)},
		{"-s, --summary", "", "print only the header lines and lengths", on(&o.Summary)},
		{"-e, --ebwt-ref", "", "print the same FASTA; with -a 0, a line for each contig", on(&o.FromTransform)},
		{"--large-index", "", "prefer .ebwtl files to .ebwt", on(&o.LargeIndex)},
		o.versionFlag(),
		o.helpFlag(),
	}}}
}

func (o *InspectOptions) run(app *cli.App) error {
	source, err := findIndex(app, o.Prefix, o.LargeIndex, app.Warn)
	if err != nil {
		return err
	}
	out, err := app.Outputs.Create("-")
	if err != nil {
		return err
	}
	if err := bowtieindex.Inspect(out, source, o.Inspection); err != nil {
		return err
	}
	return app.Outputs.Commit()
}
