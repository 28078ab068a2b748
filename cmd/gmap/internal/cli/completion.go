package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const shells = "bash zsh fish"

// CompletionCommand completes the commands of a list, which holds it too.
func CompletionCommand(commands func() []*Command) *Command {
	return &Command{
		Name:     "completion",
		Summary:  "print a completion script for bash, zsh or fish",
		Operands: "SHELL",
		MinArgs:  1,
		MaxArgs:  1,
		Details:  "Print a script that completes gmap's commands and flags. SHELL is bash, zsh or fish.",
		Example:  "gmap completion bash > ~/.local/share/bash-completion/completions/gmap",
		Define: func(app *App, _ *pflag.FlagSet) func([]string) error {
			return func(args []string) error {
				script := map[string]func([]*Command) string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[args[0]]
				if script == nil {
					return Usagef("unknown shell %q; want bash, zsh or fish", args[0])
				}
				return app.Print(script(commands()))
			}
		},
	}
}

// A hint is what a shell needs to know about a flag.
type hint struct {
	long, short, usage string
	value              string // the value's placeholder; empty for a switch
	choices            string // separated by spaces
}

func (h hint) spellings() []string {
	if h.short == "" {
		return []string{"--" + h.long}
	}
	return []string{"-" + h.short, "--" + h.long}
}

func (c *Command) hints() (hints []hint) {
	flags, _ := c.FlagSet(NewApp(nil))
	flags.VisitAll(func(f *pflag.Flag) {
		h := hint{long: f.Name, short: f.Shorthand}
		h.value, h.usage = pflag.UnquoteUsage(f)
		// The first clause is enough for a menu, and holds nothing that a shell would need escaped but quotes.
		h.usage = strings.TrimSpace(h.usage[:strings.IndexAny(h.usage+";", ";:,(")])
		if options, ok := f.Value.(*choice); ok {
			h.value, h.choices = f.Name, strings.Join(options.names, " ")
		}
		hints = append(hints, h)
	})
	return hints
}

func Quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

func bashScript(commands []*Command) string {
	var names, values, flags strings.Builder
	for _, c := range commands {
		names.WriteString(c.Name + " ")
		var all []string
		for _, h := range c.hints() {
			all = append(all, h.spellings()...)
			if h.choices != "" {
				fmt.Fprintf(&values, "    %s:%s) words='%s' ;;\n", c.Name, strings.Join(h.spellings(), "|"+c.Name+":"), h.choices)
			}
		}
		fmt.Fprintf(&flags, "      %s:-*) words='%s' ;;\n", c.Name, strings.Join(all, " "))
	}
	return fmt.Sprintf(`_gmap() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=
  case ${COMP_WORDS[1]}:$previous in
%s    *) case ${COMP_WORDS[1]}:$word in
%s      completion:*) words='%s' ;;
    esac ;;
  esac
  if ((COMP_CWORD == 1)); then words='%s--help --version'; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _gmap gmap
`, &values, &flags, shells, &names)
}

func zshScript(commands []*Command) string {
	var names, cases strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&names, "    %s\n", Quote(c.Name+":"+c.Summary))
		fmt.Fprintf(&cases, "  %s) _arguments -s \\\n", c.Name)
		for _, h := range c.hints() {
			argument := ""
			switch {
			case h.choices != "":
				argument = ":" + h.value + ":(" + h.choices + ")"
			case h.value == "FILE":
				argument = ":FILE:_files"
			case h.value != "":
				argument = ":" + h.value + ": "
			}
			for _, spelling := range h.spellings() {
				fmt.Fprintf(&cases, "    %s \\\n", Quote(spelling+"["+h.usage+"]"+argument))
			}
		}
		if c.Operands == "SHELL" {
			fmt.Fprintf(&cases, "    ':shell:(%s)' ;;\n", shells)
		} else {
			cases.WriteString("    '*:file:_files' ;;\n")
		}
	}
	return fmt.Sprintf(`#compdef gmap
if ((CURRENT == 2)); then
  local -a subcommands=(
%s  )
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
%sesac
`, &names, &cases)
}

func fishScript(commands []*Command) string {
	var script strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&script, "complete -c gmap -n __fish_use_subcommand -f -a %s -d %s\n", c.Name, Quote(c.Summary))
		for _, h := range c.hints() {
			fmt.Fprintf(&script, "complete -c gmap -n '__fish_seen_subcommand_from %s' -l %s -d %s", c.Name, h.long, Quote(h.usage))
			if h.short != "" {
				script.WriteString(" -s " + h.short)
			}
			if h.value == "FILE" {
				script.WriteString(" -r")
			} else if h.value != "" {
				script.WriteString(" -x -a " + Quote(h.choices))
			}
			script.WriteString("\n")
		}
	}
	return script.String() + "complete -c gmap -n '__fish_seen_subcommand_from completion' -f -a '" + shells + "'\n"
}
