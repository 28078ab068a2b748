package extract

import (
	"fmt"
	"strings"
	"testing"
)

var testContigs = map[string]int{"a": 0, "a:1-2": 1, "HLA-A*01:01": 2, "{b}": 3}

// regionCases gives the contig, start and end, or part of the error.
var regionCases = map[string]string{
	"a":               "0 0 end",
	"a:":              "0 0 end",
	"a:3":             "0 2 end",
	"a:3-":            "0 2 end",
	"a:-3":            "0 0 3",
	"a:3-3":           "0 2 3",
	"a:1,000-1.5K":    "0 999 1500",
	"a:1e2-2m":        "0 99 2000000",
	"{a}:1-2":         "0 0 2",
	"{a:1-2}":         "1 0 end",
	"a:1-2:5-6":       "1 4 6",
	"HLA-A*01:01":     "2 0 end",
	"HLA-A*01:01:2-3": "2 1 3",
	"{b}":             "3 0 end",
	"{b}:2":           "3 1 end",
	"a:1-2":           "ambiguous",
	"":                "no contig",
	"z:1-2":           "no contig",
	"a:0-3":           "start at 1",
	"a:5-3":           "ends before",
	"a:x":             "want NAME",
	"a:1.5":           "want NAME",
	"a:1-2-3":         "want NAME",
	"a:1e999":         "want NAME",
	"a:1\n":           "want NAME",
}

func TestParseRegion(t *testing.T) {
	for text, want := range regionCases {
		r, err := parseRegion(text, testContigs)
		got := strings.Replace(fmt.Sprint(r.contig, r.start, r.end), fmt.Sprint(contigEnd), "end", 1)
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func FuzzRegion(f *testing.F) {
	for text := range regionCases {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := parseRegion(text, testContigs)
		if err != nil {
			return
		}
		if r.start < 0 || r.start >= r.end || strings.ContainsFunc(r.title, func(c rune) bool { return c <= ' ' }) {
			t.Fatalf("%q gives %+v", text, r)
		}
		for name, contig := range testContigs {
			if contig == r.contig && !strings.HasPrefix(text, name) && !strings.HasPrefix(text, "{"+name+"}") {
				t.Fatalf("%q is taken for contig %q", text, name)
			}
		}
	})
}
