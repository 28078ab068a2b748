package bwa

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
)

// A command is one of bwa's. As in bwa, its flags are single letters, and any mistake gives exit status 1.
type command struct {
	switches, valued string   // its flags' letters
	operands         []string // an optional one is in brackets
	help             string
	run              func(*cli.App, *commandLine) error
}

// A commandLine keeps the first error in the values that are asked of it.
type commandLine struct {
	values   map[rune][]string
	operands []string
	err      error
}

// execute takes the command's name, and then its arguments.
func (c *command) execute(app *cli.App, args []string) error {
	app.Name += " " + args[0]
	help := fmt.Sprintf("Usage: %s [flags] %s\n\n%s\n", app.Name, strings.Join(c.operands, " "), c.help)
	if len(args) == 1 {
		fmt.Fprint(os.Stderr, help)
	}
	line, err := c.parse(args[1:])
	switch {
	case errors.Is(err, pflag.ErrHelp):
		return app.Print(help)
	case err != nil:
		return fmt.Errorf("%w (see '%s --help')", err, app.Name)
	}
	return c.run(app, line)
}

func (c *command) parse(args []string) (*commandLine, error) {
	line := &commandLine{values: map[rune][]string{}}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, letter := range c.switches + c.valued {
		define := flags.FuncP
		if strings.ContainsRune(c.switches, letter) {
			define = flags.BoolFuncP
		}
		define(string(letter), string(letter), "", func(value string) error {
			line.values[letter] = append(line.values[letter], value)
			return nil
		})
	}
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	line.operands = flags.Args()
	switch given, most := len(line.operands), len(c.operands); {
	case given > most:
		return nil, fmt.Errorf("unexpected argument %q after %s", line.operands[most], strings.Join(c.operands, " "))
	case given < most && !strings.HasPrefix(c.operands[given], "["):
		return nil, fmt.Errorf("missing %s", c.operands[given])
	}
	return line, nil
}

func (l *commandLine) has(letter rune) bool { return l.values[letter] != nil }

// text returns a flag's last value, or "".
func (l *commandLine) text(letter rune) string {
	if !l.has(letter) {
		return ""
	}
	return l.values[letter][len(l.values[letter])-1]
}

func (l *commandLine) fail(letter rune, cause string) {
	l.err = cmp.Or(l.err, fmt.Errorf("-%c %q: %s", letter, l.text(letter), cause))
}

// numbers returns the up to most numbers of a comma list, or none if the flag is missing or bad.
func (l *commandLine) numbers(letter rune, most int) (numbers []float64) {
	if !l.has(letter) {
		return nil
	}
	for text := range strings.SplitSeq(l.text(letter), ",") {
		n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		switch {
		case err != nil || !(n >= 0 && n <= math.MaxInt32):
			l.fail(letter, fmt.Sprintf("want a number from 0 to %d", math.MaxInt32))
			return nil
		case len(numbers) == most:
			l.fail(letter, "want at most "+cli.Plural(most, "number"))
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// number drops a fraction, as bwa does.
func (l *commandLine) number(letter rune, absent int) int {
	if numbers := l.numbers(letter, 1); numbers != nil {
		return int(numbers[0])
	}
	return absent
}

// pair returns a flag's two numbers, for which one may stand.
func (l *commandLine) pair(letter rune, absentFirst, absentSecond int) (first, second int) {
	if numbers := l.numbers(letter, 2); numbers != nil {
		return int(numbers[0]), int(numbers[len(numbers)-1])
	}
	return absentFirst, absentSecond
}
