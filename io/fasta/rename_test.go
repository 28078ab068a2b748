package fasta

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

type nameSink struct{ names []string }

func (s *nameSink) StartContig(name string) error {
	s.names = append(s.names, name)
	return nil
}

func (s *nameSink) Write(letters []byte) (int, error) { return len(letters), nil }

func TestRenameSeesWholeHeaders(t *testing.T) {
	var titles []string
	rename := func(title string) string {
		titles = append(titles, title)
		return "contig" + strconv.Itoa(len(titles))
	}
	var sink nameSink
	if err := Read(&sink, strings.NewReader(">a one\nAC\n>a two\r\nGT\n>\nTT\n"), "ref.fa", Options{Rename: rename}); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(titles, []string{"a one", "a two", ""}) || !slices.Equal(sink.names, []string{"contig1", "contig2", "contig3"}) {
		t.Errorf("titles %q give names %q", titles, sink.names)
	}
}
