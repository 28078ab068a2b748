package cli

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/index"
)

// Number returns a decimal flag with a least value. (pflag's own would read 010 as 8.)
func Number(value *int, least int) pflag.Value { return &numberFlag{value, least} }

type numberFlag struct {
	value *int
	least int
}

func (n *numberFlag) Type() string   { return "int" }
func (n *numberFlag) String() string { return strconv.Itoa(*n.value) }

func (n *numberFlag) Set(text string) error {
	value, err := strconv.Atoi(text)
	if err != nil || value < n.least {
		return fmt.Errorf("want a whole number, at least %d", n.least)
	}
	*n.value = value
	return nil
}

// A choice is a flag whose value is one of a few names.
type choice struct {
	names  []string
	chosen string
	choose func(i int)
}

func (c *choice) Type() string   { return strings.Join(c.names, "|") }
func (c *choice) String() string { return c.chosen }

func (c *choice) Set(text string) error {
	i := slices.Index(c.names, strings.ToLower(text))
	if i < 0 {
		return fmt.Errorf("want one of %s", strings.Join(c.names, ", "))
	}
	c.chosen = c.names[i]
	c.choose(i)
	return nil
}

type named interface {
	comparable
	fmt.Stringer
}

// OneOf returns a flag that sets *target to one of values, by its name.
func OneOf[T named](target *T, values ...T) *choice {
	c := &choice{choose: func(i int) { *target = values[i] }}
	for _, v := range values {
		c.names = append(c.names, v.String())
	}
	if slices.Contains(values, *target) {
		c.chosen = (*target).String()
	}
	return c
}

// OptionalOneOf is OneOf for a flag without a fixed default. It sets *given too.
func OptionalOneOf[T named](target *T, given *bool, values ...T) *choice {
	c := OneOf(target, values...)
	c.chosen = ""
	c.choose = func(i int) { *target, *given = values[i], true }
	return c
}

// EngineVar defines --engine.
func EngineVar(flags *pflag.FlagSet, engine *index.Engine) {
	flags.Var(OneOf(engine, index.EngineCompact, index.EngineCompressed, index.EngineHeavyPath),
		"engine", "search method (default: the fastest that the index holds)")
}

// StrandVar defines --strand.
func StrandVar(flags *pflag.FlagSet, strand *index.Strand, usage string) {
	flags.Var(OneOf(strand, index.BothStrands, index.Forward, index.Reverse), "strand", usage)
}

// PathVar defines a flag that names a file. An empty name, as from an unset shell
// variable, is a mistake and not a request for the default.
func PathVar(flags *pflag.FlagSet, path *string, name, shorthand, usage string) {
	flags.FuncP(name, shorthand, usage, func(text string) error {
		*path = text
		if text == "" {
			return errors.New("want a file name")
		}
		return nil
	})
}

// IfGiven returns the file of a PathVar, or none.
func IfGiven(path string) []string {
	if path == "" {
		return nil
	}
	return []string{path}
}

var sizePattern = regexp.MustCompile(`^(?i)([0-9]+(?:\.[0-9]+)?) ?(?:([KMGT])I?)?B?$`)

// ParseSize reads a number of bytes, such as 8G. Units are powers of 1024.
func ParseSize(text string) (int64, error) {
	if m := sizePattern.FindStringSubmatch(text); m != nil {
		size, _ := strconv.ParseFloat(m[1], 64)
		size = math.Ldexp(size, 10*strings.Index(" KMGT", strings.ToUpper(m[2])))
		if size >= 1 && size < 1<<62 {
			return int64(size), nil
		}
	}
	return 0, errors.New("want a size such as 800M or 8G")
}
