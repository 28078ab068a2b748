package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A judge has judge.py count what is right and wrong in each aligner's SAM.
// The peer that gmap is measured against is the race's second command.
type judge struct {
	asks   string // judge.py's commands
	limits []limit
}

// A limit bounds the count of gmap's that atLeast or atMost names. The bound is the
// sum of a multiple of the peer's count, a share of the reads and a constant.
type limit struct {
	atLeast, atMost       string
	ofPeer, perRead, plus float64
}

// check returns an error if gmap misses the limit, or if a count that it needs is missing.
func (l limit) check(gmap, peer counts) error {
	name := l.atLeast + l.atMost
	own, isCounted := gmap[name]
	peers, isCountedForPeer := peer[name]
	bound := l.ofPeer*peers + l.perRead*gmap["reads"] + l.plus
	switch {
	case !isCounted || l.ofPeer != 0 && !isCountedForPeer:
		return fmt.Errorf("%q was not counted, for gmap or for its peer", name)
	case l.atLeast != "" && own < bound || l.atMost != "" && own > bound:
		return fmt.Errorf("%q is %v, and its limit is %.1f", name, own, bound)
	}
	return nil
}

type counts map[string]float64

func (c counts) String() string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(c)) {
		words = append(words, fmt.Sprint(name, ": ", c[name]))
	}
	return strings.Join(words, "; ")
}

var referenceOfIndex = regexp.MustCompile(`\w+\.fa\b`)

// judgeAnswers gives each entrant its counts as a verdict, and fails for each limit that gmap misses.
func (b *bench) judgeAnswers(r race, entrants []*entrant) error {
	for _, e := range entrants {
		if _, err := b.save(e, e.command, ".sam"); err != nil {
			return err
		}
	}
	reference := referenceOfIndex.FindString(entrants[0].command)
	gmap, peer := entrants[0].command, r.entrants()[1].command
	peerSAM := outputFile(peer, ".sam")
	judged := map[string]counts{}
	for _, e := range entrants {
		judged[e.command] = counts{}
		for _, ask := range strings.Fields(r.judge.asks + " valid") {
			if ask == "valid" && e.command != gmap || ask == "scores" && (e.command == peer || !b.has(peerSAM)) {
				continue
			}
			question := "judge.py " + ask + " " + arguments(ask, reference, outputFile(e.command, ".sam"), peerSAM)
			if err := b.ask(e, question, judged[e.command]); err != nil {
				return err
			}
		}
		e.verdict = judged[e.command].String()
	}
	for _, l := range append([]limit{{atMost: "faults"}}, r.judge.limits...) {
		if err := l.check(judged[gmap], judged[peer]); err != nil {
			b.fail(r, "%v", err)
		}
	}
	return nil
}

// arguments returns those of one of judge.py's commands.
func arguments(ask, reference, sam, peerSAM string) string {
	switch ask {
	case "valid":
		return reference + " " + sam
	case "scores":
		return reference + " " + sam + " " + peerSAM
	case "calls":
		return reference + " " + sam + " known.vcf"
	}
	return sam
}

// ask adds to the counts those that a command prints about an entrant.
func (b *bench) ask(e *entrant, command string, c counts) error {
	path, err := b.save(e, command, ".json")
	if err != nil {
		return err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, &c)
}

func outputFile(command, suffix string) string {
	return strings.NewReplacer(" ", "_", "#", "_").Replace(command) + suffix
}

// save returns the path of a command's output. What concerns a peer is kept from run to run.
func (b *bench) save(about *entrant, command, suffix string) (path string, err error) {
	file := outputFile(command, suffix)
	if !b.has(file) || about.program() == "gmap" {
		_, err = b.execute(fmt.Sprintf("exec >%s.part; set -e; %s\nmv %[1]s.part %[1]s", file, command), 2, nil)
	}
	return filepath.Join(b.folder, file), err
}
