package main

import (
	"bytes"
	"index/suffixarray"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fasta"
)

// A workload is one input and its indexes. Proteins are joined into one text,
// as the peers need. DNA keeps its contigs and has two strands.
type workload struct {
	name, file string
	dna        bool
	second     index.Kind // built beside the compressed kind

	contigs [][]byte
	text    []byte // the contigs end to end

	compressed, larger *index.Index
	suffixes           *suffixarray.Index
	sdsl               *sdslProcess
}

// StartContig and Write make a workload a fasta.Sink.
func (w *workload) StartContig(string) error {
	w.contigs = append(w.contigs, nil)
	return nil
}

func (w *workload) Write(letters []byte) (int, error) {
	last := &w.contigs[len(w.contigs)-1]
	*last = append(*last, bytes.ToUpper(letters)...)
	return len(letters), nil
}

func (w *workload) read(path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if filepath.Ext(path) != ".fa" {
		w.contigs, w.text = [][]byte{content}, content
		return nil
	}
	err = fasta.Read(w, bytes.NewReader(content), path, fasta.Options{Protein: !w.dna, Warn: func(string) {}})
	w.text = bytes.Join(w.contigs, nil)
	return err
}

func (w *workload) builds(sdslDriver, scratch string) []func() error {
	builds := []func() error{
		func() (err error) { w.larger, err = w.build(w.second); return err },
		func() (err error) { w.compressed, err = w.build(index.KindCompressed); return err },
	}
	if !w.dna {
		builds = append(builds, func() error { w.suffixes = suffixarray.New(w.text); return nil })
	}
	if !w.dna && sdslDriver != "" {
		builds = append(builds, func() (err error) { w.sdsl, err = startSDSL(sdslDriver, scratch, w.name, w.text); return err })
	}
	return builds
}

func (w *workload) build(kind index.Kind) (*index.Index, error) {
	opts := index.BuildOptions{Kind: kind, Threads: 1}
	if !w.dna {
		return index.BuildText(w.text, opts)
	}
	b, err := index.NewBuilder(opts)
	if err != nil {
		return nil, err
	}
	for _, contig := range w.contigs {
		if err := b.StartContig(w.name); err != nil {
			return nil, err
		}
		if _, err := b.Write(contig); err != nil {
			return nil, err
		}
	}
	return b.Build()
}

func (w *workload) close() {
	for _, x := range []*index.Index{w.compressed, w.larger} {
		if x != nil {
			x.Close()
		}
	}
	if w.sdsl != nil {
		w.sdsl.stop()
	}
}

// drawPatterns copies n stretches of a text, from places that depend on the round.
func drawPatterns[S any](text []S, n, length, round int) [][]S {
	rng := rand.New(rand.NewPCG(uint64(length), uint64(round)))
	patterns := make([][]S, n)
	for i := range patterns {
		patterns[i] = slices.Clone(text[rng.IntN(len(text)-length+1):][:length])
	}
	return patterns
}

// indexed returns the symbols that the transform holds, as codes below sigma:
// for DNA the bases of both strands.
func (w *workload) indexed() (codes []byte, sigma int) {
	var codeOf [256]int // one more than the code
	if w.dna {
		codeOf['A'], codeOf['C'], codeOf['G'], codeOf['T'], sigma = 1, 2, 3, 4, 4
	}
	for _, letter := range w.text {
		if !w.dna && codeOf[letter] == 0 {
			sigma++
			codeOf[letter] = sigma
		}
		if codeOf[letter] > 0 {
			codes = append(codes, byte(codeOf[letter]-1))
		}
	}
	for i := len(codes) - 1; i >= 0 && w.dna; i-- {
		codes = append(codes, 3-codes[i])
	}
	return codes, sigma
}

// entropy returns H_k in bits per symbol.
func entropy(codes []byte, sigma, k int) float64 {
	contexts := int(math.Pow(float64(sigma), float64(k)))
	counts, gram, top := make([]int32, contexts*sigma), 0, 0
	for i, code := range codes {
		if i > k {
			top = int(codes[i-k-1]) * contexts
		}
		if gram = (gram-top)*sigma + int(code); i >= k {
			counts[gram]++
		}
	}
	bits := 0.0
	for ; len(counts) > 0; counts = counts[sigma:] {
		total := 0.0
		for _, count := range counts[:sigma] {
			total += float64(count)
		}
		for _, count := range counts[:sigma] {
			if count > 0 {
				bits += float64(count) * math.Log2(total/float64(count))
			}
		}
	}
	return bits / float64(len(codes))
}
