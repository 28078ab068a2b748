package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var recordWith = flag.String("record-with", "", "fill the empty golden outputs from this `program`, a build of the release")

// goldenPath holds what release 0.1.0 printed. Each entry is named by an input
// set and a script, in which $X is an index of that set.
const goldenPath = "testdata/golden/0.1.0.txt"

// goldenSetup adds the kept indexes' letters as a reference, with reads and patterns from them.
const goldenSetup = `
	gmap extract format1/dna-compact.gmi > letters.fa
	awk '{ for (i = 1; i < length($0); i += 61) print ">r" NR "_" i "\n" substr($0, i, 4 + i % 90) }' format1/letters.txt > letters_reads.fa
	awk '{ print /^>/ ? $0 : $0 "N" $0 "GATTACA" }' letters_reads.fa > letters_joined.fa
	gmap index -q --alphabet protein -o letters-protein-compact.gmi letters.fa
	gmap index -q --alphabet protein -o letters-protein-compressed.gmi --kind compressed letters.fa
	gmap index -q --alphabet protein -o letters-protein-heavy-path.gmi --kind heavy-path letters.fa
	for kind in compact compressed heavy-path; do
		gmap index -q --kind $kind -o ref-$kind.gmi ref.fa
		gmap index -q --kind $kind -o letters-$kind.gmi letters.fa
	done`

// goldenIndexes lists, for each input set, the indexes that must all give its outputs.
var goldenIndexes = map[string][]string{
	"ref":     append(inEveryKind("ref"), "ref.fa"),
	"letters": append(inEveryKind("format1/dna"), inEveryKind("letters")...),
	"protein": append(inEveryKind("format1/protein"), inEveryKind("letters-protein")...),
	"symbols": inEveryKind("format1/symbols"),
	"once":    {""},
}

func inEveryKind(prefix string) []string {
	return []string{prefix + "-compact.gmi", prefix + "-compressed.gmi", prefix + "-heavy-path.gmi"}
}

func TestOutputIsThatOfTheRelease(t *testing.T) {
	w := newWorkspace(t, "awk")
	archive, err := txtar.ParseFile(goldenPath)
	w.check(err)
	if *recordWith != "" {
		w.recordGolden(archive)
	}
	w.run(goldenSetup)
	for _, entry := range archive.Files {
		set, script, _ := strings.Cut(entry.Name, ": ")
		if len(goldenIndexes[set]) == 0 {
			t.Fatalf("no input set %q", set)
		}
		for _, index := range goldenIndexes[set] {
			// A later release may add warnings.
			stdout, stderr, status := w.try("set -eo pipefail; X=" + index + "; " + script)
			if status != exitSuccess {
				t.Errorf("%s\nwith X=%s has exit status %d: %s", script, index, status, stderr)
			} else if got := abridge(stdout); got != string(entry.Data) {
				t.Errorf("%s\nwith X=%s prints\n%s\nand the release printed\n%s", script, index, got, entry.Data)
			}
		}
	}
}

func (w workspace) recordGolden(archive *txtar.Archive) {
	release := fmt.Sprintf("gmap() { %q \"$@\"; }; ", *recordWith)
	w.run(release + goldenSetup)
	for i, entry := range archive.Files {
		if set, script, _ := strings.Cut(entry.Name, ": "); len(entry.Data) == 0 {
			archive.Files[i].Data = []byte(abridge(w.run(release + "X=" + goldenIndexes[set][0] + "; " + script)))
		}
	}
	w.check(os.WriteFile(goldenPath, txtar.Format(archive), 0o666))
}

// abridge keeps an output's first lines to read, and a digest of all of it.
// It drops @PG, which holds the version and the index's name.
func abridge(output string) string {
	const shown = 12
	var lines []string
	for line := range strings.Lines(output) {
		if !strings.HasPrefix(line, "@PG") {
			lines = append(lines, line)
		}
	}
	if len(lines) <= 3*shown {
		return strings.Join(lines, "")
	}
	digest := sha256.Sum256([]byte(strings.Join(lines, "")))
	return fmt.Sprintf("%s... %d lines with SHA-256 %x\n", strings.Join(lines[:shown], ""), len(lines), digest)
}
