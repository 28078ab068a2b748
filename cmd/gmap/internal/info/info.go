// Package info is the command info.
package info

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// Command is 'gmap info'.
var Command = &cli.Command{
	Name:     "info",
	Summary:  "what an index holds",
	Operands: "INDEX",
	MinArgs:  1,
	MaxArgs:  1,
	Details:  "Print an index's format version, kind, form, parameters, bytes per section and contigs.",
	Example:  "gmap info --verify ref.fa.gmi",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		asJSON := flags.Bool("json", false, "print JSON, for programs")
		verify := flags.Bool("verify", false, "check every checksum first")
		app.CompressionFlags(flags)
		return func(args []string) error { return printInfo(app, args[0], *asJSON, *verify) }
	},
}

// A description is what info prints. Its JSON names are part of gmap's interface.
type description struct {
	FormatVersion int              `json:"format_version"`
	Kind          string           `json:"kind"`
	Form          string           `json:"form,omitempty"`
	Alphabet      string           `json:"alphabet"`
	Engines       []string         `json:"engines"`
	Bases         int64            `json:"bases"`
	Bytes         int64            `json:"bytes"`
	Source        string           `json:"source_sha256"`
	Verified      bool             `json:"verified"`
	Parameters    map[string]int64 `json:"parameters"`
	Sections      []sectionEntry   `json:"sections"`
	Contigs       []contigEntry    `json:"contigs"`
}

type sectionEntry struct {
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
}

type contigEntry struct {
	Name   string `json:"name"`
	Length int    `json:"length"`
	MD5    string `json:"md5"`
}

func printInfo(app *cli.App, path string, asJSON, verify bool) error {
	// Checking a fresh index in place of a damaged one would vouch for the wrong thing.
	if beside := path + prefix.Extension; verify && input.IsRegular(beside) {
		x, err := index.Open(beside)
		if err != nil {
			return err
		}
		x.Close()
	}
	cli.WarnOfAlignmentName(app.Warn, app.Output, "a description of the index", "'gmap map' writes SAM or BAM")
	out, x, err := job.StartQuery(app, index.EngineFastest, path)
	if err != nil {
		return err
	}
	if verify {
		if err := x.Verify(); err != nil {
			return err
		}
	}
	d := describe(x)
	d.Verified = verify
	if asJSON {
		err = job.WriteJSON(out, d)
	} else {
		err = d.writeText(out)
	}
	if err != nil {
		return err
	}
	return app.Outputs.Commit()
}

func describe(x *index.Index) *description {
	info := x.Info()
	d := &description{
		FormatVersion: info.Version, Kind: info.Kind.String(), Form: info.Form, Alphabet: info.Alphabet.String(),
		Bases: info.Bases, Bytes: info.Size, Source: hex.EncodeToString(info.Source), Parameters: map[string]int64{},
	}
	for _, e := range info.Engines {
		d.Engines = append(d.Engines, e.String())
	}
	for _, p := range info.Parameters {
		d.Parameters[p.Name] = p.Value
	}
	for _, s := range info.Sections {
		d.Sections = append(d.Sections, sectionEntry{s.Name, s.Size})
	}
	for _, c := range x.Contigs() {
		d.Contigs = append(d.Contigs, contigEntry{c.Name, c.Length, hex.EncodeToString(c.MD5[:])})
	}
	return d
}

func (d *description) writeText(out io.Writer) error {
	w := bufio.NewWriter(out)
	row := func(name string, value any) { fmt.Fprintf(w, "%-24s %v\n", name, value) }
	row("format version", d.FormatVersion)
	row("kind", d.Kind)
	if d.Form != "" {
		row("form", d.Form)
	}
	row("alphabet", d.Alphabet)
	row("engines", strings.Join(d.Engines, ", "))
	row("contigs", len(d.Contigs))
	row("bases", d.Bases)
	row("bytes", fmt.Sprintf("%d (%.2f per base)", d.Bytes, float64(d.Bytes)/float64(max(d.Bases, 1))))
	row("source SHA-256", d.Source)
	if d.Verified {
		row("checksums", "all correct")
	}
	row("\nparameter", " value")
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		row("  "+name, d.Parameters[name])
	}
	row("\nsection", " bytes")
	for _, s := range d.Sections {
		row("  "+s.Name, s.Bytes)
	}
	row("\ncontig", " length      MD5")
	for _, c := range d.Contigs {
		row("  "+c.Name, fmt.Sprintf("%-11d %s", c.Length, c.MD5))
	}
	return w.Flush()
}
