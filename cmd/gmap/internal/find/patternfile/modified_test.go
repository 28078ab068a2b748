package patternfile

import (
	"strings"
	"testing"
)

func TestModifiedColumnIsNotPassedOverInSilence(t *testing.T) {
	const warned = `column 3 ("index") is searched, and not column 2 ("primer")`
	for _, primer := range []string{
		"/5Phos/" + one, "/56-FAM/GATTAC/ZEN/AGGCTC/3IABkFQ/", "/5Phos/GAT TAC AGG CTC AA", "[Btn]" + one, "FAM-" + one + "-BHQ1", "5'-Biotin-" + one + "-3'",
		"G*A*T*T*A*C*A*G*G*C", "GA+TT+AC+AG+GC", "GATTXACAGXGCTCZAATG", "/5Phos/GGACTACHVGGGTWTCTAAT", "/5Phos/rGrArUrUrArCrArG", "/5Phos/GAATTC",
		"/5Phos/" + one + "ACGTTGCA", // it holds the index
	} {
		for _, text := range spreadsheetForms("name|primer|index\np1|" + primer + "|ACGTTGCA\np2|" + primer + "|TTGACCAG\n")[2:5] {
			if got := outcome(text, Options{}); !strings.Contains(got, warned) {
				t.Errorf("%q gives %s", text, got)
			}
		}
	}
	if got := outcome("/5Phos/"+one+",ACGTTGCA\n", Options{}); !strings.Contains(got, "and not column 1") {
		t.Errorf("a table without names gives %s", got)
	}
	if got := outcome("peptide,tag\nLVNEM(ox)TEFAK,DYKDDDDK\nAc-YLYEIAR,EQKLISEEDL\n", Options{Protein: true}); !strings.Contains(got, `and not column 1 ("peptide")`) {
		t.Errorf("modified peptides give %s", got)
	}
	check(t, Options{Column: "3"}, map[string]string{"p,/5Phos/" + one + ",ACGTTGCA": "p=ACGTTGCA"})
	check(t, Options{}, map[string]string{
		"TP53_" + one + "," + one:      "TP53_" + one + "=" + one,
		"p,/5Phos/" + one + "," + one:  "p=" + one,
		"p," + one + ",binds at GATA1": "p=" + one,
	})
}

// With steps for each pair of columns, or for each column in each row, these take many seconds.
func BenchmarkWideTables(b *testing.B) {
	const cells = 30_000
	for b.Loop() {
		outcome(strings.Repeat("GATTACA,", cells), Options{Column: "1"})
		outcome(one+strings.Repeat(",", cells)+strings.Repeat("\n"+one, 999), Options{})
	}
}
