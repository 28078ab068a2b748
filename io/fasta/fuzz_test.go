package fasta

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gmap/gmap/internal/input"
)

var (
	lineStart = regexp.MustCompile("^[ \t\ufeff]*")
	onlyBases = regexp.MustCompile(`^[-.*A-Za-z]*$`)
)

// parsePlainly is the format as a parser that holds the whole text sees it.
func parsePlainly(text string) (contigs string, ok bool) {
	split := func(s, separators string) []string {
		return strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	var names, bases, kept []string
	for _, line := range split(text, "\r\n") {
		switch line = lineStart.ReplaceAllString(line, ""); {
		case line == "" || line[0] == ';':
		case line[0] == '>':
			words := split(line[1:], " \t")
			if len(words) == 0 || checkName([]byte(words[0])) != nil || slices.Contains(names, words[0]) {
				return "", false
			}
			names, bases = append(names, words[0]), append(bases, "")
		case names == nil:
			return "", false
		default:
			bases[len(bases)-1] += strings.Join(split(line, " \t"), "")
		}
	}
	for i, name := range names {
		if bases[i] != "" {
			kept = append(kept, name+"="+bases[i])
		}
	}
	return strings.Join(kept, " "), kept != nil && onlyBases.MatchString(strings.Join(bases, ""))
}

func FuzzRead(f *testing.F) {
	for _, texts := range []map[string]string{forms, faults} {
		for text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if err := ingestDNA(text).err; strings.ContainsAny(err, "\r\n") {
			t.Fatalf("error %q is not one line", err)
		}
		// These blank lines rule out UTF-16 and use up the scanner's first read, so
		// that the second reader puts a buffer edge after every byte.
		padded := strings.Repeat("\n", input.HeadLength) + text
		whole := ingest(strings.NewReader(padded), true)
		bytewise := ingest(iotest.OneByteReader(strings.NewReader(padded)), true)
		if whole.String() != bytewise.String() || whole.err != bytewise.err || !slices.Equal(whole.warnings, bytewise.warnings) {
			t.Fatalf("read whole: %q, %q; byte by byte: %q, %q", whole, whole.err, bytewise, bytewise.err)
		}
		if want, ok := parsePlainly(text); ok != (whole.err == "") || ok && whole.String() != want {
			t.Fatalf("got %q, error %q; want %q, valid %v", whole, whole.err, want, ok)
		}
	})
}
