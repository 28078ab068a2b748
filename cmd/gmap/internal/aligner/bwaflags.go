package aligner

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const (
	noCounterpart = "has no counterpart, and can be left out"
	onlyInBwaMem  = "is taken by 'gmap bwa mem'"
)

// bwaFlags says, for bwa mem's flags that align lacks or reads otherwise, what to use.
var bwaFlags = map[string]string{
	"A": "is --match-score", "B": "is --mismatch-cost", "O": "is --gap-open", "E": "is --gap-extend",
	"L": "is --clip-cost", "T": "is --min-score", "I": "is --insert MEAN,SD",
	"5": "is part of --hic, which stands for -5SP; align trims nothing, as map's -5 does",
	"S": "is part of --hic, which stands for -5SP", "P": "is part of --hic, which stands for -5SP",
	"a": "is -k N, for up to N places",
	"f": "is -o",
	"v": "is -q, for fewer messages; 'gmap map -v' allows mismatches",
	"x": "is not needed: each read's length picks its method",
	"j": "is --no-alt",
	"U": onlyInBwaMem, "V": onlyInBwaMem,
	"w": noCounterpart, "d": noCounterpart, "r": noCounterpart, "c": noCounterpart,
	"D": noCounterpart, "W": noCounterpart, "m": noCounterpart, "z": noCounterpart,
}

// bwaAdvice names the counterpart, if a flag of bwa mem is the likely cause of an error in parsing flags.
func bwaAdvice(args []string, err error) error {
	for i, arg := range args {
		// bwa's -y takes a number, which would pass for a file.
		if value, ok := strings.CutPrefix(arg, "-y"); ok && isNumber(cmp.Or(value, strings.Join(args[i+1:min(i+2, len(args))], ""))) {
			return errors.New("-y takes no number, and means -C as in minimap2; bwa mem's -y has no counterpart")
		}
		// Help and exit status 0 would pass for alignments in a script.
		if value, ok := strings.CutPrefix(arg, "-h"); ok && startsWithDigit(value+strings.Join(args[i+1:], " ")) {
			return errors.New("-h takes no number; bwa mem's -h " + onlyInBwaMem + ", and -k N writes further places as records")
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

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func startsWithDigit(text string) bool { return strings.IndexAny(text, "0123456789") == 0 }

// noteBwaMeanings speaks of the letters that work here, but mean something else in bwa mem.
func (j *Job) noteBwaMeanings() {
	const shortestSeed, longestSeed = 11, 40 // that people give bwa
	isSpelledOut := func(name string) bool { return strings.Contains(j.App.CommandLine, " --"+name) }
	if n := j.Options.MaxRecords; shortestSeed <= n && n <= longestSeed && !isSpelledOut("max-records") {
		j.App.Note("-k %d writes up to %[1]d places for each read; bwa mem's -k, the seed length, is -l", n)
	}
	if j.App.Uncompressed && !isSpelledOut("uncompressed") {
		j.App.Note("-u is --uncompressed, as in samtools; bwa mem's -u, for the tag XB, has no counterpart")
	}
}
