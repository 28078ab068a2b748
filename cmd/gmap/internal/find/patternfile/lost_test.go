package patternfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

const (
	one = "GATTACAGGCTCAATGCCTA"
	two = "TTGCGTACCGAAATCTGGAC"
)

func warning(line int, cause string) string {
	return fmt.Sprintf(" warning: in: line %d: %s (rows like it in all: 1)", line, cause)
}

func TestBasesInGroups(t *testing.T) {
	for _, line := range []string{
		"GAT TAC AGG CTC AAT GCC TA", "5'- GAT TAC AGG CTC AAT GCC TA -3'", "GA TTA CAG GCT CAA TGC CTA",
		"GATTACAGGC\u00a0TCAATGCCTA", "GATTA CAGGC TCAAT GCCTA", "GATTAC AGGCTC AATGCC TA",
	} {
		check(t, Options{}, map[string]string{
			line:                       one + "=" + one,
			line + "\n" + two:          one + "=" + one + " " + two + "=" + two,
			"Oligo\n" + line + "\n":    one + "=" + one,
			two + "\r\n" + line:        two + "=" + two + " " + one + "=" + one,
			"a," + line + "\nb," + two: "a=" + one + " b=" + two,
		})
	}
	for _, line := range []string{"RsaI GTAC", "HindIII AAGCTT", "CAT " + one, "rv GAT TAC", one + " TGG", one + " " + two, "GAATTC GGATCC AAGCTT"} {
		if got := outcome(two+"\n"+line, Options{}); !strings.Contains(got, "line 2: a space among the bases") {
			t.Errorf("%q gives %s", line, got)
		}
	}
}

func TestGroupsPartedByTheSeparatorAreReported(t *testing.T) {
	for _, row := range []string{"GAT|TAC|AGG|CTC|AAT|GCC|TA", "gat|tac|agg|ctc", "5'-GAT|TAC|AGG-3'", "GA|TTA|CAG", "GATTA|CAGGC|TCAAT|GCCTA", "GAT|TAC"} {
		for _, separator := range []string{"\t", ",", ";"} {
			row := strings.ReplaceAll(row, "|", separator)
			for text, line := range map[string]int{
				row + "\n" + one + "\n" + two:                   1,
				one + "\n" + row:                                2,
				"a" + separator + one + "\nb" + separator + row: 2,
			} {
				if got := outcome(text, Options{}); !strings.Contains(got, warning(line, splitSequence)) {
					t.Errorf("%q gives %s", text, got)
				}
			}
		}
	}
	check(t, Options{}, map[string]string{
		"a," + one + ",TP53\nb,GATC,CAT": "a=" + one + " b=GATC",
	})
}

func TestSkippedSequenceIsReported(t *testing.T) {
	const rest = "\ng1,x," + two
	for _, above := range []string{
		"control," + one, "EcoRI,GAATTC", "Primers like " + one, "#1," + one, "#1 " + one, "# control," + one,
		"EcoRI,G^AATTC", "GA ATTC", "HincII,GTYRAC",
		"control,GAT TAC AGG CTC", "515F,GTGYCAGCMGCCGCGGTAA", one + ",id,seq", `"g0,x,` + one + `"`,
	} {
		check(t, Options{}, map[string]string{above + rest + rest + rest: strings.TrimSpace(strings.Repeat("g1="+two+" ", 3)) + warning(1, skippedSequence)})
	}
	for _, above := range []string{"# was " + one, "Standard statistics of TCGA, GATA targets", "Output tag cut,NGG", "GENE,STRAND,SEQ", "STANDARD", "RNA data"} {
		check(t, Options{}, map[string]string{above + rest: "g1=" + two})
	}
	check(t, Options{}, map[string]string{
		"MboI,GATC\nAluI,x,AGCT\nHhaI,y,GCGC": "AluI=AGCT HhaI=GCGC" + warning(1, skippedSequence),
		"primer" + one + "\n" + two:           "warning: in: line 1: " + skippedSequence + " " + two + "=" + two,
	})
	check(t, Options{Protein: true}, map[string]string{
		"control,MKTAYIAK\np1,x,LVNEVTEFAK\np2,y,GALQNIIPAK": "p1=LVNEVTEFAK p2=GALQNIIPAK" + warning(1, skippedSequence),
	})
}

func TestQuotesThatHidePatternsAreReported(t *testing.T) {
	joined := "a=" + one + two + warning(1, "column 2 seems to hold several sequences, which are searched as one; give each its own row")
	check(t, Options{}, map[string]string{
		"a\t" + one + "\t\"\nb\t" + two + "\t\"\n":        "a=" + one + warning(1, swallowedRows),
		"a,\"" + one + "\n" + two + "\"":                  joined,
		"a," + one + " " + two:                            joined,
		"a,CACCG " + one:                                  "a=CACCG" + one,
		"a," + one + ",\"replaces\nthe old " + two + "\"": "a=" + one,
	})
}

// However a table's rows are damaged, each sequence is searched or something is said.
func TestNoPatternIsLostInSilence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	forms := []string{"g|%s|x", "g|%s|x", "g|%s|x", "%s", "g|x|%s", "g|CAT|%s", "-|%s", `g|%s|"`, `"|%s|x`, `"g|%s|x"`, "g %s", "#1|x|%s", "id|seq|%s", `g|"%s`, `%s"|x`}
	quiet := 0
	for range 300 {
		var text string
		var sequences []string
		for range 1 + random.IntN(4) {
			sequence := make([]byte, 20)
			for i := range sequence {
				sequence[i] = "ACGT"[random.IntN(4)]
			}
			sequences = append(sequences, string(sequence))
			text += fmt.Sprintf(forms[random.IntN(len(forms))], sequence) + "\n"
		}
		text = strings.ReplaceAll(text, "|", string(",\t;"[random.IntN(3)]))
		got := outcome(text, Options{})
		if strings.Contains(got, "in: ") {
			continue
		}
		quiet++
		for _, sequence := range sequences {
			if !strings.Contains(got+" ", "="+sequence+" ") {
				t.Errorf("%q gives %s", text, got)
				break
			}
		}
	}
	if quiet < 30 {
		t.Errorf("only %d tables were read without a word", quiet)
	}
}

func TestNameColumn(t *testing.T) {
	const library = "Gene,sgRNA ID,Sequence\nTP53,s1," + one + "\nTP53,s2," + two
	const byID = "s1=" + one + " s2=" + two
	for column, want := range map[string]string{
		"sgrna id": byID,
		"2":        byID,
		"Gene":     "TP53=" + one + " TP53=" + two,
		"3":        one + "=" + one + " " + two + "=" + two,
		"4":        "in: --name-column 4: the columns are numbered from 1 to 3",
		"guide":    `in: --name-column guide: no column is called that; sequences are in 3 ("Sequence")`,
	} {
		check(t, Options{NameColumn: column}, map[string]string{library: want})
	}
	check(t, Options{NameColumn: "2"}, map[string]string{
		one + ",GAATTC": "GAATTC=" + one,
		">a\n" + one:    "in: expected a table, for --name-column, but this looks like FASTA",
	})
	const advice = "warning: in: the names in column %s, and column %s tells the rows apart; choose with --name-column "
	rows := func(first, second string) string { return fmt.Sprintf(first+"\n"+second, one, two) }
	check(t, Options{}, map[string]string{
		library: fmt.Sprintf(advice, `1 ("Gene") repeat`, `2 ("sgRNA ID")`) + "TP53=" + one + " TP53=" + two,
		rows("c\t0\t20\tleft\t1\t+\t%s", "c\t9\t29\tright\t1\t-\t%s"): fmt.Sprintf(advice, "1 repeat", "4") + "c=" + one + " c=" + two,
		rows("1,a,%s", "2,b,%s"):           fmt.Sprintf(advice, "1 are all numbers", "2") + "1=" + one + " 2=" + two,
		rows("1,%s,+,0.5", "2,%s,-,0.7"):   "1=" + one + " 2=" + two,
		rows("a,%s,AGG,x", "a,%s,TGG,x"):   "a=" + one + " a=" + two,
		"a," + one + ",x\na," + one + ",x": "a=" + one + " a=" + one,
		"1,a," + one:                       "1=" + one,
	})
}

func TestFileWithoutPatterns(t *testing.T) {
	for _, text := range []string{"", "\n \n", "\ufeff", "; none yet\n"} {
		check(t, Options{}, map[string]string{text: "warning: in: the file holds no patterns"})
	}
	for window, row := range map[string]string{"first 1,000 rows": "g,to order\n", "first 256 KiB": "g," + strings.Repeat("x", 300) + "\n"} {
		for _, column := range []string{"", "2"} {
			if got := outcome(strings.Repeat(row, 1000)+"g,"+one, Options{Column: column}); !strings.Contains(got, " DNA in the "+window) {
				t.Errorf("the %s, with --column %q: %s", window, column, got)
			}
		}
	}
}
