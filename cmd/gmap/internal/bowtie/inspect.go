package bowtie

import (
	"errors"
	"fmt"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
)

// InspectOptions are a command line of bowtie-inspect.
type InspectOptions struct {
	bowtieindex.Inspection
	Help, Version bool
	LargeIndex    bool
	Prefix        string
}

// ParseInspect reads the arguments that follow the command's name.
func ParseInspect(args []string) (*InspectOptions, error) {
	o := &InspectOptions{Inspection: bowtieindex.Inspection{Across: 60}}
	operands, err := o.flags().parse(args)
	switch {
	case err != nil:
		return nil, err
	case o.Help || o.Version:
		return o, nil
	case len(operands) == 0 || operands[0] == "":
		return nil, errors.New("missing PREFIX")
	case len(operands) > 1:
		return nil, fmt.Errorf("unexpected argument %q after PREFIX", operands[1])
	}
	o.Prefix = operands[0]
	return o, nil
}

// InspectHelp describes bowtie-inspect's command line.
func InspectHelp() string {
	return `Usage: gmap bowtie-inspect [flags] PREFIX

Print the reference of an index, bowtie's or gmap's, as FASTA. A link named bowtie-inspect does the same.
` + new(InspectOptions).flags().help() + `
Example:
  gmap bowtie-inspect -n genome
`
}

func (o *InspectOptions) flags() flagSet {
	return flagSet{{"Flags", []flag{
		{"-a, --across", "N", "put N letters in a line (default 60)", number(&o.Across, -1, unlimited)},
		{"-n, --names", "", "print only the header lines", on(&o.Names)},
		{"-s, --summary", "", "print only the header lines and lengths", on(&o.Summary)},
		{"-e, --ebwt-ref", "", "print the same FASTA; with -a 0, a line for each contig", on(&o.FromTransform)},
		{"--large-index", "", "prefer .ebwtl files to .ebwt", on(&o.LargeIndex)},
		{"--version", "", "print the version", on(&o.Version)},
		{"-h, --help, --usage", "", "print this help", on(&o.Help)},
	}}}
}
