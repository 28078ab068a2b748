package main

import (
	"bytes"
	"math"
	"path/filepath"
	"regexp"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fasta"
)

// A workload is one input and its indexes. Proteins are joined into one text,
// as the peers need. DNA keeps its contigs and has two strands.
type workload struct {
	file string
	dna  bool
	text []byte // the contigs end to end

	compressed *index.Index
	larger     *index.Index // with heavy paths for DNA, and else compact
	sdsl       *sdslProcess // or nil
}

var titlesAndLineEnds = regexp.MustCompile(`>.*|\n`)

func newWorkload(file string, content []byte, dna bool) *workload {
	w := &workload{file: file, dna: dna, text: content}
	if filepath.Ext(file) == ".fa" {
		w.text = bytes.ToUpper(titlesAndLineEnds.ReplaceAll(content, nil))
	}
	if dna {
		w.compressed = buildDNA(file, content, index.KindCompressed)
		w.larger = buildDNA(file, content, index.KindHeavyPath)
	} else {
		w.compressed = must(index.BuildText(w.text, index.BuildOptions{Kind: index.KindCompressed}))
		w.larger = must(index.BuildText(w.text, index.BuildOptions{Kind: index.KindCompact}))
		w.sdsl = startSDSL(w.text)
	}
	return w
}

func buildDNA(file string, content []byte, kind index.Kind) *index.Index {
	builder := must(index.NewBuilder(index.BuildOptions{Kind: kind}))
	check(fasta.Read(builder, bytes.NewReader(content), file, fasta.Options{Warn: func(string) {}}))
	return must(builder.Build())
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
