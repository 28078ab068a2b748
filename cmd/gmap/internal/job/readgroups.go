package job

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/sam"
)

// A groupsFlag holds the values of -R.
type groupsFlag []sam.ReadGroup

func (*groupsFlag) Type() string   { return "line" }
func (*groupsFlag) String() string { return "" }
func (*groupsFlag) Gathers()       {}

func (f *groupsFlag) Set(line string) error {
	group, err := sam.ParseReadGroup(line)
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "sam: "))
	}
	*f = append(*f, group)
	return nil
}

// forLanes returns a group for each lane if there is one, and else the last for all.
func (f groupsFlag) forLanes(lanes int, warn func(string)) []sam.ReadGroup {
	if len(f) == 0 {
		return nil
	}
	var lines []string
	byID := map[string]string{}
	obstacle := ""
	for _, group := range f {
		line := group.String()
		lines = append(lines, line)
		id := samtag.GroupID(line)
		if earlier, ok := byID[id]; ok && earlier != line {
			obstacle = fmt.Sprintf("two of them define the ID %s differently", id)
		}
		byID[id] = line
	}
	if len(f) != lanes {
		obstacle = fmt.Sprintf("give one, or one for each lane (here %d)", lanes)
	}
	if obstacle == "" {
		return f
	}
	if warning := cli.OnlyLastCounts("-R", lines); warning != "" {
		warn(warning + "; " + obstacle)
	}
	return f[len(f)-1:]
}

// warnOfGroupValues warns of the first header line of a read group that SAM forbids.
func (j *ReadsJob) warnOfGroupValues() {
	for _, group := range j.HeaderGroups() {
		if fault := samtag.GroupFault(group.String()); fault != "" && j.Format.IsSAM() {
			j.App.Warn(fault)
			return
		}
	}
}

var optionalTags = map[string]sam.Tags{"AS": sam.TagAS, "HI": sam.TagHI, "MQ": sam.TagMQ}

func tagsVar(flags *pflag.FlagSet, tags *sam.Tags) {
	flags.Func("tags", "add the tags in a comma `LIST`: AS (minus the mismatches), HI (the place's index), MQ (the mate's MAPQ)", func(list string) error {
		*tags = 0
		for name := range strings.SplitSeq(list, ",") {
			tag, known := optionalTags[strings.ToUpper(strings.TrimSpace(name))]
			if !known {
				return errors.New("want AS, HI, MQ or a comma list of them")
			}
			*tags |= tag
		}
		return nil
	})
}
