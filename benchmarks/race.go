package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/gmap/gmap/internal/decimal"
)

// A race is several commands that do one job. The others are compared with the first,
// and all get two cores if that one asks for two threads.
type race struct {
	title string
	// With cases, the race is held once for each. Its parts, which ", " separates, replace $1, $2 and so on.
	cases []string

	builds    string // products, whose recipes are the commands
	commands  string // for bash in the benchmark's folder, one a line
	alsoTimed string // further commands, whose answers are neither compared nor judged
	untimed   bool

	// format says how the answers are compared, if they are, after they have passed through filter.
	format format
	filter string
	// tolerance is the share of reads on which a program may differ from the first, for known reasons.
	tolerance map[string]float64
	// judge weighs the answers of programs that may rightly differ.
	judge *judge
	// summarize may print what follows from the times.
	summarize func(io.Writer, []*entrant)
}

// An entrant is one command of a race, with its results.
type entrant struct {
	command string
	product string // what it makes, if that is its job
	answers bool

	wall, cpu  []float64 // seconds
	peak, size int64     // bytes of memory, and of the product
	verdict    string
}

func (e *entrant) program() string {
	return strings.Fields(strings.TrimPrefix(e.command, withoutAVX512))[0]
}

// heats returns the race for each of its cases.
func (r race) heats() (heats []race) {
	if r.cases == nil {
		return []race{r}
	}
	for _, words := range r.cases {
		var replacements []string
		for i, word := range strings.Split(words, ", ") {
			replacements = append(replacements, fmt.Sprint("$", i+1), word)
		}
		heat := r
		for _, text := range []*string{&heat.title, &heat.builds, &heat.commands, &heat.alsoTimed} {
			*text = strings.NewReplacer(replacements...).Replace(*text)
		}
		heats = append(heats, heat)
	}
	return heats
}

func (r race) entrants() (entrants []*entrant) {
	for _, product := range strings.Fields(r.builds) {
		entrants = append(entrants, builder(product))
	}
	for i, commands := range []string{r.commands, r.alsoTimed} {
		for command := range strings.Lines(strings.TrimSpace(commands)) {
			entrants = append(entrants, &entrant{command: strings.TrimSpace(command), answers: i == 0})
		}
	}
	return entrants
}

// hold runs a race: once for the answers, and then in timed rounds.
func (b *bench) hold(r race) ([]*entrant, error) {
	if b.leavesOut(r.entrants()[0]) {
		return nil, nil
	}
	entrants := slices.DeleteFunc(r.entrants(), b.leavesOut)
	for _, e := range entrants {
		if err := b.provide(e); err != nil {
			return nil, err
		}
	}
	if err := b.check(r, entrants); err != nil || r.untimed {
		return entrants, err
	}
	cores := 1 + strings.Count(entrants[0].command, " -t2")
	for range b.runs {
		for _, e := range entrants {
			if float64(len(e.wall))*median(e.wall) >= b.budget.Seconds() {
				continue
			}
			if err := b.time(e, cores); err != nil {
				return nil, err
			}
		}
	}
	return entrants, nil
}

func (b *bench) leavesOut(e *entrant) bool {
	_, err := exec.LookPath(e.program())
	if err != nil {
		log.Printf("leaving out %s, which is not on PATH", e.program())
	}
	return err != nil || b.without != nil && b.without.MatchString(e.command)
}

// execute runs a command that is pinned to some cores.
func (b *bench) execute(command string, cores int, stdout io.Writer) (*os.ProcessState, error) {
	cmd := exec.Command("taskset", "-c", fmt.Sprintf("0-%d", cores-1), "bash", "-o", "pipefail", "-c", command)
	var messages bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.folder, stdout, &messages
	if err := cmd.Run(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", command, err, &messages)
	}
	return cmd.ProcessState, nil
}

func (b *bench) time(e *entrant, cores int) error {
	b.warm(e)
	// A child's peak memory starts from its parent's, which this resets.
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	began := time.Now()
	state, err := b.execute(e.command, cores, nil)
	if err != nil {
		return err
	}
	e.wall = append(e.wall, time.Since(began).Seconds())
	e.cpu = append(e.cpu, (state.UserTime() + state.SystemTime()).Seconds())
	e.peak = max(e.peak, state.SysUsage().(*syscall.Rusage).Maxrss<<10)
	if e.product != "" {
		e.size, err = b.finish(e.product)
	}
	return err
}

// check gives a verdict to each entrant that answers.
func (b *bench) check(r race, entrants []*entrant) error {
	answering := slices.DeleteFunc(slices.Clone(entrants), func(e *entrant) bool { return !e.answers })
	switch {
	case b.unchecked:
	case r.format != nil:
		return b.compareAnswers(r, answering)
	case r.judge != nil:
		return b.judgeAnswers(r, answering)
	}
	return nil
}

func (b *bench) compareAnswers(r race, entrants []*entrant) error {
	var first answer
	for i, e := range entrants {
		output, input := io.Pipe()
		go func() {
			_, err := b.execute(e.command+r.filter, 2, input)
			input.CloseWithError(err)
		}()
		got, err := r.format.read(output)
		output.Close()
		if err != nil {
			return err
		}
		if i == 0 {
			first, e.verdict = got, decimal.Grouped(len(got))+" results"
			continue
		}
		differing := first.differences(got)
		e.verdict = decimal.Grouped(differing) + " differ"
		if len(first) == 0 || float64(differing) > r.tolerance[e.program()]*float64(len(first)) {
			b.fail(r, "`%s` differs on %d of %d results", e.command, differing, len(first))
		}
	}
	return nil
}
