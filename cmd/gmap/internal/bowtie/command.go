package bowtie

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
)

// A commandLine is that of one of bowtie's three programs.
type commandLine interface {
	flags() flagSet
	inquires() bool
	answer(*cli.App, *program) error
	takeOperands([]string) error
	run(*cli.App) error
}

// A program is one of them.
type program struct {
	name, summary  string
	realName       string // that the real one gives with its version
	usage, example string
	defaults       func() commandLine
}

func (p *program) command() *cli.Command {
	return &cli.Command{Name: p.name, Summary: p.summary, Imitates: func(app *cli.App, args []string) error {
		line := p.defaults()
		if err := parse(line, args); err != nil {
			return cli.Usagef("%w", err)
		}
		if line.inquires() {
			return line.answer(app, p)
		}
		return line.run(app)
	}}
}

func parse(line commandLine, args []string) error {
	operands, err := line.flags().parse(args)
	if err != nil || line.inquires() {
		return err
	}
	return line.takeOperands(operands)
}

// An inquiry asks about a program, and runs nothing.
type inquiry struct{ help, version bool }

func (q *inquiry) inquires() bool { return q.help || q.version }
func (q *inquiry) helpFlag() flag {
	return flag{"-h, --help, --usage", "", "print this help", on(&q.help)}
}
func (q *inquiry) versionFlag() flag {
	return flag{"--version", "", "print the version", on(&q.version)}
}

// answer prints the help, or else bowtie's version as the third word, which pipelines read.
// Through a link a line comes first that is the real program's, for those that read more.
func (q *inquiry) answer(app *cli.App, p *program) error {
	if q.help {
		return app.Print(fmt.Sprintf("Usage: gmap %s [flags] %s\n%s\nExample:\n  %s\n", p.name, p.usage, p.defaults().flags().help(), p.example))
	}
	text := fmt.Sprintf("%s version %s (interface; gmap %s)\n", p.name, imitatedVersion, cli.Version)
	if filepath.Base(os.Args[0]) == p.name {
		text = fmt.Sprintf("%s version %s\n%s", p.realName, imitatedVersion, text)
	}
	return app.Print(text)
}
