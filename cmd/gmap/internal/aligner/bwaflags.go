package aligner

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const noCounterpart = "has no counterpart, and can be left out"

// bwaFlags says, for bwa mem's flags that align lacks or reads otherwise, what to use.
var bwaFlags = map[string]string{
	"A": "is --match-score", "B": "is --mismatch-cost", "O": "is --gap-open", "E": "is --gap-extend",
	"L": "is --clip-cost", "T": "is --min-score", "I": "is --insert MEAN,SD",
	"5": "is part of --hic, which stands for -5SP; align trims nothing, as map's -5 does",
	"S": "is part of --hic, which stands for -5SP", "P": "is part of --hic, which stands for -5SP",
	"a": "is -k N, for up to N places",
	"f": "is -o",
	"v": "is -q, for fewer messages; 'gmap map -v' allows mismatches",
	"x": "is not needed: each read's length picks its method, and noisy reads are out of scope",
	"j": "is not needed: alternate contigs are always taken as any others",
	"H": "has no counterpart; -R adds a read group, and samtools reheader other lines",
	"U": noCounterpart, "w": noCounterpart, "d": noCounterpart, "r": noCounterpart, "y": noCounterpart, "c": noCounterpart,
	"D": noCounterpart, "W": noCounterpart, "m": noCounterpart, "V": noCounterpart, "z": noCounterpart,
}

// bwaAdvice names the counterpart, if a flag of bwa mem is the likely cause of an error in parsing flags.
func bwaAdvice(args []string, err error) error {
	for i, arg := range args {
		// Help and exit status 0 would pass for alignments in a script.
		if value, ok := strings.CutPrefix(arg, "-h"); ok && startsWithDigit(value+strings.Join(args[i+1:], " ")) {
			return errors.New("-h takes no number; bwa mem's -h has no counterpart, since XA lists up to 5 places, but -k N writes more as records")
		}
	}
	var letter string
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
		letter = unknown.GetSpecifiedName()
	}
	// bwa's -O and -I take numbers, which may stand in a list.
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && startsWithDigit(invalid.GetValue()) {
		letter = invalid.GetFlag().Shorthand
	}
	if bwaFlags[letter] == "" {
		return err
	}
	return fmt.Errorf("%w; bwa mem's -%s %s", err, letter, bwaFlags[letter])
}

func startsWithDigit(text string) bool { return strings.IndexAny(text, "0123456789") == 0 }
