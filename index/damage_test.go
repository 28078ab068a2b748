package index_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/internal/oracle"
)

var allKinds = []index.Kind{index.KindCompact, index.KindCompressed, index.KindHeavyPath}

// everything is what an index answers to some patterns, on all its engines.
type everything struct {
	Contigs []index.Contig
	Letters []byte
	Places  []index.Place
	Seeds   [][2]int
}

func askEverything(path string, patterns [][]byte) (everything, error) {
	x, err := index.Open(path)
	if err != nil {
		return everything{}, err
	}
	defer x.Close()
	return askOpenIndex(x, patterns)
}

func askOpenIndex(x *index.Index, patterns [][]byte) (all everything, err error) {
	const most = 2000 // a senseless index may claim any count and length
	all.Contigs = x.Contigs()
	for i, contig := range all.Contigs {
		if all.Letters, err = x.Extract(all.Letters, i, 0, min(contig.Length, most)); err != nil {
			return all, err
		}
	}
	for _, engine := range x.Info().Engines {
		s, err := x.NewSearcher(index.SearchOptions{Engine: engine})
		if err != nil {
			return all, err
		}
		matches, err := s.Match(nil, patterns)
		if err != nil {
			return all, err
		}
		for _, m := range matches {
			if all.Places, err = s.Locate(all.Places, m.Slice(0, min(m.Count(), most))); err != nil {
				return all, err
			}
		}
		if x.Info().Alphabet != index.DNA {
			continue
		}
		seeds, err := s.Seeds(nil, patterns, index.SeedOptions{MinLength: 8})
		if err != nil {
			return all, err
		}
		for _, seed := range seeds {
			all.Seeds = append(all.Seeds, [2]int{seed.Start, seed.End})
		}
	}
	return all, nil
}

func TestAFlipInAnySectionIsCaughtAndNeverAnswersWrongly(t *testing.T) {
	r := oracle.NewRandom(1)
	contigs := [][]byte{r.Awkward(60_000), r.Bases(100_000)}
	patterns := [][]byte{contigs[1][70:200], contigs[0][5000:5040], []byte("ACGTAC")}
	for _, kind := range allKinds {
		content := fileOf(contigs, index.BuildOptions{Kind: kind})
		want := must(askEverything(save(t, content), patterns))
		for _, section := range must(container.FromBytes("", content)).Sections() {
			if section.Size == 0 {
				continue
			}
			damaged := slices.Clone(content)
			damaged[section.Offset+r.IntN(section.Size)] ^= 1 << r.IntN(8)
			path := save(t, damaged)
			if got, err := askEverything(path, patterns); err == nil && !reflect.DeepEqual(got, want) {
				t.Errorf("%v, section %s: a wrong answer", kind, section.Name)
			}
			x, err := index.Open(path)
			if err == nil {
				err = errors.Join(x.Verify(), x.Close())
			}
			if err == nil || !strings.HasPrefix(err.Error(), path+": index is damaged") {
				t.Errorf("%v, section %s: %v", kind, section.Name, err)
			}
		}
	}
}

// A large file is not verified for a few patterns, so each block must be checked as it is read.
func TestAnUnverifiedIndexChecksWhatItReads(t *testing.T) {
	r := oracle.NewRandom(2)
	contigs := [][]byte{r.Bases(1 << 20)}
	content := fileOf(contigs, index.BuildOptions{Sample: 1})
	pattern := [][]byte{contigs[0][900_000:900_100]}
	const block = 64 << 10
	caught, unread := 0, 0
	path := save(t, content)
	file := must(os.OpenFile(path, os.O_WRONLY, 0))
	defer file.Close()
	for from := block; from+2*block < len(content); from += block {
		must(file.WriteAt(content[from-block:from], int64(from-block)))
		must(file.WriteAt(bytes.Repeat([]byte{0x55}, block), int64(from)))
		x, err := index.Open(path)
		if err != nil {
			continue
		}
		matches, err := must(x.NewSearcher(index.SearchOptions{})).Match(nil, pattern)
		switch {
		case err != nil:
			caught++
		case matches[0].Count() == 1:
			unread++
		default:
			t.Errorf("block at %d: %d places", from, matches[0].Count())
		}
		x.Close()
	}
	if caught < 3 || unread < 3*caught {
		t.Errorf("%d blocks were read and %d were not", caught, unread)
	}
}

// spaced gives each section of a small index a block of its own, and returns for
// each a byte of that block which belongs to no section of the index. The file is
// large enough for one search to leave it unverified.
func spaced(content []byte) (file []byte, neighbours map[string]int) {
	const block, gap = 64 << 10, 8 * (64 << 10)
	original := must(container.FromBytes("", content))
	var out bytes.Buffer
	w := container.NewWriter(&out)
	neighbours = map[string]int{}
	size := 64 // the header
	for _, section := range original.Sections() {
		start := (size+gap)/block*block + 64
		w.Bytes("gap", make([]byte, start-size))
		w.Bytes(section.Name, original.Bytes(section.Name))
		neighbours[section.Name] = start - 1
		size = (start + section.Size + 63) &^ 63
	}
	w.Bytes("gap", make([]byte, block))
	if err := w.Close(); err != nil {
		panic(err)
	}
	return out.Bytes(), neighbours
}

// The damage lies beside what is read, so that only the check itself can notice.
func TestEachReadChecksItsBlockFirst(t *testing.T) {
	r := oracle.NewRandom(4)
	unique, unit := r.Bases(300), r.Bases(60)
	repeats := append(slices.Repeat([][]byte{unit}, 40), unique)
	long := r.Bases(600)
	copies := slices.Repeat([][]byte{long}, 40)
	match := func(pattern []byte) func(*index.Index) error {
		return func(x *index.Index) error {
			_, err := must(x.NewSearcher(index.SearchOptions{})).Match(nil, [][]byte{pattern})
			return err
		}
	}
	extract := func(x *index.Index) error {
		_, err := x.Extract(nil, 0, 0, 10)
		return err
	}
	for name, c := range map[string]struct {
		alphabet index.Alphabet
		contigs  [][]byte
		section  string
		read     func(*index.Index) error
	}{
		"comparing DNA":              {index.DNA, repeats, "text", match(unique)},
		"comparing its other strand": {index.DNA, repeats, "text", match(oracle.ReverseComplement(unique))},
		"comparing proteins":         {index.Protein, repeats, "text", match(unique)},
		"extracting":                 {index.DNA, repeats, "text", extract},
		"leaving the root":           {index.DNA, repeats, "compact.root", match(unit)},
		"jumping":                    {index.DNA, repeats, "compact.chunks", match(unit)},
		"seeking an anchor":          {index.DNA, copies, "compact.bundles.directory", match(long)},
		"crossing a bundle":          {index.DNA, copies, "compact.bundles", match(long)},
	} {
		content, neighbours := spaced(fileOf(c.contigs, index.BuildOptions{Alphabet: c.alphabet}))
		content[neighbours[c.section]] ^= 1
		x := must(index.Open(save(t, content)))
		if _, err := must(x.NewSearcher(index.SearchOptions{})).Match(nil, nil); err != nil {
			t.Fatalf("%s: the whole file was checked: %v", name, err)
		}
		if err := c.read(x); err == nil || !strings.Contains(err.Error(), "fail their checksum") {
			t.Errorf("%s: %v", name, err)
		}
		x.Close()
	}
}

// forge patches a section and seals the file again, so that its checksums are sound.
func forge(file *container.File, sectionNumber, offset int, patch []byte, cut int) []byte {
	var sealed bytes.Buffer
	w := container.NewWriter(&sealed)
	for i, section := range file.Sections() {
		data := slices.Clone(file.Bytes(section.Name))
		if i == sectionNumber%len(file.Sections()) && len(data) > 0 {
			copy(data[offset%len(data):], patch)
			data = data[:max(0, len(data)-cut)]
		}
		w.Bytes(section.Name, data)
	}
	if err := w.Close(); err != nil {
		panic(err)
	}
	return sealed.Bytes()
}

// FuzzIndex looks for gmap's own bugs, which come back as a container.Bug.
//
// A sound index must answer any pattern without an error. A forged one must open
// or be refused as damaged, since loaders check all that they use. Searches rely
// on the checksums for the rest, so on a forged index they may answer anything
// or fail in any way, as long as they return.
func FuzzIndex(f *testing.F) {
	r := oracle.NewRandom(3)
	unit := r.Bases(90)
	contigs := [][]byte{r.Awkward(300), bytes.Repeat(unit, 40), []byte("ACNNGT")}
	long := r.Bases(400) // whose copies outgrow the chunk dictionaries, and get bundles
	for range 36 {
		contigs = append(contigs, r.Mutated(long, 3000))
	}
	patterns := [][]byte{long, contigs[0][20:90], bytes.Repeat(unit, 2), []byte("AT"), []byte("ACG"), r.Mutated(unit, 20)}
	var files []*container.File
	var sound []*index.Index
	for _, kind := range allKinds {
		for _, alphabet := range []index.Alphabet{index.DNA, index.Protein} {
			opts := index.BuildOptions{Kind: kind, Alphabet: alphabet}
			files = append(files, must(container.FromBytes("", fileOf(contigs, opts))))
			sound = append(sound, build(f, contigs, opts))
		}
	}
	for file := range files {
		for section := range files[file].Sections() {
			patch := r.From("\x00\x01\x10\x7f\xff", 1+r.IntN(12))
			f.Add(uint8(file), r.Pattern(contigs), uint8(section), uint16(r.IntN(4000)), patch, uint8(section%2*8))
		}
	}
	f.Fuzz(func(t *testing.T, fileNumber uint8, pattern []byte, section uint8, offset uint16, patch []byte, cut uint8) {
		chosen := int(fileNumber) % len(files)
		if _, err := askOpenIndex(sound[chosen], [][]byte{pattern}); err != nil {
			t.Errorf("a sound index: %v", err)
		}

		path := save(t, forge(files[chosen], int(section), int(offset), patch, int(cut)))
		x, err := index.Open(path)
		if err != nil {
			if !strings.HasPrefix(err.Error(), path+": index is damaged") {
				t.Errorf("opening a forged index: %v", err)
			}
			return
		}
		defer x.Close()
		_, err = askOpenIndex(x, patterns)
		_, isBug := errors.AsType[*container.Bug](err)
		if err != nil && !isBug && !strings.HasPrefix(err.Error(), path) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
