package fastq

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/input/inputtest"
)

// causes holds what is wrong with each specimen that cannot serve as reads.
var causes = map[string]string{
	"error_diff_ids":       "the '+' line names another read",
	"error_double_qual":    "expected a header line starting with '@'",
	"error_double_seq":     "the next header comes before",
	"error_long_qual":      "26 qualities for 25 bases",
	"error_no_qual":        "0 qualities for 25 bases",
	"error_qual_del":       "the byte 0x7F among the qualities",
	"error_qual_escape":    "the byte 0x1B among the qualities",
	"error_qual_null":      "the byte 0x00 among the qualities",
	"error_qual_space":     "a space among the qualities",
	"error_qual_tab":       "a tab among the qualities",
	"error_qual_unit_sep":  "the byte 0x1F among the qualities",
	"error_qual_vtab":      "the byte 0x0B among the qualities",
	"error_short_qual":     "24 qualities for 25 bases",
	"error_spaces":         "a space among the bases",
	"error_tabs":           "a tab among the bases",
	"error_trunc_at_plus":  "truncated",
	"error_trunc_at_qual":  "truncated",
	"error_trunc_at_seq":   "truncated",
	"error_trunc_in_plus":  "truncated",
	"error_trunc_in_qual":  "truncated",
	"error_trunc_in_seq":   "truncated",
	"error_trunc_in_title": "truncated",
	"quality_mismatch":     `record 2 ("ERR001268.2"), line 8: 31 qualities for 36 bases`,
	"truncated_clean":      `record 3 ("ERR001268.3"), line 10: the file ends`,
	"truncated_halfway":    `record 2 ("ERR001268.2"), line 6: the file ends`,
	"faidx":                "record 1, line 1: the name is empty",
}

func TestSpecimens(t *testing.T) {
	for _, s := range inputtest.Specimens(t) {
		t.Run(s.Name, func(t *testing.T) {
			text, err := io.ReadAll(inputtest.Open(t, s.Path))
			if err != nil {
				t.Fatal(err)
			}
			got := parse(t, string(text))
			stem, _, _ := strings.Cut(filepath.Base(s.Path), ".")
			if cause, refused := causes[stem]; refused {
				wantError(t, got, cause)
				var good int
				if _, err := fmt.Sscanf(s.Note, "source expects %d good", &good); err == nil {
					// That parser takes a second set of qualities for a fault of the record before.
					if stem == "error_double_qual" {
						good++
					}
					wantError(t, got, fmt.Sprintf("in: record %d", good+1))
				}
				return
			}
			if !s.Valid || got.err != "" {
				t.Fatalf("valid at its source: %v, but the error is %q", s.Valid, got.err)
			}
			if want := splitPlainly(string(text)); !slices.Equal(got.reads, want) {
				t.Errorf("got %q, want %q", got.reads, want)
			}
			compareWithHtslib(t, s.Path, got.reads)
		})
	}
}

// splitPlainly parses a text that is known to be valid.
func splitPlainly(text string) (reads []read) {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	next := func() (line string) {
		line, lines = lines[0], lines[1:]
		return line
	}
	for len(lines) > 0 {
		header := next()
		r := read{name: strings.Fields(header[1:])[0], qual: noQual}
		r.comment = strings.TrimSpace(header[1+len(r.name):])
		for len(lines) > 0 && lines[0][0] != '+' && lines[0][0] != '>' {
			r.seq += next()
		}
		if header[0] == '@' {
			next()
			for r.qual = ""; len(r.qual) < len(r.seq); {
				r.qual += next()
			}
		}
		reads = append(reads, r)
	}
	return reads
}

// compareWithHtslib checks reads against the SAM or the index that htslib makes
// of the file, if the specimens include that.
func compareWithHtslib(t *testing.T, path string, reads []read) {
	if !strings.Contains(path, "specimens/htslib/") {
		return
	}
	var got, want []string
	if _, err := os.Stat(path + ".expected.fai"); err == nil {
		for _, row := range inputtest.Table(t, path+".expected.fai") {
			want = append(want, row[0]+" "+row[1])
		}
		for _, r := range reads {
			got = append(got, r.name+" "+strconv.Itoa(len(r.seq)))
		}
	} else {
		rename := strings.NewReplacer("interleaved_casava", "inter_casava", "interleaved", "inter_aux", "single", "single_aux")
		expected := strings.NewReplacer(".fq", ".sam", ".fa", "-q.sam").Replace(rename.Replace(filepath.Base(path)))
		for _, row := range inputtest.Table(t, filepath.Join(filepath.Dir(path), expected)) {
			want = append(want, row[0]+" "+row[9]+" "+row[10])
		}
		for i, r := range reads {
			name := string(TrimName([]byte(r.name)))
			switch {
			case strings.HasPrefix(expected, "name2"): // htslib was told to take the second word
				name = strings.Fields(r.comment + " " + name)[0]
			case strings.HasPrefix(expected, "UMI"): // and here to move a barcode out of the name
				name, _, _ = strings.Cut(want[min(i, len(want)-1)], " ")
			}
			got = append(got, name+" "+r.seq+" "+strings.Replace(r.qual, noQual, "*", 1))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, but htslib has %q", got, want)
	}
}
