package bowtie

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
)

// findIndex returns the index that a prefix stands for, whose files no output may then replace.
func findIndex(app *cli.App, name string, large bool, warn func(string)) (*prefix.Source, error) {
	var remedy error
	for _, p := range bowtiePrefixes(name) {
		source, err := bowtieindex.Format(large).At(p).Find(warn)
		if err == nil {
			app.Outputs.Protect(source.Files()...)
		}
		if !errors.Is(err, prefix.ErrNotFound) {
			return source, err
		}
		remedy = cmp.Or(remedy, bowtieindex.OfBowtie2(p))
	}
	if remedy == nil {
		name = strings.TrimSuffix(name, prefix.Extension)
		remedy = fmt.Errorf("there is no %s; make it with: gmap bowtie-build REF.fa %s", name+prefix.Extension, shellWord(name))
	}
	// miRDeep2 looks for these first words.
	return nil, fmt.Errorf("%s: %w", "Could not locate a Bowtie index", remedy)
}

// bowtiePrefixes are where bowtie looks: at the prefix, in indexes/ beside the program, and
// under $BOWTIE_INDEXES. The program is both the link that was started and its target.
func bowtiePrefixes(prefix string) []string {
	prefixes := []string{prefix}
	started, _ := exec.LookPath(os.Args[0])
	target, _ := filepath.EvalSymlinks(started)
	for _, program := range []string{started, target} {
		if program != "" {
			prefixes = append(prefixes, filepath.Join(filepath.Dir(program), "indexes", prefix))
		}
	}
	if folder := os.Getenv("BOWTIE_INDEXES"); folder != "" {
		prefixes = append(prefixes, filepath.Join(folder, prefix))
	}
	return prefixes
}

var plainWord = regexp.MustCompile(`^[\w./+-]+$`)

// shellWord quotes a word if a shell needs that.
func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return cli.Quote(word)
}
