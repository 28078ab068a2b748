package bowtie

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

func TestSpellingsThatMeanTheSame(t *testing.T) {
	for _, lines := range [][2]string{
		{"-v 1 -a -S -x i r", "-aSv1 i r"},
		{"-k 3 -x i r out", "i r --khits=3 out"},
		{"--best --strata -m 1 i r", "--bes --str --mhits 1 i r"},
		{"--phred64-quals i r", "--phred64 i r"},
		{"--sam-nosq -S i r", "--sam-noSQ --sam i r"},
		{"-n 0 i r", "-norc i r"},
		{"-n 1 i r", "-v 3 -n 1 i r"},
		{"-x i -1 a,b -2 c,d", "-1 a -2 c -1 b, -2 d i"},
		{"-x i -- r", "i r --chunkmbs 2048 -y --maxbts 800 --pairtries 9 -o 4 --seed 0 --reorder --reads-per-batch 8"},
	} {
		first, firstErr := parseOptions(strings.Fields(lines[0]))
		second, secondErr := parseOptions(strings.Fields(lines[1]))
		if firstErr != nil || secondErr != nil || !reflect.DeepEqual(first, second) {
			t.Errorf("%q give %+v, %v and %+v, %v", lines, first, firstErr, second, secondErr)
		}
	}
}

func TestRefusals(t *testing.T) {
	for line, want := range map[string]string{
		"":                         "missing PREFIX",
		"-x i":                     "missing READS",
		"i ,":                      "the list is empty",
		"i r out more":             `unexpected argument "more"`,
		"i r --integer-quals":      "flag --integer-quals",
		"i r -aC":                  "flag -C, in -aC",
		"i r --sam-no":             "--sam-no is ambiguous",
		"i r --best=yes":           "--best takes no value",
		"i r -k":                   "-k needs a value",
		"i r -v 4":                 `-v "4": want a whole number from 0 to 3`,
		"i r -l 4":                 "from 5",
		"i r -strata":              `-s "trata"`,
		"--seed i r":               `--seed "i"`,
		"i r --strata -a":          "--strata needs --best",
		"i r --strata --best":      "--strata has no effect",
		"i -1 a,b -2 c":            "-1 lists 2 and -2 lists 1",
		"i -1 a -2 b --interl c":   "cannot be combined",
		"i r --suppress 1,0":       `--suppress "1,0"`,
		"i r --suppress 1 --un= x": "want a file name",
	} {
		if _, err := parseOptions(strings.Fields(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/bowtie.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, g := range slices.Concat(defaultOptions().flags(), new(BuildOptions).flags(), new(InspectOptions).flags()) {
		for _, f := range g.flags {
			for _, spelling := range f.spellings() {
				if !regexp.MustCompile("[` ]" + regexp.QuoteMeta(spelling) + "[`, ]").Match(page) {
					t.Errorf("%s is not in the manual", spelling)
				}
			}
		}
	}
}

// FuzzFlags splits its input at NULs, which no argument holds. A command line
// is either refused in words, or gives a search that the index accepts.
func FuzzFlags(f *testing.F) {
	for _, line := range []string{
		"--sam -q -t -k 50 --best --strata -e 99999 --chunkmbs 2048 --un u i r",
		"-f -n 3 -e 80 -l 5 -a -M 5 --nomaqround i r out",
		"-v 3 --best --rf --norc -5 2147483647 -I 9 -X 1 --phred64 -1 a -2 b -x i",
		"-v0 -k1 -m1 --mm -r --refidx --suppress=5,6,7,99 -norc -- i -",
		"-c --threads 0 ACGT,TTTT prefix",
	} {
		f.Add(strings.ReplaceAll(line, " ", "\x00"))
	}
	searcher := tinySearcher(f)
	read := &fastq.Record{Seq: []byte("GATTACAGAUTACA"), Qual: []byte("!@I~!@I~!@I~!@")}
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Split(line, "\x00")
		if build := new(BuildOptions); parse(build, args) == nil && !build.inquires() {
			if build.Prefix == "" || build.Threads < 1 || len(build.Files)+len(build.Sequences) == 0 {
				t.Errorf("bowtie-build has nothing to do: %+v", build)
			}
		}
		o, err := parseOptions(args)
		if err != nil || o.inquires() {
			return
		}
		opts := o.placingOptions()
		if o.Prefix == "" || o.Output == "" || o.Threads < 1 || opts.MaxRecords < 1 || len(o.reads.lists()[0]) == 0 {
			t.Errorf("bowtie has nothing to do: %+v", o)
		}
		pattern := opts.Pattern(read)
		if opts.AppendPenalties != nil {
			opts.Search.Penalties = [][]byte{opts.AppendPenalties(nil, read, len(pattern))}
		}
		if _, err := searcher.Strata(nil, [][]byte{pattern}, opts.Search); err != nil {
			t.Error(err)
		}
	})
}

func tinySearcher(f *testing.F) *index.Searcher {
	builder, err := index.NewBuilder(index.BuildOptions{})
	if err != nil {
		f.Fatal(err)
	}
	if err := bowtieindex.NewReference(builder, nil).ReadSequences([]string{"CCGATTACAGATTACAGG"}); err != nil {
		f.Fatal(err)
	}
	x, err := builder.Build()
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { x.Close() })
	searcher, err := x.NewSearcher(index.SearchOptions{})
	if err != nil {
		f.Fatal(err)
	}
	return searcher
}

func parseOptions(args []string) (*Options, error) {
	o := defaultOptions()
	return o, parse(o, args)
}
