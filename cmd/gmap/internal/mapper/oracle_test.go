package mapper

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

// A genome is contigs named c0, c1 and so on, searched by brute force.
type genome []string

type generator struct{ *rand.Rand }

func newGenerator(seed int) generator { return generator{rand.New(rand.NewPCG(uint64(seed), 0))} }

func (g generator) oneOf(values ...int) int { return values[g.IntN(len(values))] }

func (g generator) bases(n int) string {
	seq := make([]byte, n)
	for i := range seq {
		seq[i] = "ACGT"[g.IntN(4)]
	}
	return string(seq)
}

// mutate redraws two bases.
func (g generator) mutate(seq string) string {
	for range 2 {
		i := g.IntN(len(seq))
		seq = seq[:i] + g.bases(1) + seq[i+1:]
	}
	return seq
}

// genome is rich in exact and diverged repeats, tandem repeats, palindromes and gaps.
func (g generator) genome() genome {
	repeat, contigs := g.bases(40), make(genome, 1+g.IntN(3))
	contigs[0] = g.bases(1) // an index needs a letter that can match
	for i := range contigs {
		for range 1 + g.IntN(10) {
			half := g.bases(6)
			contigs[i] += []string{
				g.bases(60), g.bases(5), repeat, reverseComplement(repeat), half + reverseComplement(half),
				strings.Repeat(g.bases(1+g.IntN(3)), 45), strings.Repeat("AT", 25), "NN",
				g.mutate(repeat), g.mutate(reverseComplement(repeat)), g.mutate(strings.Repeat("CAG", 15)),
			}[g.IntN(11)]
		}
	}
	return contigs
}

// read draws up to maxLength bases that start near the given position, perhaps with errors.
func (g generator) read(contig string, near, maxLength int) string {
	start := min(max(near+g.IntN(60)-30, 0), len(contig))
	seq := []byte(contig[start:min(start+g.IntN(maxLength+1), len(contig))])
	for range min(len(seq), g.oneOf(0, 0, 0, 0, 0, 1, 1, 2, 5)) {
		seq[g.IntN(len(seq))] = "ACGTACGTNR"[g.IntN(10)]
	}
	if g.IntN(2) == 0 {
		return reverseComplement(string(seq))
	}
	return string(seq)
}

// reads come two by two from one neighbourhood.
func (g generator) reads(ref genome, pairs, maxLength int) (reads []string) {
	for range pairs {
		contig := ref[g.IntN(len(ref))]
		near := g.IntN(len(contig))
		reads = append(reads, g.read(contig, near, maxLength), g.read(contig, near, maxLength))
	}
	return reads
}

func reverseComplement(seq string) string {
	out := make([]byte, len(seq))
	for i := range out {
		out[i] = "TGCANYR"[strings.IndexByte("ACGTNRY", seq[len(seq)-1-i])]
	}
	return string(out)
}

// A spot is a place and the mismatches there.
type spot struct {
	index.Place
	mismatches int
}

// spots lists the places with up to k mismatches, and a palindrome's on both strands.
func (ref genome) spots(pattern string, strand index.Strand, k int) (spots []spot) {
	if len(pattern) <= k {
		return nil
	}
	spellings := [2]string{pattern, reverseComplement(pattern)}
	for c, contig := range ref {
		for start := 0; start+len(pattern) <= len(contig); start++ {
			letters := contig[start:][:len(pattern)]
			if strings.Contains(letters, "N") {
				continue
			}
			for i, spelling := range spellings {
				reverse := i == 1
				n := distance(spelling, letters, k)
				if n <= k && (strand == index.BothStrands || reverse == (strand == index.Reverse)) {
					spots = append(spots, spot{index.Place{Contig: c, Start: start, Reverse: reverse}, n})
				}
			}
		}
	}
	return spots
}

func distance(a, b string, limit int) (n int) {
	for i := 0; i < len(a) && n <= limit; i++ {
		if a[i] != b[i] {
			n++
		}
	}
	return n
}

// occurrences lists the exact places, and a palindrome's on both strands.
func (ref genome) occurrences(pattern string, strand index.Strand) (places []index.Place) {
	for _, s := range ref.spots(pattern, strand, 0) {
		places = append(places, s.Place)
	}
	return places
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (ref genome) index(kind index.Kind) *index.Index { return must(ref.builder(kind).Build()) }

func (ref genome) builder(kind index.Kind) *index.Builder {
	b := must(index.NewBuilder(index.BuildOptions{Kind: kind, Threads: 1}))
	for i, contig := range ref {
		must(0, b.StartContig(fmt.Sprint("c", i)))
		must(b.Write([]byte(contig)))
	}
	return b
}

func qualities(n int) string {
	qual := make([]byte, n)
	for i := range qual {
		qual[i] = '+' + byte(i%60)
	}
	return string(qual)
}

// asFASTQ names reads by their number, or by their pair's.
func asFASTQ(reads []string, paired bool) []byte {
	var text []byte
	for i, seq := range reads {
		name := strconv.Itoa(i)
		if paired {
			name = fmt.Sprintf("%d/%d", i/2, i%2+1)
		}
		text = fmt.Appendf(text, "@%s\n%s\n+\n%s\n", name, seq, qualities(len(seq)))
	}
	return text
}

// oneLane makes a fastq.Reader a reads.Source.
type oneLane struct{ *fastq.Reader }

func (l oneLane) Read(b *reads.Batch, size int) error { return l.Reader.Read(&b.Batch, size) }

func newJob(x *index.Index, text []byte, paired bool) (records.Job, *bytes.Buffer) {
	out := new(bytes.Buffer)
	reader := fastq.NewReader(bytes.NewReader(text), "reads")
	if paired {
		reader = fastq.NewInterleavedReader(reader)
	}
	job := records.Job{Index: x}
	job.Reads, job.Main.Writer = oneLane{reader}, out
	return job, out
}

// A line is a parsed SAM record.
type line struct {
	text               string
	read, flags, mapQ  int
	at, mate           index.Place // Contig is -1 for "*"
	cigar, seq, qual   string
	start, length, tln int // the matched part of the read as sequenced, and TLEN
	tags               map[string]string
}

func (l line) mapped() bool     { return l.flags&0x4 == 0 }
func (l line) tag(n string) int { return must(strconv.Atoi(l.tags[n])) }

func parseLine(text string) line {
	f := strings.Split(text, "\t")
	number := func(s string) int { return must(strconv.Atoi(s)) }
	contig := func(name string) int { return number(strings.Replace(strings.TrimPrefix(name, "c"), "*", "-1", 1)) }
	l := line{text: text, read: number(f[0]), flags: number(f[1]), mapQ: number(f[4]), cigar: f[5], tln: number(f[8]), seq: f[9], qual: f[10], tags: map[string]string{}}
	l.at = index.Place{Contig: contig(f[2]), Start: number(f[3]) - 1, Reverse: l.flags&0x10 != 0}
	l.mate = index.Place{Contig: contig(strings.Replace(f[6], "=", f[2], 1)), Start: number(f[7]) - 1, Reverse: l.flags&0x20 != 0}
	if l.flags&0x1 != 0 {
		l.read = 2*l.read + l.flags>>7&1
	}
	for _, tag := range f[11:] {
		l.tags[tag[:2]] = tag[5:]
	}
	if left, right, ok := strings.Cut(l.cigar, "M"); ok {
		clip := strings.LastIndexAny(left, "SH")
		l.length = number(left[clip+1:])
		if l.start = number("0" + left[:max(clip, 0)]); l.at.Reverse {
			l.start = number("0" + strings.TrimRight(right, "SH"))
		}
	}
	return l
}

// parseSAM returns each read's records, having checked what holds for all output:
// order, one primary, SEQ and QUAL, and NM and MD.
func parseSAM(t *testing.T, text string, ref genome, reads []string) [][]line {
	t.Helper()
	byRead, latest := make([][]line, len(reads)), 0
	for text := range strings.Lines(text) {
		if text[0] == '@' {
			continue
		}
		l := parseLine(strings.TrimSuffix(text, "\n"))
		expect(t, l, "being secondary", l.flags&0x100 != 0, len(byRead[l.read]) > 0)
		expect(t, l, "being in order", l.read/2 >= latest, true)
		byRead[l.read], latest = append(byRead[l.read], l), l.read/2

		seq, qual := reads[l.read], []byte(qualities(len(reads[l.read])))
		if l.mapped() {
			matched := seq[l.start : l.start+l.length]
			if strings.Contains(l.cigar, "H") {
				seq, qual = matched, qual[l.start:l.start+l.length]
			}
			if l.at.Reverse {
				seq, matched = reverseComplement(seq), reverseComplement(matched)
				slices.Reverse(qual)
			}
			nm, md := calmd(matched, ref[l.at.Contig][l.at.Start:][:l.length])
			expect(t, l, "NM", l.tag("NM"), nm)
			expect(t, l, "MD", l.tags["MD"], md)
		}
		expect(t, l, "SEQ", strings.Trim(l.seq, "*"), seq)
		expect(t, l, "QUAL", strings.Trim(l.qual, "*"), string(qual))
	}
	for i, lines := range byRead {
		if len(lines) == 0 {
			t.Fatalf("read %d has no record", i)
		}
		for _, l := range lines {
			if l.mapped() {
				expect(t, l, "NH", l.tag("NH"), len(lines))
			}
		}
	}
	return byRead
}

func calmd(read, reference string) (nm int, md string) {
	run := 0
	for i := range read {
		if read[i] == reference[i] && read[i] != 'N' {
			run++
			continue
		}
		nm++
		md += strconv.Itoa(run) + reference[i:i+1]
		run = 0
	}
	return nm, md + strconv.Itoa(run)
}

func expect[T comparable](t *testing.T, l line, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v, in\n%s", what, got, want, l.text)
	}
}

func wantQuality(choices int) int {
	if choices == 1 {
		return 60
	}
	return 0
}

// checkPlaces checks that lines are n different ones of places.
func checkPlaces(t *testing.T, lines []line, places []index.Place, n int) {
	t.Helper()
	expect(t, lines[0], "the number of records", len(lines), max(n, 1))
	left := map[index.Place]bool{}
	for _, p := range places {
		left[p] = true
	}
	for _, l := range lines {
		expect(t, l, "being mapped", l.mapped(), n > 0)
		expect(t, l, "X0", l.tag("X0"), len(places))
		if n > 0 {
			expect(t, l, "being a new true place", left[l.at], true)
			expect(t, l, "MAPQ", l.mapQ, wantQuality(len(places)))
			delete(left, l.at)
		}
	}
}

// checkMateFields checks that l points to mate.
func checkMateFields(t *testing.T, l, mate line) {
	t.Helper()
	if quality, tagged := l.tags["MQ"]; tagged {
		expect(t, l, "MQ", quality, strconv.Itoa(mate.mapQ))
	}
	expect(t, l, "the mate being unmapped", l.flags&0x8 != 0, !mate.mapped())
	if !mate.mapped() {
		expect(t, l, "the mate's place", l.mate, index.Place{Contig: l.at.Contig, Start: l.at.Start})
		expect(t, l, "MC and TLEN", fmt.Sprint(l.tags["MC"], l.tln), "0")
		return
	}
	expect(t, l, "the mate's place", l.mate, mate.at)
	expect(t, l, "MC", l.tags["MC"], mate.cigar)
	if !l.mapped() {
		expect(t, l, "the borrowed place", l.at, index.Place{Contig: mate.at.Contig, Start: mate.at.Start})
	}
	if l.flags&0x100 == mate.flags&0x100 {
		expect(t, l, "TLEN", l.tln, -mate.tln)
	}
}
