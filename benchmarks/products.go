package main

import (
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// recipes make the indexes and other files that commands name, as make's pattern rules do.
// The first that matches the whole name counts, and $0 is that name.
var recipes = []struct{ pattern, command string }{
	{`(.+)\.fa\.gmi`, "gmap index -q -t2 $1.fa"},
	{`(proteins\d*)\.(\w+)\.gmi`, "gmap index -q -t2 --alphabet protein --kind $2 -o $0 $1.fa"},
	{`(proteins\d*)\.(\w+)\.(\d+M)\.gmi`, "gmap index -q -t2 --alphabet protein --kind $2 --memory $3 -o $0 $1.fa"},
	{`(.+)\.(compressed|heavy-path)\.gmi`, "gmap index -q -t2 --kind $2 -o $0 $1.fa"},
	{`(.+)\.compressed256\.gmi`, "gmap index -q -t2 --kind compressed --sample 256 -o $0 $1.fa"},
	{`(.+)\.gmap`, "gmap bowtie-build -q --threads 2 $1.fa $0"},
	{`(.+)\.gmap-bwa`, "gmap bwa index -p $0 $1.fa"},
	{`(.+)\.bowtie`, "bowtie-build --threads 2 $1.fa $0"},
	{`(.+)\.bwa`, "bwa index -p $0 $1.fa"},
	{`(.+)\.columba`, "columba_build -r $0 -f $1.fa"},
	{`(.+)\.fa\.idx`, "sahara index $1.fa"},
	{`(.+)\.fa\.r(\d+)\.sti`, "strobealign --create-index -t2 -r $2 $1.fa"},
	{`(.+)\.mem3`, "bwa-mem3 index -p $0 $1.fa"},
	{`(.+)\.minibwa`, "minibwa index -t2 $1.fa $0"},
	{`(.+)\.(map-\w+)\.mmi`, "minimap2 -x $2 -d $0 $1.fa"},
	{`(.+)\.snap`, "snap-aligner index $1.fa $0 -t2"},
	{`out\.sam`, "gmap map -t1 chrX.fa.gmi r150_1.fq > $0"},
	{`out\.bam`, "gmap map -t1 chrX.fa.gmi r150_1.fq -o $0"},
	{`copy\.fq`, "cat r150_1.fq > $0"},
	{`piped\.bam`, "samtools view -b -o $0 <(gmap map -t1 chrX.fa.gmi r150_1.fq); wait $$!"},
}

// builder returns the entrant that makes a product, or nil if the word names none.
func builder(word string) *entrant {
	for _, r := range recipes {
		if pattern := regexp.MustCompile("^" + r.pattern + "$"); pattern.MatchString(word) {
			return &entrant{command: pattern.ReplaceAllString(word, r.command), product: word}
		}
	}
	return nil
}

// provide makes the products that an entrant reads, unless they are there.
// gmap's are made anew in each run, as gmap may have changed.
func (b *bench) provide(e *entrant) error {
	for _, word := range strings.Fields(e.command) {
		build := builder(word)
		if build == nil || word == e.product || b.built[word] {
			continue
		}
		if b.has("done-"+word) && (b.keepIndexes || build.program() != "gmap") {
			continue
		}
		log.Print(build.command)
		if err := b.time(build, 2); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) has(file string) bool {
	_, err := os.Stat(filepath.Join(b.folder, file))
	return err == nil
}

// filesOf returns the paths of the file or the product that a word names.
func (b *bench) filesOf(word string) []string {
	path := filepath.Join(b.folder, word)
	if builder(word) == nil {
		return []string{path}
	}
	beside, _ := filepath.Glob(path + "*") // fails only for a bad pattern
	within, _ := filepath.Glob(path + "/*")
	return append(beside, within...)
}

// warm brings an entrant's inputs into the page cache, which other races may have pushed them out of.
func (b *bench) warm(e *entrant) {
	for _, word := range strings.Fields(e.command) {
		for _, path := range b.filesOf(word) {
			if file, err := os.Open(path); err == nil {
				io.Copy(io.Discard, file)
				file.Close()
			}
		}
	}
}

// finish marks a product as complete, and returns the size of its files.
func (b *bench) finish(product string) (size int64, err error) {
	for _, path := range b.filesOf(product) {
		info, err := os.Stat(path)
		if err != nil {
			return 0, err
		}
		size += info.Size()
	}
	b.built[product] = true
	return size, os.WriteFile(filepath.Join(b.folder, "done-"+product), nil, 0o666)
}
