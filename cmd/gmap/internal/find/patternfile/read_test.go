package patternfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/input/inputtest"
	"github.com/gmap/gmap/io/fastq"
)

// outcome lists the patterns of a text as name=pattern, then any warning, then any error.
func outcome(text string, opts Options) string {
	var parts []string
	opts.Warn = func(message string) { parts = append(parts, "warning: "+message) }
	err := Read(iotest.HalfReader(strings.NewReader(text)), "in", opts, func(name string, pattern []byte) error {
		parts = append(parts, name+"="+string(pattern))
		return nil
	})
	if err != nil {
		parts = append(parts, err.Error())
	}
	return strings.Join(parts, " ")
}

func check(t *testing.T, opts Options, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := outcome(text, opts); got != want {
			t.Errorf("%q with %+v gives\n%s\nwant\n%s", text, opts, got, want)
		}
	}
}

// spreadsheetForms writes a table, given with '|' between its cells, in the ways that programs save one.
func spreadsheetForms(table string) (forms []string) {
	for _, separator := range []string{",", "\t", ";"} {
		plain := strings.ReplaceAll(table, "|", separator)
		header, body, _ := strings.Cut(plain, "\n")
		emptyRow := strings.Repeat(separator, strings.Count(header, separator)) + "\n"
		eachLine := func(text, before, after string) string {
			return before + strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", after+"\n"+before) + after + "\n"
		}
		quoted := eachLine(strings.ReplaceAll(table, "|", `"`+separator+`"`), `"`, `"`)
		forms = append(forms,
			plain, body, quoted,
			strings.TrimSuffix(plain, "\n"),
			strings.ReplaceAll(plain, "\n", "\r\n"),
			strings.ReplaceAll(quoted, "\n", "\r"),
			"\ufeff"+quoted,
			inputtest.UTF16(plain),
			"sep="+separator+"\n"+plain,
			"Order of 3 May, plate 2; checked\n\n"+plain,
			"Supplementary"+emptyRow+emptyRow+quoted,
			"# exported, by hand\n"+plain+"# end\n",
			"#"+plain,
			strings.ToUpper(header)+"\n"+body,
			strings.ReplaceAll(plain, "\n", "\n"+emptyRow+"\n"),
			eachLine(plain, separator, ""),
			eachLine(plain, "", separator+separator),
			eachLine(strings.ReplaceAll(table, "|", " "+separator+"\u00a0"), " ", " "),
			eachLine(plain, "", separator+"\"Caf\xe9, \"\"two\"\";\nlines\""),
		)
	}
	return forms
}

func TestSpreadsheetForms(t *testing.T) {
	for _, test := range []struct {
		table   string
		protein bool
		want    string
	}{
		{"Primer name|Sequence (5'-3')|Tm\n515F|GTGYCAGCMGCCGCGGTAA|65.2\nrev|ggactacnvgggtwtctaat|54\n", false,
			"515F=GTGYCAGCMGCCGCGGTAA rev=ggactacnvgggtwtctaat"},
		{"id|sgRNA|gene|PAM|strand\ns_1|CATCTTCTTTCACCTGAACG|CAT|AGG|+\ns_2|CTCCGGGGAGAACTCCGGCG|GATA|TGG|-\n", false,
			"s_1=CATCTTCTTTCACCTGAACG s_2=CTCCGGGGAGAACTCCGGCG"},
		{"Gene|Peptide|Charge\nALB|LVNEVTEFAK|2\nGAPDH|GALQNIIPASTGAAK|3\n", true,
			"ALB=LVNEVTEFAK GAPDH=GALQNIIPASTGAAK"},
		{"sequence|count\nTGAGGTAGTAGGTTGTATAGTT|1200\nUAGCUUAUCAGACUGAUGUUGA|7\n", false,
			"TGAGGTAGTAGGTTGTATAGTT=TGAGGTAGTAGGTTGTATAGTT UAGCUUAUCAGACUGAUGUUGA=UAGCUUAUCAGACUGAUGUUGA"},
	} {
		for _, form := range spreadsheetForms(test.table) {
			if strings.HasPrefix(form, ";") && strings.HasPrefix(test.table, "sequence") {
				continue // without names, such a table cannot be told from comments
			}
			check(t, Options{Protein: test.protein}, map[string]string{form: test.want})
		}
	}
}

func TestNames(t *testing.T) {
	check(t, Options{}, map[string]string{
		"1,GATTACA\n2,GAATTC\n":                   "1=GATTACA 2=GAATTC",
		"GATTACA,a\nGAATTC,2\n":                   "a=GATTACA 2=GAATTC",
		"GATTACA,\"1,200\",a\nGAATTC,2.5,b\n":     "GATTACA=GATTACA GAATTC=GAATTC",
		"seq,guide id\nGATTACA,17\n":              "17=GATTACA",
		"a;GATTACA\n;GAATTC\n":                    "a=GATTACA GAATTC=GAATTC",
		"#1,GATTACA\n#2,GAATTC\n":                 "#1=GATTACA #2=GAATTC",
		"\"best\" one,GATTACA\n5\" tube,GAATTC\n": `"best" one=GATTACA 5" tube=GAATTC`,
		"guide_seq\nGATTACA\n":                    "GATTACA=GATTACA",
		"chr1\t5\t12\tGATTACA\n":                  "chr1=GATTACA",
	})
}

func TestSequencesAreNoNames(t *testing.T) {
	check(t, Options{Column: "2"}, map[string]string{
		"fwd,rev,name\nGATTACA,GAATTC,a\n":   "a=GAATTC",
		"GATTACA,GAATTC,a\n":                 "a=GAATTC",
		"fwd,rev\nGATTACA,GAATTC\n":          "GAATTC=GAATTC",
		"fwd,rev,size\nGATTACA,GAATTC,120\n": "GAATTC=GAATTC",
		"name,site\nGATTACA,GAATTC\n":        "GATTACA=GAATTC",
	})
	check(t, Options{}, map[string]string{
		"guide,PAM,name\nGATTACA,GAG,a\n": "a=GATTACA",
		"GATTACA,AGG,a\nGAATTC,TGG,b\n":   "a=GATTACA b=GAATTC",
		"TTTA,GATTACA,a\n":                "a=GATTACA",
		"GATTACA,CAT,a\nGAATTC,GATA,b\n":  "CAT=GATTACA GATA=GAATTC",
	})
	check(t, Options{Protein: true, Column: "2"}, map[string]string{
		"Gene,Peptide\nSMARCAD,LVNEVTEFAK\n": "SMARCAD=LVNEVTEFAK",
	})
}

func TestFirstRowIsNotLost(t *testing.T) {
	check(t, Options{}, map[string]string{
		"HinfI,GANTC\nEcoRI,GAATTC\nNotI,GCGGCCGC\n": "HinfI=GANTC EcoRI=GAATTC NotI=GCGGCCGC",
		"MboI,gatc\nAluI,AGCT\n":                     "MboI=gatc AluI=AGCT",
		"name,GATTACA\nid,GAATTC\n":                  "name=GATTACA id=GAATTC",
		"a,GATTXCAGATT\nb,GAATTC\n":                  "a=GATTXCAGATT b=GAATTC",
		"a,/5Phos/GATTACAGATT\nb,GAATTC\n":           `in: column 2 ("/5Phos/GATTACAGATT"), line 1: '/' among the bases, where only letters, '-', '.' and '*' may stand`,
		"id,seq\na,to order\nb,\nc,GAATTC\n":         "c=GAATTC warning: in: line 2: left out, as column 2 has no sequence (rows like it in all: 2)",
		"n,tracrRNA\nb,GAATTC\n":                     "b=GAATTC",
		"n,Tag\nb,GAATTC\n":                          "b=GAATTC",
	})
	check(t, Options{Protein: true}, map[string]string{
		"p1,PEPTIDE\np2,MKTAYIAK\n":  "p1=PEPTIDE p2=MKTAYIAK",
		"ID,FRAGMENT\np2,MKTAYIAK\n": "p2=MKTAYIAK",
		"x,stretch\np2,MKTAYIAK\n":   "p2=MKTAYIAK",
		"alpha,mktayiak\n":           "alpha=mktayiak",
		"albumin,QRQ\n":              "albumin=QRQ",
	})
}

func TestFirstRowWithoutASequenceIsReported(t *testing.T) {
	for text, line := range map[string]int{
		"id,site\nfirst,pending\n": 2,
		"a,b\nfirst,#REF!\n":       2,
		"first,NA\n":               1,
		"g1,\n":                    1,
		"Plate 1\ng1,to order\n":   2,
	} {
		want := fmt.Sprintf("g2=GAATTC warning: in: line %d: left out, as column 2 has no sequence (rows like it in all: 1)", line)
		check(t, Options{}, map[string]string{text + "g2,GAATTC\n": want})
	}
	for _, above := range []string{"Plate 1,\n", "V1,V2\n", "a,b\n--,--\n", "Date,2020\nid,site\n"} {
		check(t, Options{}, map[string]string{above + "g2,GAATTC\n": "g2=GAATTC"})
	}
}

func TestHeadingsThatSpellSequences(t *testing.T) {
	const guide = "GATTACAGGCTCAATGCCTA"
	for _, header := range []string{"n,R", "n,A", "primer,RV", "ID,TAG", "GENE,STRAND"} {
		check(t, Options{}, map[string]string{header + "\ng," + guide: "g=" + guide})
	}
	for _, heading := range []string{"A", "R", "CAT"} {
		check(t, Options{Column: heading}, map[string]string{"n,TAG," + heading + "\ng,GAATTC," + guide: "g=" + guide})
	}
	check(t, Options{}, map[string]string{
		"CpG,CG\ng," + guide:                      "CpG=CG g=" + guide,
		"id,seq\na,GATC\nName,Sequence\nb,GAATTC": "a=GATC b=GAATTC",
	})
}

func TestListWithAHeading(t *testing.T) {
	for _, heading := range []string{"sequence", "SEQ", "sgRNA", "Primers", "barcode"} {
		check(t, Options{}, map[string]string{heading + "\r\nGAATTC\r\n": "GAATTC=GAATTC"})
	}
	for _, pattern := range []string{"GGRNA", "acgrnat", "GATXACA"} {
		check(t, Options{}, map[string]string{pattern + "\nGAATTC\n": pattern + "=" + pattern + " GAATTC=GAATTC"})
	}
	check(t, Options{Protein: true}, map[string]string{
		"Peptide\nMKTAYIAK\n": "MKTAYIAK=MKTAYIAK",
		"PEPTIDE\nMKTAYIAK\n": "PEPTIDE=PEPTIDE MKTAYIAK=MKTAYIAK",
		"peptide\nmktayiak\n": "peptide=peptide mktayiak=mktayiak",
	})
}

func TestCells(t *testing.T) {
	check(t, Options{}, map[string]string{
		"a,5'-GAT TAC A-3'\nb,5′ GAATTC 3′\n":            "a=GATTACA b=GAATTC",
		"id,seq\na,GATTACA\n\ufeffid,seq\nb,GAATTC\n":    "a=GATTACA b=GAATTC",
		"id,seq\na,GATTACA\nb,\nc,NA\nd,GAATTC\nTotal\n": "a=GATTACA d=GAATTC warning: in: line 3: left out, as column 2 has no sequence (rows like it in all: 3)",
		"Caf\xe9,5\x92-GATTACA\xa0\n":                    "Caf\xe9=GATTACA warning: in: line 1: the name is not UTF-8, and is copied byte for byte; save the table as UTF-8 (rows like it in all: 1)",
		"sep=|\na|GATTACA\n":                             "a=GATTACA",
	})
}

func TestPlusLineWithAnotherName(t *testing.T) {
	got := outcome("@a\nGATTACA\n+SRR1.1\nIIIIIII\n@b\nGAATTC\n+SRR1.2\nIIIIII\n", Options{})
	if strings.Count(got, "warning") != 1 || !strings.HasSuffix(got, " a=GATTACA b=GAATTC") {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	const noDNA = "in: expected patterns in FASTA, one per line, or in a table with commas, tabs or semicolons, but no column holds DNA; "
	check(t, Options{}, map[string]string{
		"id,gene\ng1,TP53\n":                  noDNA + "--column N names one",
		"rv GATTACAGATTACA\n":                 noDNA + "each line is one cell, since spaces do not separate columns",
		"chr1\t10\t20\n":                      "in: expected patterns in FASTA, in a table or one per line, but this looks like BED",
		"a,GATTACA\nb,GA7TACA\n":              `a=GATTACA in: column 2 ("GA7TACA"), line 2: the digit 7 among the bases, where only letters, '-', '.' and '*' may stand`,
		"a,GATTACA\n\"b,GAATTC\nc,GAATTC\n":   "a=GATTACA in: line 2: a quote opens a cell on this line, and none closes it",
		"a,GATTACA\n\"b,GAATTC\n\"c,GAATTC\n": "a=GATTACA in: line 2: a quote opens a cell on this line, and none closes it",
		"id,fwd,rev\na,GATTACA,GAATTC\n":      `in: several columns hold DNA: 2 ("fwd"), 3 ("rev"); choose one with --column NAME or --column N`,
		"GATTACA,GAATTC\n":                    "in: several columns hold DNA: 1, 2; choose one with --column NAME or --column N",
	})
}

func TestColumn(t *testing.T) {
	const table = "Reverse\n\namplicon,forward,Reverse,pam\n,5'-3',5'-3',\na1,GATTACA,GAATTC,NGG\n"
	for column, want := range map[string]string{
		"reverse": "a1=GAATTC",
		"2":       "a1=GATTACA",
		"pam":     "a1=NGG",
		"5":       "in: --column 5: the columns are numbered from 1 to 4",
		"1":       "in: --column 1: that column holds no DNA",
		"probe":   `in: --column probe: no column is called that; sequences are in 2 ("forward"), 3 ("Reverse")`,
	} {
		check(t, Options{Column: column}, map[string]string{table: want})
	}
	check(t, Options{Column: "seq"}, map[string]string{
		"seq\nGATTACA\n":                   "GATTACA=GATTACA",
		"other\tseq\na\tGATTACA\tGAATTC\n": "a=GAATTC",
		"seq,seq\nGATTACA,GAATTC\n":        `in: --column seq: several columns are called that: 1 ("seq"), 2 ("seq"); give the number`,
		">a\nGATTACA\n":                    "in: expected a table, for --column, but this looks like FASTA",
	})
}

// endless gives a guide library that never ends.
type endless struct{ at int }

func (e *endless) Read(p []byte) (int, error) {
	const row = "g,GATTACAGATTACAGATTAC,TP53\n"
	n := copy(p, row[e.at:])
	e.at = (e.at + n) % len(row)
	return n, nil
}

func TestTablesAreStreamed(t *testing.T) {
	enough, seen := errors.New("enough"), 0
	err := Read(new(endless), "in", Options{}, func(name string, pattern []byte) error {
		if name != "g" || string(pattern) != "GATTACAGATTACAGATTAC" {
			return fmt.Errorf("row %d is %s=%s", seen, name, pattern)
		}
		seen++
		if seen == 30000 {
			return enough
		}
		return nil
	})
	if err != enough {
		t.Error(err)
	}
}

func TestReadErrorIsReported(t *testing.T) {
	for rows, want := range map[int]string{1: "in: cut", 30000: "in: line 30001: cut"} {
		text := strings.NewReader(strings.Repeat("a,GATTACA\n", rows) + "b,GAAT")
		err := Read(io.MultiReader(text, iotest.ErrReader(errors.New("cut"))), "in", Options{}, func(name string, _ []byte) error {
			if name == "b" {
				t.Error("a row that was cut short is given as a pattern")
			}
			return nil
		})
		if fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzRead checks that any text gives patterns of letters or an error of one line,
// and that what fastq.ReadPatterns finds patterns in is read as it reads it, apart from a heading.
func FuzzRead(f *testing.F) {
	for _, form := range spreadsheetForms("id|seq|gene\ng1|GATTACAGATTACA|TP53\n") {
		f.Add(form, "", false)
	}
	for _, list := range []string{"", "sequence\nACGT\t\n;a;GATTACA\n", ">a,b\nACGT\n", ";GATTACA\n", "\tMKV*\r\n"} {
		f.Add(list, "", true)
	}
	f.Add("a,b,c\n1,GATTACA,\"GAA\nTTC\"\n", "c", false)
	f.Fuzz(func(t *testing.T, text, column string, protein bool) {
		var got, plain []string
		opts := Options{Protein: protein, Column: column, Warn: func(string) {}}
		err := Read(strings.NewReader(text), "in", opts, func(name string, pattern []byte) error {
			if name == "" || !all(input.Letters, pattern) && !strings.HasPrefix(text, "BAM") {
				t.Errorf("pattern %q, named %q", pattern, name)
			}
			got = append(got, name, string(pattern))
			return nil
		})
		if err != nil && column == "" && strings.ContainsAny(err.Error(), "\r\n") {
			t.Errorf("the error %q is not one line", err)
		}
		listErr := fastq.ReadPatterns(strings.NewReader(text), "in", func(name string, pattern []byte) error {
			plain = append(plain, name, string(pattern))
			return nil
		})
		if lines, _ := asList([]byte(text)); len(plain) > 2 && hasHeading(lines, protein) {
			plain = plain[2:]
		}
		if listErr == nil && len(plain) > 0 && column == "" && (err != nil || fmt.Sprint(got) != fmt.Sprint(plain)) {
			t.Errorf("got %q and %v, want %q", got, err, plain)
		}
	})
}
