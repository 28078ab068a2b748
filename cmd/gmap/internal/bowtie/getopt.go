package bowtie

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A flag is one option of a command line.
//
// pflag is not used, because bowtie's flags follow getopt_long where pflag does
// not: some have no long name, others several, and a long name may be shortened.
type flag struct {
	names string // with their dashes, separated by ", "
	value string // the placeholder of its value; empty for a switch
	usage string
	set   func(value string) error
}

func (f *flag) spellings() []string { return strings.Split(f.names, ", ") }

// A group is a part of the help.
type group struct {
	title string
	flags []flag
}

type flagSet []group

// parse sets the flags among args, and returns the other arguments.
func (s flagSet) parse(args []string) (operands []string, err error) {
	for len(args) > 0 && err == nil {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			return append(operands, args...), nil
		case strings.HasPrefix(arg, "--"):
			args, err = s.parseLong(arg, args)
		case strings.HasPrefix(arg, "-") && arg != "-":
			args, err = s.parseShort(arg, args)
		default:
			operands = append(operands, arg)
		}
	}
	return operands, err
}

// parseLong takes --name, --name=value or --name value, and returns what is left of rest.
func (s flagSet) parseLong(arg string, rest []string) ([]string, error) {
	name, value, attached := strings.Cut(arg, "=")
	f, err := s.find(name)
	switch {
	case err != nil:
		return nil, err
	case f.value == "" && attached:
		return nil, fmt.Errorf("%s takes no value", name)
	case f.value == "" || attached:
		return rest, f.apply(name, value)
	}
	return f.applyNext(name, rest)
}

// parseShort takes a run of letters. What follows one that needs a value is that value.
func (s flagSet) parseShort(arg string, rest []string) ([]string, error) {
	for i, letter := range arg[1:] {
		name := "-" + string(letter)
		f, err := s.find(name)
		if err != nil {
			if name != arg {
				err = fmt.Errorf("%w, in %s", err, arg)
			}
			return nil, err
		}
		attached := arg[i+2:]
		switch {
		case f.value != "" && attached != "":
			return rest, f.apply(name, attached)
		case f.value != "":
			return f.applyNext(name, rest)
		}
		if err := f.apply(name, ""); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

// find returns the flag of that name, or the only one whose long name starts so.
func (s flagSet) find(name string) (*flag, error) {
	var candidates []*flag
	var names []string
	for _, g := range s {
		for i := range g.flags {
			f := &g.flags[i]
			for _, spelling := range f.spellings() {
				if spelling == name {
					return f, nil
				}
				if len(name) > len("--") && strings.HasPrefix(spelling, name) && !slices.Contains(candidates, f) {
					candidates = append(candidates, f)
					names = append(names, spelling)
				}
			}
		}
	}
	switch len(candidates) {
	case 0:
		return nil, fmt.Errorf("unknown or unsupported flag %s", name)
	case 1:
		return candidates[0], nil
	}
	return nil, fmt.Errorf("%s is ambiguous: it may be %s", name, strings.Join(names, ", "))
}

func (f *flag) applyNext(name string, rest []string) ([]string, error) {
	if len(rest) == 0 {
		return nil, fmt.Errorf("%s needs a value", name)
	}
	return rest[1:], f.apply(name, rest[0])
}

func (f *flag) apply(name, value string) error {
	if err := f.set(value); err != nil {
		return fmt.Errorf("%s %q: %w", name, value, err)
	}
	return nil
}

// help lists the flags. Those that have no usage share their group's line.
func (s flagSet) help() string {
	var text strings.Builder
	for _, g := range s {
		fmt.Fprintf(&text, "\n%s:\n", g.title)
		var bare []string
		for _, f := range g.flags {
			if f.usage == "" {
				bare = append(bare, f.spellings()...)
			} else {
				fmt.Fprintf(&text, "  %-24s %s\n", f.names+" "+f.value, f.usage)
			}
		}
		for line := range slices.Chunk(bare, 8) {
			fmt.Fprintf(&text, "  %s\n", strings.Join(line, " "))
		}
	}
	return text.String()
}

// unlimited is bowtie's greatest number.
const unlimited = math.MaxInt32

func parseNumber(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
	}
	return n, nil
}

func number(target *int, least, most int) func(string) error {
	return func(text string) (err error) {
		*target, err = parseNumber(text, least, most)
		return err
	}
}

func becomes[T any](target *T, value T) func(string) error {
	return func(string) error {
		*target = value
		return nil
	}
}

func on(target *bool) func(string) error { return becomes(target, true) }

func both(first, second func(string) error) func(string) error {
	return func(text string) error { return errors.Join(first(text), second(text)) }
}

func path(target *string) func(string) error {
	return func(text string) error {
		if text == "" {
			return errors.New("want a file name")
		}
		*target = text
		return nil
	}
}

// list adds the items of a comma list, which a flag that is repeated extends.
func list(target *[]string) func(string) error {
	return func(text string) error {
		items := splitList(text)
		if len(items) == 0 {
			return errors.New("the list is empty")
		}
		*target = append(*target, items...)
		return nil
	}
}

func splitList(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return c == ',' })
}

func ignored(string) error { return nil }

// ignoredNumber still checks its value, so that a forgotten one does not swallow the next argument unseen.
func ignoredNumber(text string) error {
	if _, err := strconv.ParseUint(text, 10, 64); err != nil {
		return errors.New("want a whole number")
	}
	return nil
}
