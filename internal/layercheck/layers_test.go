// Package layercheck holds the tests that keep the packages in the layers that
// docs/development.md shows. The compiler guards only the folders named internal.
package layercheck

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gmap/gmap/"

var repository = os.DirFS("../..")

// A layer is a folder with all below it. A package is in the first that holds it.
type layer struct {
	folder    string
	mayImport []string // folders of layers
}

var layers = []layer{
	{"benchmarks", []string{"io", "align", "index", "index/bwtrev", "internal"}},
	{"cmd/gmap", []string{"cmd/gmap", "io", "align", "index", "internal"}},
	{"align", []string{"align", "index", "internal"}},
	{"io", []string{"internal"}},
	{"index/compact", []string{"index/bwtrev", "index/internal", "internal"}},
	{"index/heavy", []string{"index/bwtrev", "index/internal", "internal"}},
	{"index/bwtrev", []string{"index/internal", "internal"}},
	{"index/internal/kind", []string{"index/compact", "index/heavy", "index/bwtrev", "index/internal", "internal"}},
	{"index/internal", []string{"index/bwtrev", "index/internal", "internal"}},
	{"index", []string{"index/internal/kind", "index/compact", "index/heavy", "index/bwtrev", "index/internal", "internal"}},
	{"internal", []string{"internal"}},
}

func layerOf(pkg string) layer {
	for _, l := range layers {
		if strings.HasPrefix(pkg+"/", l.folder+"/") {
			return l
		}
	}
	return layer{}
}

// A source is a Go file, for whichever system.
type source struct {
	name    string
	imports []string // this module's packages
}

func (s source) pkg() string  { return path.Dir(s.name) }
func (s source) isTest() bool { return strings.HasSuffix(s.name, "_test.go") }

func sources(t *testing.T) (all []source) {
	visit := func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go":
			return nil
		}
		imports, err := importsOf(name)
		all = append(all, source{name, imports})
		return err
	}
	if err := fs.WalkDir(repository, ".", visit); err != nil {
		t.Fatal(err)
	}
	return all
}

func importsOf(name string) (imports []string, err error) {
	text, err := fs.ReadFile(repository, name)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	for _, spec := range file.Imports {
		if pkg, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
			imports = append(imports, pkg)
		}
	}
	return imports, nil
}

func TestImportsFollowTheLayers(t *testing.T) {
	for _, s := range sources(t) {
		if s.isTest() {
			continue
		}
		for _, pkg := range s.imports {
			if !slices.Contains(layerOf(s.pkg()).mayImport, layerOf(pkg).folder) {
				t.Errorf("%s may not import %s", s.name, pkg)
			}
		}
	}
}

// Under cmd/gmap/internal, any folder but the shared ones is a command's, and private to it.
func TestCommandsKeepApart(t *testing.T) {
	shared := []string{"cli", "job", "locate", "placing", "prefix", "write"}
	runs := map[string][]string{"bwa": {"aligner", "seeds"}}
	folderOf := func(pkg string) (string, bool) {
		rest, ok := strings.CutPrefix(pkg, "cmd/gmap/internal/")
		folder, _, _ := strings.Cut(rest, "/")
		return folder, ok
	}
	for _, s := range sources(t) {
		own, ok := folderOf(s.pkg())
		if !ok || s.isTest() {
			continue
		}
		allowed := slices.Concat(shared, runs[own], []string{own})
		for _, pkg := range s.imports {
			if folder, ok := folderOf(pkg); ok && !slices.Contains(allowed, folder) {
				t.Errorf("%s may not import %s", s.name, pkg)
			}
		}
	}
}

// partsUsing lists the parts that import pkg, themselves or through others of internal.
// Each format is a part, and so is each other folder at the top.
func partsUsing(all []source, pkg string) (parts []string) {
	for _, s := range all {
		if !slices.Contains(s.imports, pkg) {
			continue
		}
		top, _, _ := strings.Cut(s.name, "/")
		switch {
		case top == "io":
			parts = append(parts, s.pkg())
		case top != "internal":
			parts = append(parts, top)
		case !s.isTest():
			parts = append(parts, partsUsing(all, s.pkg())...)
		}
	}
	slices.Sort(parts)
	return slices.Compact(parts)
}

// packages lists those that have more than tests.
func packages(all []source) (pkgs []string) {
	for _, s := range all {
		if !s.isTest() {
			pkgs = append(pkgs, s.pkg())
		}
	}
	slices.Sort(pkgs)
	return slices.Compact(pkgs)
}

func TestInternalHoldsOnlyWhatIsShared(t *testing.T) {
	all := sources(t)
	for _, pkg := range packages(all) {
		if layerOf(pkg).folder != "internal" {
			continue
		}
		if parts := partsUsing(all, pkg); len(parts) < 2 {
			t.Errorf("%s is used only by %q; move it there", pkg, parts)
		}
	}
}

func TestEveryPackageIsDocumented(t *testing.T) {
	page, err := fs.ReadFile(repository, "docs/development.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range packages(sources(t)) {
		name := pkg
		if _, private, ok := strings.Cut(pkg, "internal/"); ok {
			name = private
		}
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/development.md does not list %s", pkg)
		}
	}
}
