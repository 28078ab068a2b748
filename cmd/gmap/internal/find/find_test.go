package find

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func build(t testing.TB, contigs [][]byte, opts index.BuildOptions) *index.Index {
	t.Helper()
	builder, err := index.NewBuilder(opts)
	for i := 0; i < len(contigs) && err == nil; i++ {
		err = builder.StartContig(fmt.Sprint("c", i))
		if err == nil {
			_, err = builder.Write(contigs[i])
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	x, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { x.Close() })
	return x
}

func sourceOf(patterns [][]byte) Source {
	return func(visit func(string, []byte) error) error {
		for i, pattern := range patterns {
			if err := visit(fmt.Sprint("p\t", i), pattern); err != nil {
				return err
			}
		}
		return nil
	}
}

func output(t *testing.T, job Job, patterns [][]byte) string {
	t.Helper()
	var out strings.Builder
	job.Patterns = sourceOf(patterns)
	job.Output.Writer = &out
	job.Warn = func(string) {}
	if err := Run(job); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// A bruteForce tries a pattern at every position.
type bruteForce struct {
	Job
	contigs [][]byte
	protein bool
}

const aminoAcids = "ACDEFGHIKLMNOPQRSTUVWY"

// isPalindrome reports whether a pattern matches the same on both strands.
func (b bruteForce) isPalindrome(pattern []byte) bool {
	const codes, complements = "ACGTRYSWKMBDHVN", "TGCAYRSWMKVHDBN"
	letters := bytes.ReplaceAll(oracle.Normal(pattern), []byte("I"), []byte("N"))
	known := "ACGT"
	if b.Rules.Degenerate {
		known = codes
	}
	for i, letter := range letters {
		mine := strings.IndexByte(known, letter)
		opposite := strings.IndexByte(known, letters[len(letters)-1-i])
		if (mine < 0) != (opposite < 0) || mine >= 0 && codes[mine] != complements[opposite] {
			return false
		}
	}
	return true
}

// A site is a place, and the length of the shortest motif that it has.
type site struct {
	oracle.NearPlace
	motif int
}

func (b bruteForce) sites(pattern []byte) (sites []site) {
	motifs := b.Motifs
	if motifs == nil {
		motifs = []string{""}
	}
	for _, motif := range motifs {
		for _, p := range b.places(pattern, motif) {
			sites = append(sites, site{p, len(motif)})
		}
	}
	strands := map[bool]int{true: 1}
	slices.SortFunc(sites, func(a, b site) int {
		return cmp.Or(a.Contig-b.Contig, a.Start-b.Start, strands[a.Reverse]-strands[b.Reverse], a.motif-b.motif)
	})
	return slices.CompactFunc(sites, func(a, b site) bool { return a.Place == b.Place })
}

func (b bruteForce) places(pattern []byte, motif string) []oracle.NearPlace {
	rules := b.Rules
	rules.PAM = motif
	strand := b.Search.Strand
	if strand == index.BothStrands && rules.PAM == "" && b.isPalindrome(pattern) {
		strand = index.Forward
	}
	all := oracle.Near(b.contigs, pattern, oracle.Tolerance{
		Protein: b.protein, Degenerate: rules.Degenerate, IL: rules.IL, Max: rules.Max, PAM: rules.PAM, PAMFirst: rules.PAMFirst,
	})
	return slices.DeleteFunc(all, func(p oracle.NearPlace) bool {
		return strand == index.Forward && p.Reverse || strand == index.Reverse && !p.Reverse
	})
}

// letters returns the reference at a place and its motif, as the pattern reads it.
func (b bruteForce) letters(p site, length int) []byte {
	before, after := 0, p.motif
	if b.Rules.PAMFirst {
		before, after = after, before
	}
	contig := b.contigs[p.Contig]
	switch {
	case b.protein:
		return contig[p.Start : p.Start+length]
	case p.Reverse:
		return oracle.ReverseComplement(contig[p.Start-after : p.Start+length+before])
	}
	return oracle.Normal(contig[p.Start-before : p.Start+length+after])
}

func (b bruteForce) output(patterns [][]byte) string {
	var out strings.Builder
	for i, pattern := range patterns {
		counts := make([]int, b.Rules.Max+1)
		var rows []string
		for _, p := range b.sites(pattern) {
			counts[p.Mismatches]++
			strand := map[bool]string{false: "+", true: "-"}[p.Reverse]
			row := fmt.Sprintf("c%d\t%d\t%d\tp_%d\t%d\t%s", p.Contig, p.Start, p.Start+len(pattern), i, p.Mismatches, strand)
			if b.Letters {
				row += "\t" + string(b.letters(p, len(pattern)))
			}
			rows = append(rows, row+"\n")
		}
		switch {
		case !b.CountOnly:
			out.WriteString(strings.Join(rows, ""))
		case b.Rules.Max == 0:
			fmt.Fprintf(&out, "p_%d\t%d\n", i, len(rows))
		default:
			fmt.Fprintf(&out, "p_%d\t%d\t%s\n", i, len(rows), strings.ReplaceAll(strings.Trim(fmt.Sprint(counts), "[]"), " ", "\t"))
		}
	}
	return out.String()
}

// check compares a job with brute force, and returns the number of rows.
func (b bruteForce) check(t *testing.T, patterns [][]byte) int {
	t.Helper()
	got := strings.SplitAfter(output(t, b.Job, patterns), "\n")
	want := strings.SplitAfter(b.output(patterns), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%+v on %q:\nrow %d is %q, want %q", b.Job, patterns[:min(len(patterns), 20)], i+1, got[i], want[i])
		}
	}
	return len(want) - 1
}

func randomJob(r oracle.Random) Job {
	job := Job{CountOnly: r.IntN(4) == 0, Letters: r.IntN(4) > 0, Threads: 1 + r.IntN(3)}
	job.Rules.Max = []int{0, 0, 1, 2, 3, r.IntN(index.MaxMismatches + 1)}[r.IntN(6)]
	job.Rules.Degenerate = r.IntN(3) == 0
	return job
}

// blur writes some of the given letters over a pattern's.
func blur(r oracle.Random, pattern []byte, letters string) []byte {
	pattern = slices.Clone(pattern)
	for range min(len(pattern), r.IntN(4)) {
		pattern[r.IntN(len(pattern))] = r.From(letters, 1)[0]
	}
	return pattern
}

func TestDNAAgainstBruteForce(t *testing.T) {
	rows := 0
	for seed := range 100 {
		r := oracle.NewRandom(seed)
		b := bruteForce{Job: randomJob(r), contigs: r.Contigs(600)}
		b.Index = build(t, b.contigs, index.BuildOptions{Kind: index.Kind(r.IntN(3))})
		b.Search.Strand = index.Strand(r.IntN(5) % 3)
		b.Motifs, _ = ParseMotifs([]string{"", "", "", "", "NGG", "TV", "N", "NGG,NAG", "NRNY,KB,KB,MSW", "NNNNNN,R"}[seed%10])
		b.Rules.PAMFirst = b.Motifs != nil && r.IntN(2) == 0
		patterns := [][]byte{nil, []byte("GAATTC"), []byte("ATATAT"), []byte("RGATCY"), []byte("GANTC")}
		for range 10 {
			stretch := r.Stretch(slices.Concat(b.contigs...), 1+r.IntN(40))
			patterns = append(patterns, blur(r, stretch, "ACGTacguRYSWKMBDHVNIn"))
		}
		rows += b.check(t, patterns)
	}
	if rows < 5000 {
		t.Errorf("only %d rows were compared", rows)
	}
}

func TestProteinsAgainstBruteForce(t *testing.T) {
	rows := 0
	for seed := range 30 {
		r := oracle.NewRandom(seed)
		b := bruteForce{Job: randomJob(r), protein: true}
		b.contigs = [][]byte{r.From(aminoAcids, 200), r.From("IILLDDNNEEQQUX", 300)}
		b.Index = build(t, b.contigs, index.BuildOptions{Alphabet: index.Protein, Kind: index.Kind(r.IntN(3))})
		b.Rules.IL = r.IntN(2) == 0
		var patterns [][]byte
		for range 10 {
			stretch := b.contigs[r.IntN(2)][r.IntN(180):][:1+r.IntN(15)]
			patterns = append(patterns, blur(r, stretch, "ILilKBZJX*"))
		}
		rows += b.check(t, patterns)
	}
	if rows < 1000 {
		t.Errorf("only %d rows were compared", rows)
	}
}

func TestHeavyPatternsGiveTheSameBytesOnAnyThreads(t *testing.T) {
	r := oracle.NewRandom(1)
	b := bruteForce{contigs: [][]byte{r.Bases(30000), r.Bases(20000)}}
	b.Index = build(t, b.contigs, index.BuildOptions{})
	b.Rules.Max = 2
	b.Letters = true
	b.Threads = 3
	patterns := [][]byte{[]byte("GATTACAGG"), []byte("ACG"), []byte("GATTACAGC"), []byte("ACCA")}
	if rows := b.check(t, patterns); rows < 1<<16 {
		t.Errorf("%d rows are too few", rows)
	}
	b.Output.Compress = true
	threaded := output(t, b.Job, patterns)
	b.Threads = 1
	if output(t, b.Job, patterns) != threaded {
		t.Error("the compressed bytes depend on the threads")
	}
}

func TestEverySiteOfAMotif(t *testing.T) {
	b := bruteForce{contigs: [][]byte{oracle.NewRandom(1).Bases(75000)}}
	b.Index = build(t, b.contigs, index.BuildOptions{})
	b.Rules.Degenerate = true
	b.Motifs = []string{"R", "NGG"}
	b.Letters = true
	if rows := b.check(t, [][]byte{[]byte("GATTAC"), []byte("NNNNNNNNNNNN"), []byte("GATTAC")}); rows < maxQueued*9/8 {
		t.Errorf("%d rows are too few", rows)
	}
}

// batchSizes lists how many patterns each batch has.
func batchSizes(job Job, patterns [][]byte) (sizes []int) {
	job.Patterns = sourceOf(patterns)
	for b := range job.batches {
		sizes = append(sizes, len(b.patterns))
	}
	return sizes
}

func TestBatchesFollowTheWork(t *testing.T) {
	r := oracle.NewRandom(1)
	job := Job{Index: build(t, [][]byte{r.Bases(20000)}, index.BuildOptions{})}
	guides := slices.Repeat([][]byte{r.Bases(20)}, 20000)
	if sizes := batchSizes(job, guides[:4]); len(sizes) != 4 {
		t.Errorf("four patterns, which may be heavy, are in batches of %v", sizes)
	}
	if largest := slices.Max(batchSizes(job, guides)); largest < 1000 {
		t.Errorf("exact searches come at most %d at a time", largest)
	}
	job.Rules.Max = 4
	if largest := slices.Max(batchSizes(job, guides)); largest > 100 {
		t.Errorf("searches with four mismatches come %d at a time", largest)
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestOutputKeepsUpWithTheInput(t *testing.T) {
	const total = 100000
	cut := errors.New("cut")
	read, written := 0, 0
	err := Run(Job{
		Index:     build(t, [][]byte{[]byte("GATTACA")}, index.BuildOptions{}),
		CountOnly: true,
		Patterns: func(visit func(string, []byte) error) error {
			for ; read < total && read-written <= batchWork; read++ {
				if err := visit("p", []byte("TTAC")); err != nil {
					return err
				}
			}
			return cut
		},
		Output: pipeline.Stream{Writer: writerFunc(func(p []byte) (int, error) {
			written += bytes.Count(p, []byte("p\t1\n"))
			return len(p), nil
		})},
	})
	if err != cut || written != total {
		t.Errorf("%d patterns read, %d written, and then %v", read, written, err)
	}
}
