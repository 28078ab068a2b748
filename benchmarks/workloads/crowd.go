package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	frequent    = 8   // occurrences that make a k-mer part of a family
	longestHole = 60  // between two such k-mers of one member
	shortest    = 100 // member
	chromosomes = 40  // a human genome is about that many times the 70 Mbp record
)

// crowd gives one human chromosome the company that it has in a whole genome.
// It writes the record, and then three models of what makes reads hard to place:
//
//	satellite   arrays of higher-order repeats, as in a centromere
//	duplicated  copies of 5% of the record, in long blocks that are 0.1% to 8% apart from it
//	repeatsN    fresh members of the record's own repeat families, as many as it holds itself
//
// The other chromosomes' unique sequence is left out: it makes an index large, but no read ambiguous.
func crowd(seed int) {
	rng.Rand = rand.New(rand.NewPCG(uint64(seed), 1))
	header, bases := readRecord()
	write(header, bases)
	write(">satellite", satellites(len(bases)/25))
	write(">duplicated", duplications(bases, len(bases)/20))
	members := findMembers(bases)
	for i := range chromosomes {
		var contig []byte
		for _, m := range members {
			contig = append(contig, mutate(m.relative(), m.divergence, 0.05)...)
			contig = append(contig, rng.Bases(20)...)
		}
		write(fmt.Sprintf(">repeats%d", i+1), contig)
	}
}

// A graph links the frequent k-mers of a text that overlap.
type graph struct {
	k     int
	nodes []node
	at    []int32 // the node of the k-mer at each position, or 0
}

type node struct {
	count int
	next  [4]int32
}

func newGraph(bases []byte, k int) *graph {
	var kmers []uint64
	eachKmer(bases, k, func(_ int, kmer uint64) { kmers = append(kmers, kmer) })
	slices.Sort(kmers)
	g := &graph{k: k, nodes: make([]node, 1), at: make([]int32, len(bases))}
	ids := map[uint64]int32{}
	for first, end := 0, 1; first < len(kmers); end++ {
		if end < len(kmers) && kmers[end] == kmers[first] {
			continue
		}
		if end-first >= frequent {
			ids[kmers[first]] = int32(len(g.nodes))
			g.nodes = append(g.nodes, node{count: end - first})
		}
		first = end
	}
	for kmer, id := range ids {
		for base := range uint64(4) {
			g.nodes[id].next[base] = ids[(kmer<<2|base)&(1<<(2*k)-1)]
		}
	}
	eachKmer(bases, k, func(start int, kmer uint64) { g.at[start] = ids[kmer] })
	return g
}

func eachKmer(bases []byte, k int, visit func(start int, kmer uint64)) {
	var kmer uint64
	run := 0
	for i, base := range bases {
		code := strings.IndexByte(letters, base)
		if run++; code < 0 {
			run = 0
			continue
		}
		if kmer = (kmer<<2 | uint64(code)) & (1<<(2*k) - 1); run >= k {
			visit(i+1-k, kmer)
		}
	}
}

// step draws the base after a k-mer by how often each follows it. It returns node 0 at a dead end.
func (g *graph) step(from int32) (base byte, to int32) {
	total := 0
	for _, next := range g.nodes[from].next {
		total += g.nodes[next].count
	}
	if total == 0 {
		return 0, 0
	}
	draw := rng.IntN(total)
	for code, next := range g.nodes[from].next {
		if draw -= g.nodes[next].count; draw < 0 {
			return letters[code], next
		}
	}
	panic("the counts add up to the total")
}

// A member is one copy of a repeat family.
type member struct {
	graph      *graph
	bases      []byte
	nodes      []int32
	divergence float64 // from what the graph explains
}

// findMembers gives young members, most of whose long k-mers are frequent, the graph of those.
func findMembers(bases []byte) (members []member) {
	old, young := newGraph(bases, 16), newGraph(bases, 31)
	for start := 0; start < len(bases); start++ {
		if old.at[start] == 0 {
			continue
		}
		last := start
		for i := start; i < len(bases) && i-last <= longestHole; i++ {
			if old.at[i] != 0 {
				last = i
			}
		}
		if end := last + old.k; end-start >= shortest {
			g := old
			if share(young.at[start:last]) > 0.5 {
				g = young
			}
			explained := share(g.at[start : end-g.k+1])
			members = append(members, member{g, bases[start:end], g.at[start:end], 1 - math.Pow(explained, 1/float64(g.k))})
		}
		start = last
	}
	return members
}

func share(nodes []int32) float64 {
	found := 0
	for _, id := range nodes {
		found += int(min(id, 1))
	}
	return float64(found) / float64(len(nodes))
}

// relative walks the graph for the member's length. Its own rare changes are not passed on, as they are not in a genome.
func (m *member) relative() (bases []byte) {
	for len(bases) < len(m.bases) {
		at := len(bases)
		id := m.nodes[at]
		if id == 0 || at+m.graph.k > len(m.bases) {
			bases = append(bases, mutate(m.bases[at:at+1], 0.25, 0)...)
			continue
		}
		bases = append(bases, m.bases[at:at+m.graph.k]...)
		for len(bases) < len(m.bases) {
			var base byte
			if base, id = m.graph.step(id); id == 0 {
				break
			}
			bases = append(bases, base)
		}
	}
	return bases
}

// satellites returns four arrays. Each unit of 171-base monomers descends from one nearby.
func satellites(length int) (bases []byte) {
	monomer := rng.Bases(171)
	for array := range 4 {
		var first []byte
		for range 4 + 4*array {
			first = append(first, mutate(monomer, 0.15, 0.02)...)
		}
		units := [][]byte{first}
		for len(units)*len(first) < length/4 {
			parent := rng.IntN(len(units))
			units = slices.Insert(units, min(parent+rng.IntN(10), len(units)), mutate(units[parent], 0.001, 0.05))
		}
		bases = append(append(bases, bytes.Join(units, nil)...), rng.Bases(1000)...)
	}
	return bases
}

func duplications(source []byte, length int) (bases []byte) {
	for len(bases) < length {
		size := int(2000 * math.Pow(50, rng.Float64()))
		start := rng.IntN(len(source) - size)
		if block := source[start : start+size]; !bytes.Contains(block, []byte("N")) {
			bases = append(bases, mutate(block, 0.001*math.Pow(80, rng.Float64()), 0.1)...)
		}
	}
	return bases
}
