// Benchmarks races gmap against each peer that is on PATH, checks that their
// answers agree, and prints Markdown tables of medians and ratios.
//
//	go run ./benchmarks [flags] FOLDER [SUITE...]
//	go run ./benchmarks -chart docs/benchmarks.md > docs/benchmarks.svg
//
// It runs from the repository's root on Debian or Ubuntu, and keeps its inputs
// and indexes in FOLDER. The suites are listed by -help. docs/benchmarks.md has
// the results and the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("benchmarks: ")
	b := bench{built: map[string]bool{}}
	flag.IntVar(&b.runs, "runs", 5, "timed runs of each command; 0 only compares the answers")
	flag.BoolVar(&b.unchecked, "unchecked", false, "only time the commands, and do not compare their answers")
	flag.DurationVar(&b.budget, "budget", time.Minute, "time after which a command gets no further run")
	flag.BoolVar(&b.keepIndexes, "keep-indexes", false, "search gmap's indexes from an earlier run, and do not build them anew")
	flag.Func("without", "leave out each command that matches this `regexp`, and a race whose first command does", func(pattern string) (err error) {
		b.without, err = regexp.Compile(pattern)
		return err
	})
	chart := flag.String("chart", "", "run nothing, but print an SVG chart of the tables on this `page`")
	flag.Usage = usage
	flag.Parse()
	var err error
	switch {
	case *chart != "":
		err = printChart(*chart)
	case flag.NArg() > 0 && b.runs >= 0:
		err = b.run(flag.Arg(0), flag.Args()[1:])
	default:
		usage()
		os.Exit(2)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func printChart(path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	chart, err := drawChart(string(page))
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	_, err = os.Stdout.Write(chart)
	return err
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: go run ./benchmarks [flags] FOLDER [SUITE...]\n\nSuites (the first three by default):")
	for _, s := range suites {
		fmt.Fprintf(os.Stderr, "  %-15s %s\n", s.name, s.about)
	}
	fmt.Fprintln(os.Stderr, "\nFlags:")
	flag.PrintDefaults()
}

// A bench is one run of the program.
type bench struct {
	runs        int
	budget      time.Duration
	keepIndexes bool
	unchecked   bool
	without     *regexp.Regexp // or nil
	folder      string
	built       map[string]bool // the products that this run has made
	failures    error           // answers that disagree, and missed limits
}

// fail notes a failure after which the other races can still be held.
func (b *bench) fail(r race, format string, args ...any) {
	b.failures = errors.Join(b.failures, fmt.Errorf("%s: %s", r.title, fmt.Sprintf(format, args...)))
}

func (b *bench) run(folder string, names []string) (err error) {
	chosen := suites[:3]
	if len(names) > 0 {
		chosen = nil
	}
	for _, name := range names {
		i := slices.IndexFunc(suites, func(s suite) bool { return s.name == name })
		if i < 0 {
			return fmt.Errorf("no suite %q; see -help", name)
		}
		chosen = append(chosen, suites[i])
	}
	if b.folder, err = filepath.Abs(folder); err != nil {
		return err
	}
	bin := filepath.Join(b.folder, "bin")
	if err := runHere("go", "build", "-o", filepath.Join(bin, "gmap"), "./cmd/gmap"); err != nil {
		return err
	}
	if err := runHere("cp", "benchmarks/judge.py", bin); err != nil {
		return err
	}
	os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, s := range chosen {
		if err := b.runSuite(s); err != nil {
			return err
		}
	}
	return b.failures
}

func (b *bench) runSuite(s suite) error {
	if err := runHere("benchmarks/workloads/make", append([]string{b.folder}, strings.Fields(s.workloads)...)...); err != nil {
		return err
	}
	printHeading(os.Stdout, s.name)
	for _, r := range s.races {
		for _, heat := range r.heats() {
			entrants, err := b.hold(heat)
			if err != nil {
				return err
			}
			printRows(os.Stdout, heat, entrants)
		}
	}
	return nil
}

func runHere(program string, args ...string) error {
	cmd := exec.Command(program, args...)
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	return nil
}
