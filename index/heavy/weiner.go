package heavy

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
)

// A node is an internal node u of the suffix tree, known by the rows of X_u in
// two transforms. Those in the text's own BWT, the paper's B, are u's leaves.
type node struct {
	leaves, rows bwtrev.Range
}

// A weinerWalk visits the heavy nodes along Weiner links, which reach them all
// (Lemma 2) in a step each, however long their edges are.
type weinerWalk struct {
	bwt, mirror *bwtrev.General // B̄ and B
	d           int
	visit       func(node)

	extensions []bwtrev.Child
	stack      []node // the links that the open calls have yet to follow
	depth      int
	maxDepth   int
}

// from visits u and all that its links lead to. It recurses only into targets
// with at most half of u's leaves, so the depth is logarithmic.
func (w *weinerWalk) from(u node) {
	w.depth++
	w.maxDepth = max(w.maxDepth, w.depth)
	for base := len(w.stack); ; {
		w.visit(u)
		w.pushLinks(u)
		links := w.stack[base:]
		if len(links) == 0 {
			break
		}
		u = slices.MaxFunc(links, func(a, b node) int { return a.rows.Size() - b.rows.Size() })
		for i := range links {
			if target := w.stack[base+i]; target != u {
				w.from(target)
			}
		}
		w.stack = w.stack[:base]
	}
	w.depth--
}

// pushLinks stacks the heavy nodes whose string is a code followed by X_u.
func (w *weinerWalk) pushLinks(u node) {
	w.extensions = w.mirror.Children(w.extensions[:0], u.leaves, 1)
	// B̄ sorts u's rows by what precedes X_u, separators first.
	end := u.rows.Hi
	for _, extension := range slices.Backward(w.extensions) {
		rows := bwtrev.Range{Lo: end - extension.Size(), Hi: end}
		end = rows.Lo
		if rows.Size() < w.d {
			continue
		}
		if _, _, onEdge := follow(w.bwt, rows); !onEdge {
			w.stack = append(w.stack, node{extension.Range, rows})
		}
	}
}
