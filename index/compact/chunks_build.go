package compact

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/internal/memory"
)

// Nodes are expanded in waves of tasks that are cut by their rows. That bounds
// the memory in use, and makes the result the same for any number of threads.
const (
	taskRows       = 1 << 16
	waveTasks      = 32
	waveRows       = taskRows * waveTasks
	burst          = 128 // prefetches at a time
	candidateBytes = 40
)

// A candidate is an edge in the making.
type candidate struct {
	edge
	source int // the number by which wave was given the node that it leaves
}

func (c *candidate) rows() bwtrev.Range { return unpackRange(c.edge[toWord]) }

// A chunkBuilder finds the sampled heavy nodes breadth first from the root's
// children. It takes linear time: a level's heavy nodes have disjoint rows, so
// the first level costs O(ℓ·n/d₂) steps, and later ones stop at MaxEntries edges
// or once dead ends have taken more steps than there are rows.
type chunkBuilder struct {
	Parameters
	bwt     bwtrev.BWT
	threads int
	table   chunks
	edges   []candidate // all that are in the table, breadth first; from memory.Alloc
	steps   int
	wanted  prefetch.List
	tasks   [waveTasks]expansion
}

// An expansion is one task's nodes, and then their edges.
type expansion struct {
	frontier, spare []candidate
	children        []bwtrev.Child
	steps           int
}

func newChunkBuilder(bwt bwtrev.BWT, p Parameters, threads int) *chunkBuilder {
	return &chunkBuilder{Parameters: p, bwt: bwt, threads: threads}
}

func (b *chunkBuilder) free() {
	memory.Free(&b.table.words)
	memory.Free(&b.edges)
}

// build reports whether the budget held the edges of all heavy nodes.
func (b *chunkBuilder) build(r *root.Table, progress func(done, total int64)) (complete bool) {
	wantedHeavy := b.Heavy
	b.edges = memory.Alloc[candidate](b.MaxEntries)[:0]
	b.leaveRoot(r, progress)
	b.lengthen(b.edges)
	for i := range b.edges {
		r.MarkHasChunks(b.edges[i].source)
	}
	b.fill(b.MaxEntries)
	b.steps = 0
	maxSteps := b.bwt.Rows() + 2*b.ChunkLength*b.MaxEntries
	next := 0
	for next < len(b.edges) && len(b.edges) < b.MaxEntries && b.steps < maxSteps {
		next = b.leaveTargets(next)
	}
	return b.Heavy == wantedHeavy && next == len(b.edges) && len(b.edges) < b.MaxEntries
}

// dropTable frees the table for a while. finish makes it again.
func (b *chunkBuilder) dropTable() { memory.Free(&b.table.words) }

// finish keeps up to so many edges, those nearest the root, in a table of the size that they need.
func (b *chunkBuilder) finish(maxEdges int) {
	b.edges = b.edges[:min(len(b.edges), maxEdges)]
	if len(b.table.words) != bucketsFor(len(b.edges))*bucketWords {
		b.fill(len(b.edges))
	}
}

// fill puts all edges in a new table with room for a number of them.
func (b *chunkBuilder) fill(room int) {
	memory.Free(&b.table.words)
	b.table = newChunks(memory.Alloc[uint64](bucketsFor(room)*bucketWords), b.Parameters)
	for i := range b.edges {
		b.prefetchBuckets(b.edges, i)
		b.table.insert(b.edges[i].edge)
	}
}

// prefetchBuckets prefetches for a burst of edges, if edge i starts one.
func (b *chunkBuilder) prefetchBuckets(edges []candidate, i int) {
	if i%burst == 0 {
		for _, c := range edges[i:min(len(edges), i+burst)] {
			b.table.prefetch(&b.wanted, c.edge[fromWord], c.edge[labelWord])
		}
		b.wanted.Flush()
	}
}

// leaveRoot finds the edges from the root's children. If they would take over
// three quarters of the budget, it raises d₂.
func (b *chunkBuilder) leaveRoot(r *root.Table, progress func(done, total int64)) {
	isLight := func(c candidate) bool { return !b.isHeavy(c.rows().Size()) }
	rowsOf := func(key int) bwtrev.Range {
		rows, _ := r.LookUp(key)
		return rows
	}
	for key := 0; key < r.Keys(); {
		var tasks []expansion
		tasks, key = b.wave(key, r.Keys(), rowsOf)
		for i := range tasks {
			found := slices.DeleteFunc(tasks[i].frontier, isLight)
			for len(b.edges)+len(found) > b.MaxEntries*3/4 {
				b.Heavy += b.Heavy/4 + 1
				b.edges = slices.DeleteFunc(b.edges, isLight)
				found = slices.DeleteFunc(found, isLight)
			}
			b.edges = append(b.edges, found...)
		}
		progress(int64(key), int64(r.Keys()))
	}
}

// leaveTargets adds the edges from the targets of one wave of edges, and returns where the next wave starts.
func (b *chunkBuilder) leaveTargets(first int) (next int) {
	tasks, next := b.wave(first, len(b.edges), func(i int) bwtrev.Range { return b.edges[i].rows() })
	parallel.Each(b.threads, len(tasks), func(_, i int) { tasks[i].lengthen(b, tasks[i].frontier) })
	for i := range tasks {
		found := tasks[i].frontier
		for j := range found {
			b.prefetchBuckets(found, j)
			if !b.add(&found[j]) {
				return next
			}
			b.markTargetHasChunks(&b.edges[found[j].source].edge)
		}
	}
	return next
}

// add puts an edge in the table, and reports false if the budget has no room for it.
func (b *chunkBuilder) add(c *candidate) bool {
	// Several strings can reach one node, which then has its edges already.
	if b.table.find(c.edge[fromWord], c.edge[labelWord]) != nil {
		return true
	}
	if len(b.edges) == b.MaxEntries {
		return false
	}
	b.table.insert(c.edge)
	b.edges = append(b.edges, *c)
	return true
}

func (b *chunkBuilder) markTargetHasChunks(e *edge) {
	if e.target().hasChunks {
		return
	}
	e[tailWord] |= hasChunksBit
	if stored := b.table.find(e[fromWord], e[labelWord]); stored != nil {
		*stored = *e
	}
}

// wave takes nodes, numbered from first up to at most end, and finds their
// heavy descendants ℓ symbols down. It returns the first node that it left.
func (b *chunkBuilder) wave(first, end int, rowsOf func(int) bwtrev.Range) (tasks []expansion, next int) {
	n := 0
	for next = first; n < waveTasks && next < end; n++ {
		task := &b.tasks[n]
		task.frontier = task.frontier[:0]
		task.steps = 0
		for rows := 0; rows < taskRows && next < end; next++ {
			r := rowsOf(next)
			if b.isHeavy(r.Size()) && r.Size() < maxNodeRows {
				task.frontier = append(task.frontier, candidate{emptyEdge(r), next})
				rows += r.Size()
			}
		}
	}
	tasks = b.tasks[:n]
	parallel.Each(b.threads, n, func(_, i int) { tasks[i].descend(b) })
	for i := range tasks {
		b.steps += tasks[i].steps
	}
	return tasks, next
}

func (b *chunkBuilder) prefetch(r bwtrev.Range) {
	b.bwt.Prefetch(r.Lo)
	b.bwt.Prefetch(r.Hi)
}

// descend replaces the frontier with its heavy descendants ℓ symbols down.
func (e *expansion) descend(b *chunkBuilder) {
	for range b.ChunkLength {
		e.spare = e.spare[:0]
		for i := range e.frontier {
			if i%burst == 0 && len(e.frontier) > 1 {
				for j := i; j < min(len(e.frontier), i+burst); j++ {
					b.prefetch(e.frontier[j].rows())
				}
			}
			e.children = b.bwt.Children(e.children[:0], e.frontier[i].rows(), b.Heavy)
			for _, child := range e.children {
				e.spare = append(e.spare, e.frontier[i])
				e.spare[len(e.spare)-1].extend(child, b.Width)
			}
		}
		e.steps += len(e.frontier)
		e.frontier, e.spare = e.spare, e.frontier
	}
}
