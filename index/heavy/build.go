package heavy

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
)

// A dictionary is a D_u under construction.
type dictionary struct {
	rows    bwtrev.Range
	entries []entry
	address int
}

type entry struct {
	bwtrev.Child
	firstLeaf int // counted from the node's first
	next      *dictionary
}

// An owner is a node that has a dictionary.
type owner struct {
	leaves bwtrev.Range
	*dictionary
}

type builder struct {
	*Tree
	children     []bwtrev.Child
	owners       []owner
	dictionaries []*dictionary
	byRows       map[bwtrev.Range]*dictionary
}

func mirrorForm(groupLength int) bwtrev.Form {
	return bwtrev.Form{SampleStep: math.MaxInt32, GroupLength: groupLength}
}

// BuildMemory returns the most bytes that Build takes for a transform of the given form.
func BuildMemory(length, sigma, d int, form bwtrev.Form) int {
	const perOwner = 400 // with two entries, and the slack of growing slices and a map
	const perCode = 128  // the root's children and links
	return mirrorForm(form.GroupLength).Memory(length+1, sigma) + max(bwtrev.SortMemory(length, sigma), 2*length/d*perOwner+sigma*perCode)
}

// Build makes the dictionaries for a text and its transform. A node is heavy
// from d leaves on, where d is from 2 to the transform's SmallInterval.
func Build(text bwtrev.Text, bwt *bwtrev.General, d, threads int) *Tree {
	b := builder{Tree: newTree(bwt), byRows: map[bwtrev.Range]*dictionary{}}
	b.d = d
	walkHeavyNodes(text, bwt, d, threads, b.visit)
	b.encode(b.link())
	return b.Tree
}

// walkHeavyNodes visits the root and every heavy node, and returns how deep it recursed.
func walkHeavyNodes(text bwtrev.Text, bwt *bwtrev.General, d, threads int, visit func(node)) int {
	mirrored := text
	mirrored.At = func(position int) int { return text.At(text.Len - 1 - position) }
	mirror := bwtrev.BuildGeneral(mirrored, mirrorForm(bwt.SmallInterval()), threads)
	defer mirror.Free()
	walk := weinerWalk{bwt: bwt, mirror: mirror, d: d, visit: visit}
	all := bwtrev.Range{Hi: bwt.Rows()}
	walk.from(node{all, all})
	return walk.maxDepth
}

func (b *builder) visit(u node) {
	shared, ok := b.byRows[u.rows]
	if !ok {
		if shared = b.newDictionary(u.rows); shared == nil {
			return
		}
		b.byRows[u.rows] = shared
		b.dictionaries = append(b.dictionaries, shared)
	}
	b.owners = append(b.owners, owner{u.leaves, shared})
}

// newDictionary returns D_u for a heavy node, or nil if it needs none.
func (b *builder) newDictionary(rows bwtrev.Range) *dictionary {
	b.children = b.bwt.Children(b.children[:0], rows, 1)
	heavy, lightRows, separators := 0, rows.Size(), rows.Size()
	for _, child := range b.children {
		separators -= child.Size()
		if child.Size() >= b.d {
			heavy++
			lightRows -= child.Size()
		}
	}
	// The paper takes d² for a small interval, so that the last test adds nothing.
	special, manyLight := heavy > 1, len(b.children)-heavy >= b.d || lightRows >= b.bwt.SmallInterval()
	if !special && (heavy == 0 || !manyLight) {
		return nil
	}
	entries, firstLeaf := make([]entry, 0, heavy), separators
	for _, child := range b.children {
		if child.Size() >= b.d {
			entries = append(entries, entry{Child: child, firstLeaf: firstLeaf})
		}
		firstLeaf += child.Size()
	}
	return &dictionary{rows: rows, entries: entries}
}

// link points each entry to the highest owner under its child, and returns the
// highest of all. The nodes on the way have one heavy child, so there is no choice.
func (b *builder) link() *dictionary {
	if len(b.owners) == 0 {
		return nil
	}
	slices.SortFunc(b.owners, func(u, v owner) int { // into preorder
		return cmp.Or(cmp.Compare(u.leaves.Lo, v.leaves.Lo), cmp.Compare(v.leaves.Hi, u.leaves.Hi))
	})
	ancestors := []owner{b.owners[0]}
	for _, u := range b.owners[1:] {
		for ancestors[len(ancestors)-1].leaves.Hi < u.leaves.Hi {
			ancestors = ancestors[:len(ancestors)-1]
		}
		parent := ancestors[len(ancestors)-1]
		after, _ := slices.BinarySearchFunc(parent.entries, u.leaves.Lo-parent.leaves.Lo+1, func(e entry, leaf int) int {
			return cmp.Compare(e.firstLeaf, leaf)
		})
		parent.entries[after-1].next = u.dictionary
		ancestors = append(ancestors, u)
	}
	return b.owners[0].dictionary
}

// place gives out the addresses, and returns the length of the stream in bits.
func (b *builder) place() int {
	end := 1
	for _, d := range b.dictionaries {
		d.address = end
		end += b.headWidth() + len(d.entries)*b.entryWidth(d.rows.Size())
	}
	return end
}

func (d *dictionary) addressOrNone() int {
	if d == nil {
		return 0
	}
	return d.address
}

func (b *builder) encode(root *dictionary) {
	// The largest nodes are the most searched, and stay in cache best side by side.
	slices.SortFunc(b.dictionaries, func(u, v *dictionary) int {
		return cmp.Or(cmp.Compare(v.rows.Size(), u.rows.Size()), cmp.Compare(u.rows.Lo, v.rows.Lo))
	})
	for end := b.place(); end > 1<<b.addressWidth; end = b.place() {
		b.addressWidth = packed.WidthFor(end)
	}
	b.root, b.stream = root.addressOrNone(), make([]uint64, packed.WordsFor(b.place(), 1))
	end := 1
	put := func(value, width int) {
		packed.OrBits(b.stream, end, uint64(value))
		end += width
	}
	for _, d := range b.dictionaries {
		put(d.rows.Lo, b.rowWidth)
		put(d.rows.Size(), b.rowWidth)
		put(len(d.entries), b.codeWidth+1)
		for _, e := range d.entries {
			put(e.Code, b.codeWidth)
			put(e.Lo, b.rowWidth)
			put(e.Size(), bits.Len(uint(d.rows.Size())))
			put(e.next.addressOrNone(), b.addressWidth)
		}
	}
}
