package mapper

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

// The tests of package seeds stand here, since they share map's brute force and its checks of SAM.

type seed struct {
	start, length int
	places        []index.Place
}

// seeds extends from every start, and keeps the stretches that end later than all before.
func (ref genome) seeds(read string, o seeds.Options) (seeds []seed) {
	end := 0
	for start := range read {
		before := end
		for end = max(end, start); end < len(read) && len(ref.occurrences(read[start:end+1], index.BothStrands)) >= o.MinCount; {
			end++
		}
		if end > before && end-start >= o.MinLength {
			seeds = append(seeds, seed{start, end - start, ref.occurrences(read[start:end], index.BothStrands)})
		}
	}
	return seeds
}

func sign(p index.Place) string { return map[bool]string{false: "+", true: "-"}[p.Reverse] }

func TestSeedsAgainstBruteForce(t *testing.T) {
	for n := range 60 {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			g := newGenerator(n)
			ref, paired := g.genome(), n%2 == 1
			x, reads := ref.index(index.KindCompact), g.reads(ref, 8, 60)
			opts := seeds.Options{SeedOptions: index.SeedOptions{MinLength: g.oneOf(1, 6, 19), MinCount: g.oneOf(1, 1, 3)}, MaxPositions: g.oneOf(0, 2, 20, 1000)}
			run := func(format records.Format) string {
				job, out := newJob(x, asFASTQ(reads, paired), paired)
				job.Format, job.BatchSize = format, 500
				must(seeds.Run(job, opts))
				return out.String()
			}

			var rows, fastmap strings.Builder
			byRead := parseSAM(t, run(records.SAM), ref, reads)
			for i, lines := range byRead {
				name, seeds := fmt.Sprint(i), ref.seeds(reads[i], opts)
				checkSeedRecords(t, lines, seeds, opts)
				for _, l := range lines {
					if paired {
						name = fmt.Sprintf("%d/%d", i/2, i%2+1)
						checkMateFields(t, l, byRead[i^1][0])
					}
					if l.mapped() {
						fmt.Fprintf(&rows, "%s %d %d %d %s c%d %d %d %d %d %d %d X0:i:%d\n", name, len(reads[i]), l.start, l.start+l.length,
							sign(l.at), l.at.Contig, len(ref[l.at.Contig]), l.at.Start, l.at.Start+l.length, l.length, l.length, l.mapQ, l.tag("X0"))
					}
				}
				fmt.Fprintf(&fastmap, "SQ\t%s\t%d\n%s//\n", name, len(reads[i]), fastmapLines(seeds, opts))
			}
			if got, want := run(records.PAF), strings.ReplaceAll(rows.String(), " ", "\t"); got != want {
				t.Errorf("got PAF\n%swant\n%s", got, want)
			}
			if got, want := sortPlaces(run(records.Fastmap)), sortPlaces(fastmap.String()); got != want {
				t.Errorf("got fastmap\n%swant\n%s", got, want)
			}
		})
	}
}

func checkSeedRecords(t *testing.T, lines []line, seeds []seed, opts seeds.Options) {
	t.Helper()
	if len(seeds) == 0 {
		checkPlaces(t, lines, nil, 0)
		return
	}
	total := 0
	for _, s := range seeds {
		own := slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return l.start != s.start || l.length != s.length })
		expect(t, lines[0], "having every seed", len(own) > 0, true)
		n := len(s.places)
		if n > opts.MaxPositions {
			n = 1
		}
		checkPlaces(t, own, s.places, n)
		expect(t, lines[0], "being the longest", lines[0].length >= s.length, true)
		total += n
	}
	expect(t, lines[0], "the number of records", len(lines), total)
	for i, l := range lines {
		expect(t, l, "having the wrong kind of clip", strings.Contains(l.cigar, "HS"[min(i, 1):][:1]), false)
	}
}

func fastmapLines(seeds []seed, opts seeds.Options) (text string) {
	for _, s := range seeds {
		text += fmt.Sprintf("EM\t%d\t%d\t%d", s.start, s.start+s.length, len(s.places))
		if len(s.places) > opts.MaxPositions {
			text += "\t*\n"
			continue
		}
		for _, p := range s.places {
			text += fmt.Sprintf("\tc%d:%s%d", p.Contig, sign(p), p.Start+1)
		}
		text += "\n"
	}
	return text
}

func sortPlaces(fastmap string) string {
	lines := strings.Split(fastmap, "\n")
	for i, text := range lines {
		if fields := strings.Split(text, "\t"); fields[0] == "EM" {
			slices.Sort(fields[4:])
			lines[i] = strings.Join(fields, "\t")
		}
	}
	return strings.Join(lines, "\n")
}
