package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const shells = "bash zsh fish"

// completionCommand is a function because it refers to the list of commands that holds it.
func completionCommand() *command {
	return &command{
		name:     "completion",
		summary:  "print a completion script for bash, zsh or fish",
		operands: "SHELL",
		minArgs:  1,
		maxArgs:  1,
		details:  "Print a script that completes gmap's commands and flags. SHELL is bash, zsh or fish.",
		example:  "gmap completion bash > ~/.local/share/bash-completion/completions/gmap",
		define: func(app *app, _ *pflag.FlagSet) func([]string) error {
			return func(args []string) error {
				script := map[string]func() string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[args[0]]
				if script == nil {
					return usagef("unknown shell %q; want bash, zsh or fish", args[0])
				}
				return app.print(script())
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

func (c *command) hints() (hints []hint) {
	flags, _ := c.flagSet(newApp(nil))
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

func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

func bashScript() string {
	var names, values, flags strings.Builder
	for _, c := range commands() {
		names.WriteString(c.name + " ")
		var all []string
		for _, h := range c.hints() {
			all = append(all, h.spellings()...)
			if h.choices != "" {
				fmt.Fprintf(&values, "    %s:%s) words='%s' ;;\n", c.name, strings.Join(h.spellings(), "|"+c.name+":"), h.choices)
			}
		}
		fmt.Fprintf(&flags, "      %s:-*) words='%s' ;;\n", c.name, strings.Join(all, " "))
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

func zshScript() string {
	var names, cases strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&names, "    %s\n", quote(c.name+":"+c.summary))
		fmt.Fprintf(&cases, "  %s) _arguments -s \\\n", c.name)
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
				fmt.Fprintf(&cases, "    %s \\\n", quote(spelling+"["+h.usage+"]"+argument))
			}
		}
		if c.operands == "SHELL" {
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

func fishScript() string {
	var script strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&script, "complete -c gmap -n __fish_use_subcommand -f -a %s -d %s\n", c.name, quote(c.summary))
		for _, h := range c.hints() {
			fmt.Fprintf(&script, "complete -c gmap -n '__fish_seen_subcommand_from %s' -l %s -d %s", c.name, h.long, quote(h.usage))
			if h.short != "" {
				script.WriteString(" -s " + h.short)
			}
			if h.value == "FILE" {
				script.WriteString(" -r")
			} else if h.value != "" {
				script.WriteString(" -x -a " + quote(h.choices))
			}
			script.WriteString("\n")
		}
	}
	return script.String() + "complete -c gmap -n '__fish_seen_subcommand_from completion' -f -a '" + shells + "'\n"
}
