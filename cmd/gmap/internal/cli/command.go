package cli

import (
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// A Command is one of gmap's subcommands.
type Command struct {
	Name, Summary    string
	Operands         string
	MinArgs, MaxArgs int
	Details, Example string

	// Define adds the command's flags, and returns what to run once they are parsed.
	Define func(app *App, flags *pflag.FlagSet) (run func(args []string) error)

	// Advise, if set, may replace the outcome of parsing the flags with a more helpful error.
	Advise func(args []string, err error) error

	// Imitates is set in place of define, operands and the rest if the command has another
	// program's command line. It then runs on the arguments as they are.
	Imitates func(app *App, args []string) error
}

// A UsageError is a mistake on the command line.
type UsageError struct{ error }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

func (c *Command) FlagSet(app *App) (*pflag.FlagSet, func([]string) error) {
	flags := pflag.NewFlagSet(c.Name, pflag.ContinueOnError)
	flags.SortFlags = false
	if c.Imitates != nil {
		return flags, func(args []string) error { return c.Imitates(app, args) }
	}
	run := c.Define(app, flags)
	if flags.Lookup("output") == nil {
		PathVar(flags, &app.Output, "output", "o", "write to `FILE` instead of standard output")
	}
	flags.VarP(Number(&app.Threads, 1), "threads", "t", "use at most `N` threads (default: all processors, or SLURM_CPUS_PER_TASK)")
	flags.BoolVarP(&app.Quiet, "quiet", "q", false, "print only warnings and errors")
	flags.BoolVarP(&app.help, "help", "h", false, "print this help")
	return flags, run
}

// TakesAsFlags reports whether args, which stand before the command's name, are flags of it and no more.
func (c *Command) TakesAsFlags(args []string) bool {
	flags, _ := c.FlagSet(NewApp(nil))
	return flags.Parse(args) == nil && flags.NArg() == 0
}

func (c *Command) Execute(app *App, args []string) error {
	app.Name += " " + c.Name
	flags, run := c.FlagSet(app)
	if c.Imitates != nil {
		return run(args)
	}
	warnings, err := parseFlags(flags, args)
	if c.Advise != nil {
		err = c.Advise(args, err)
	}
	if err != nil {
		return UsageError{err}
	}
	switch {
	case app.help:
		return app.Print(c.help(flags))
	case flags.NArg() < c.MinArgs:
		return Usagef("missing %s", strings.Fields(c.Operands)[flags.NArg()])
	case flags.NArg() > c.MaxArgs:
		return Usagef("unexpected argument %q after %s", flags.Arg(c.MaxArgs), c.Operands)
	}
	for _, warning := range warnings {
		app.Warn(warning)
	}
	app.UseThreads(app.Threads)
	return run(flags.Args())
}

// UseThreads bounds the run's use of processors, and returns the bound. With 0 it takes all that the run was given.
func (app *App) UseThreads(wanted int) int {
	if wanted == 0 {
		// Go knows a cgroup's limit, but not every cluster sets one.
		allotted, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
		wanted = min(allotted, runtime.GOMAXPROCS(0))
	}
	if wanted > 0 {
		// More threads than processors would only cost memory.
		runtime.GOMAXPROCS(min(wanted, runtime.NumCPU()))
	}
	app.Threads = runtime.GOMAXPROCS(0)
	return app.Threads
}

// groupKey is the annotation that holds a flag's heading in --help.
const groupKey = "group"

// Group puts the flags that define adds under a heading in --help. A title may be used again.
func Group(flags *pflag.FlagSet, title string, define func()) {
	earlier := map[string]bool{}
	flags.VisitAll(func(f *pflag.Flag) { earlier[f.Name] = true })
	define()
	flags.VisitAll(func(f *pflag.Flag) {
		if !earlier[f.Name] && f.Annotations[groupKey] == nil {
			f.Annotations = map[string][]string{groupKey: {title}}
		}
	})
}

// flagUsages lists the flags group by group, and last those that are in none.
func flagUsages(flags *pflag.FlagSet) string {
	var titles []string
	groups := map[string]*pflag.FlagSet{"": {}}
	flags.VisitAll(func(f *pflag.Flag) {
		title := strings.Join(f.Annotations[groupKey], "")
		if groups[title] == nil {
			groups[title] = new(pflag.FlagSet)
			titles = append(titles, title)
		}
		groups[title].AddFlag(f)
	})
	var text strings.Builder
	for _, title := range titles {
		fmt.Fprintf(&text, "%s:\n%s\n", title, groups[title].FlagUsages())
	}
	rest := "Flags"
	if len(titles) > 0 {
		rest = "Other flags"
	}
	fmt.Fprintf(&text, "%s:\n%s\n", rest, groups[""].FlagUsages())

	const switchValue = "[=true|false]" // pflag shows it on every switch
	return strings.ReplaceAll(text.String(), switchValue, strings.Repeat(" ", len(switchValue)))
}

func (c *Command) help(flags *pflag.FlagSet) string {
	return fmt.Sprintf("Usage: gmap %s [flags] %s\n\n%s\n\n%sExample:\n  %s\n",
		c.Name, c.Operands, c.Details, flagUsages(flags), c.Example)
}
