package diagonal

import (
	"encoding/binary"
	"math/bits"
)

// A path is a stretch of a diagonal with its score, packed so that the greater number is the better path.
// From the highest bits down it has the score, the end negated, and the start: of equal paths, the shortest wins.
// So a read has under 2²⁰ letters, and a score lies within ±maxClip.
type path int64

const (
	offsetBits = 20
	scoreShift = 2 * offsetBits
	offsetMask = 1<<offsetBits - 1
	maxClip    = 1 << 22
	noPath     = path(-maxClip << scoreShift)
	// pieceLetters is how many letters Best takes in one step. The table for more would not fit the first-level cache.
	pieceLetters = 8
	// markedLetters is how many marks a word holds, wherever in a byte they begin.
	markedLetters = 56
	// From one mismatch in sparseLetters, pieces take fewer instructions than runs.
	sparseLetters = 20
)

func emptyPathAt(offset int) path { return path(offset - offset<<offsetBits) }
func letterOf(score int) path     { return path(score<<scoreShift - 1<<offsetBits) }

// A piece has what a few letters add to a path: all of them, their best prefix and suffix, and their best stretch.
type piece struct{ whole, prefix, suffix, inner path }

// Weights score the letters of a diagonal.
type Weights struct {
	match, mismatch, ambiguous path
	pieces                     [2 << pieceLetters]piece // by their marks, below a bit that tells their length
}

// NewWeights takes the scores of a match, of a mismatch, and of a pair with a letter that is no base.
func NewWeights(match, mismatch, ambiguous int) *Weights {
	w := &Weights{match: letterOf(match), mismatch: letterOf(mismatch), ambiguous: letterOf(ambiguous)}
	for i := 1; i < len(w.pieces); i++ {
		p := piece{0, noPath, noPath, noPath}
		for at := range bits.Len(uint(i)) - 1 {
			letter := [2]path{w.match, w.mismatch}[i>>at&1]
			p.whole += letter
			p.prefix = max(p.prefix, p.whole)
			p.suffix = max(p.suffix, emptyPathAt(at)) + letter
			p.inner = max(p.inner, p.suffix)
		}
		w.pieces[i] = p
	}
	return w
}

// A Stretch is some of the letters that were compared, and their score.
type Stretch struct{ Start, End, Score int }

// A search is the state of Kadane's algorithm at an offset: the best path that ends there, the empty one that starts there, and the best so far.
type search struct{ running, restarted, best path }

// Best returns the best stretch of the last comparison between two offsets, which differ. It has paid
// startClip unless it starts at the first, and endClip unless it ends at the second. On a tie it is clipped.
func (c *Comparer) Best(w *Weights, from, to, startClip, endClip int) Stretch {
	s := search{emptyPathAt(from), emptyPathAt(from) - path(min(startClip, maxClip)<<scoreShift), noPath}
	if c.hasAmbiguous || c.mismatches*sparseLetters < to-from {
		s = c.byRuns(s, w, from, to)
	} else {
		s = c.byPieces(s, w, from, to)
	}
	best := max(s.best-path(min(endClip, maxClip)<<scoreShift), s.running) + offsetMask<<offsetBits
	return Stretch{int(best & offsetMask), offsetMask - int(best>>offsetBits&offsetMask), int(best >> scoreShift)}
}

// marksFrom returns at least markedLetters marks, from an offset on.
func (c *Comparer) marksFrom(at int) uint64 {
	return binary.LittleEndian.Uint64(c.marks[at>>3:at>>3+8]) >> (at & 7)
}

// byRuns takes a run of matches and the mismatch after it at a time.
func (c *Comparer) byRuns(s search, w *Weights, at, to int) search {
	for at < to {
		run := min(bits.TrailingZeros64(c.marksFrom(at)), markedLetters, to-at)
		if run > 0 {
			s = s.afterLetters(run, w.match)
		}
		if at += run; run == markedLetters || at == to {
			continue
		}
		if isBase(c.read[at]) && isBase(c.compared[at]) {
			s = s.afterLetters(1, w.mismatch)
		} else {
			s = s.afterLetters(1, w.ambiguous)
		}
		at++
	}
	return s
}

// afterLetters adds some equal letters. The best paths take all of them, or one.
func (s search) afterLetters(n int, letter path) search {
	before := max(s.running, s.restarted)
	running := max(before+path(n)*letter, s.restarted+emptyPathAt(n-1)+letter)
	return search{running, s.restarted + emptyPathAt(n), max(s.best, before+letter, running)}
}

// byPieces takes pieceLetters at a time, without a branch on the letters.
func (c *Comparer) byPieces(s search, w *Weights, at, to int) search {
	for ; at+markedLetters <= to; at += markedLetters {
		marks := c.marksFrom(at)
		for range markedLetters / pieceLetters {
			s = s.afterPiece(&w.pieces[1<<pieceLetters+marks&0xff])
			marks >>= pieceLetters
		}
	}
	for marks := c.marksFrom(at)&(1<<(to-at)-1) | 1<<(to-at); marks > 1; marks >>= pieceLetters {
		s = s.afterPiece(&w.pieces[min(marks, 1<<pieceLetters+marks&0xff)])
	}
	return s
}

func (s search) afterPiece(p *piece) search {
	return search{
		running:   max(s.running+p.whole, s.restarted+p.suffix),
		restarted: s.restarted + emptyPathAt(pieceLetters),
		best:      max(s.best, s.running+p.prefix, s.restarted+p.inner),
	}
}
