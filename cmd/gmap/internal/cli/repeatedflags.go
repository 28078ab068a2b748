package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// A gathering flag keeps all its values, and its command judges their number.
type gathering interface{ Gathers() }

// repeatAdvice says how to get what a repeated flag was likely meant to do.
var repeatAdvice = map[string]string{
	"file":        "; join the files with cat",
	"region-file": "; join the files with cat",
	"pam":         "; give one comma list",
	"tags":        "; give one comma list",
}

// parseFlags is flags.Parse. It returns a warning for each flag that got different values, of which the last counts.
func parseFlags(flags *pflag.FlagSet, args []string) (warnings []string, err error) {
	values := map[*pflag.Flag][]string{}
	err = flags.ParseAll(args, func(f *pflag.Flag, text string) error {
		err := flags.Set(f.Name, text)
		_, gathers := f.Value.(gathering)
		_, isList := f.Value.(pflag.SliceValue)
		if isSwitch := f.NoOptDefVal != ""; !isSwitch && !gathers && !isList {
			// A flag that can print its value has one spelling for BAM and bam.
			values[f] = append(values[f], cmp.Or(f.Value.String(), text))
		}
		return err
	})
	flags.Visit(func(f *pflag.Flag) {
		spelling := "--" + f.Name
		if f.Shorthand != "" {
			spelling = "-" + f.Shorthand
		}
		if warning := OnlyLastCounts(spelling, values[f]); warning != "" {
			warnings = append(warnings, warning+repeatAdvice[f.Name])
		}
	})
	return warnings, err
}

// OnlyLastCounts returns the warning for a flag's values, or "" if they agree.
func OnlyLastCounts(spelling string, values []string) string {
	var dropped []string
	for _, value := range values {
		if value != values[len(values)-1] && !slices.Contains(dropped, value) {
			dropped = append(dropped, value)
		}
	}
	if dropped == nil {
		return ""
	}
	return fmt.Sprintf("only the last %s counts: %s is used, and not %s", spelling, values[len(values)-1], strings.Join(dropped, " or "))
}
