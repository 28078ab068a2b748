package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// writeRelatives writes a genome of two contigs, and a query whose long sequences are cut into parts.
func (w workspace) writeRelatives() {
	r := oracle.NewRandom(1)
	repeat := r.Bases(400)
	genome := slices.Concat(r.Bases(30_000), repeat, r.Bases(40_000), r.Mutated(repeat, 30), r.Bases(30_000))
	long := r.Mutated(slices.Concat(genome[:60_000], oracle.ReverseComplement(genome[50_000:]), genome[:30_000]), 100)
	query := fmt.Sprintf(">short\n%s\n>long\n%s\n>empty\n>other\n%s\n>last\n%s\n", genome[:500], long, oracle.ReverseComplement(long), repeat)
	w.check(os.WriteFile(w.path("query.fa"), []byte(query), 0o666))
	w.check(os.WriteFile(w.path("genome.fa"), fmt.Appendf(nil, ">a\n%s\n>plasmid\n%s\n", genome[:90_000], genome[90_000:]), 0o666))
	w.run("gmap index -q genome.fa")
}

func TestMEMsAreSortedAndTheSameOnAnyThreads(t *testing.T) {
	w := newWorkspace(t)
	w.writeRelatives()
	for _, flags := range []string{"", "-O mummer", "--unique both", "-l 12 --unique reference"} {
		w.same("gmap mems -q -t1 genome.fa query.fa "+flags, "gmap mems -q -t4 genome.fa query.fa "+flags)
	}
	w.run("gmap mems -q genome.fa query.fa > all.paf; grep ^long all.paf | LC_ALL=C sort -c -s -k5,5 -k3,3n -k6,6 -k8,8n")
	if got := w.run("cut -f1 all.paf | uniq"); got != "short\nlong\nother\nlast\n" {
		t.Errorf("the sequences come as %q", got)
	}
}

// byHeader sorts MUMmer's text, with each row marked by its header.
const byHeader = ` | awk '/^>/ { header = $0; print; next } { print header, $0 }' | sort`

func TestMEMsAgreeWithMummer(t *testing.T) {
	w := newWorkspace(t, "mummer")
	w.writeRelatives()
	w.run("sed -i /^.empty/d query.fa")
	w.same("gmap mems -q -O mummer genome.fa query.fa"+byHeader, "mummer -maxmatch -n -b -c -F genome.fa query.fa 2> /dev/null"+byHeader)
	// Nothing in this genome recurs on the other strand, so the two ideas of uniqueness agree.
	w.same("gmap mems -q -O mummer --unique reference genome.fa query.fa"+byHeader, "mummer -mumreference -n -b -c -F genome.fa query.fa 2> /dev/null"+byHeader)
}

func TestMummersToolsReadMEMs(t *testing.T) {
	w := newWorkspace(t, "mummerplot", "mgaps")
	w.writeRelatives()
	w.run("gmap mems -q -O mummer genome.fa query.fa > all.mums")
	// It writes its points before it looks for gnuplot.
	_, messages, _ := w.try("mummerplot --postscript -r plasmid -q long -p plot all.mums")
	points := strings.Count(string(w.read("plot.rplot")), "\n\n\n")
	want := w.run(`gmap mems -q genome.fa query.fa | awk '$1 == "long" && $5 == "-" && $6 == "plasmid" { n++ } END { print n + 1 }'`)
	if fmt.Sprintln(points) != want {
		t.Errorf("mummerplot has %d reverse segments, want %s%s", points, want, messages)
	}
	if clusters := w.run(`awk '!/^>/ { $1 = "" } 1' all.mums | mgaps -l 1000`); strings.Count(clusters, "\n") < 500 {
		t.Errorf("mgaps prints\n%s", clusters)
	}
}

// pafForMgaps is the command in docs/mems.md.
const pafForMgaps = ` | awk '
  { header = "> " $1 ($5 == "-" ? " Reverse" : "") }
  header != last { print header; last = header }
  { print $8 + 1, ($5 == "-" ? $2 - $4 : $3) + 1, $10 }'`

func TestMgapsClustersInversionsAsAfterMummer(t *testing.T) {
	w := newWorkspace(t, "mummer", "mgaps")
	r := oracle.NewRandom(2)
	genome := r.Bases(6000)
	query := r.Mutated(slices.Concat(genome[:3000], oracle.ReverseComplement(genome[3000:5500])), 100)
	w.check(os.WriteFile(w.path("genome.fa"), fmt.Appendf(nil, ">r\n%s\n", genome), 0o666))
	w.check(os.WriteFile(w.path("query.fa"), fmt.Appendf(nil, ">q\n%s\n", query), 0o666))
	got := w.run("gmap index -q genome.fa; gmap mems -q genome.fa query.fa" + pafForMgaps + " | mgaps -l 1000")
	want := w.run("mummer -maxmatch -n -b genome.fa query.fa 2> /dev/null | mgaps -l 1000")
	if got != want || strings.HasSuffix(got, "Reverse\n") {
		t.Errorf("mgaps prints\n%s\nwant a reverse cluster, and\n%s", got, want)
	}
}
