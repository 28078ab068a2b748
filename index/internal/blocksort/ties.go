package blocksort

import (
	"slices"

	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/internal/memory"
)

// A meeting is two residues of the cover that lie a given distance apart.
type meeting struct {
	residue    uint16 // the one that is the other plus the distance
	slot       uint8  // of that one
	secondSlot uint8
}

func findMeetings(c *cover.Cover) []meeting {
	meetings := make([]meeting, c.Period)
	for slot, residue := range c.Residues {
		for secondSlot, second := range c.Residues {
			meetings[(residue-second)&(c.Period-1)] = meeting{uint16(residue), uint8(slot), uint8(secondSlot)}
		}
	}
	return meetings
}

// symbolsToMeet returns how many symbols to take off two prefixes so that both become members.
func (t *text) symbolsToMeet(p, q int) int {
	mask := len(t.meetings) - 1
	return (p - int(t.meetings[(p-q)&mask].residue)) & mask
}

// lessByRank compares two prefixes that agree in their last symbolsToMeet symbols.
func (t *text) lessByRank(p, q int) bool {
	mask := len(t.meetings) - 1
	m := t.meetings[(p-q)&mask]
	symbols := (p - int(m.residue)) & mask
	return t.cover.Ranks[t.pieceStart(p-symbols)+int(m.slot)] < t.cover.Ranks[t.pieceStart(q-symbols)+int(m.secondSlot)]
}

// pieceStart returns the first member in the period of text that holds a position.
func (t *text) pieceStart(position int) int { return position >> (t.periodBits & 63) * t.perPiece }

// A shift turns the prefixes of one residue into members. Prefixes with the same
// shift compare by a single rank each, and a few dozen shifts serve all residues.
type shift struct {
	symbols uint16
	slot    uint8 // of the member's residue
	number  uint8 // among the distinct shifts
}

// chooseShifts takes, again and again, the shift that serves the most residues left.
func chooseShifts(c *cover.Cover) []shift {
	shifts, served := make([]shift, c.Period), make([]bool, c.Period)
	gains := slices.Repeat([]int{len(c.Residues)}, c.Period)
	mask := c.Period - 1
	for number := 0; slices.Contains(served, false); number++ {
		symbols := slices.Index(gains, slices.Max(gains))
		for slot, member := range c.Residues {
			residue := (member + symbols) & mask
			if served[residue] {
				continue
			}
			served[residue] = true
			shifts[residue] = shift{uint16(symbols), uint8(slot), uint8(number)}
			for _, other := range c.Residues {
				gains[(residue-other)&mask]--
			}
		}
	}
	return shifts
}

// fewTied is the most rows of a tie that are sorted by comparing them.
const fewTied = 128

// sortTie sorts rows that share a period of symbols. It leaves their keys arbitrary.
func (s *sorter) sortTie(rows []Row) {
	if len(rows) <= fewTied {
		for _, r := range rows {
			s.wantRanks(r)
		}
		s.wanted.Flush()
		slices.SortFunc(rows, func(a, b Row) int {
			if s.lessByRank(a.Position(), b.Position()) {
				return -1
			}
			return 1
		})
		return
	}
	s.sortByShift(rows)
	s.mergeShifts(rows)
}

// wantRanks notes the ranks of all members within a period before a prefix's end.
func (s *sorter) wantRanks(r Row) {
	const lineWords = 8
	pairs := memory.Cast[uint64](s.cover.Ranks)
	position := r.Position()
	// Members are spread unevenly, so this is within a few of the last one.
	last := min(len(pairs)-1, position*s.perPiece>>(s.periodBits&63)/2)
	for pair := last; pair > max(0, last-s.perPiece/2-lineWords); pair -= lineWords {
		s.wanted.Add(&pairs[pair])
	}
}

// sortByShift sorts a tie by its rows' shifts, and those with one shift among themselves.
func (s *sorter) sortByShift(rows []Row) {
	mask, ranks := len(s.shifts)-1, s.cover.Ranks
	for i := range rows {
		position := rows[i].Position()
		shift := s.shifts[position&mask]
		rank := ranks[s.pieceStart(position-int(shift.symbols))+int(shift.slot)]
		rows[i].key = uint64(shift.number)<<32 | uint64(rank)
	}
	s.byKey.Sort(rows)
}

// A head is the first row that is left of a sorted list.
type head struct {
	position  int // or -1 if there is none
	next, end int
}

// mergeShifts merges the lists that sortByShift leaves, in a tree of losers.
// The keys take the result, since the values are still being read.
func (s *sorter) mergeShifts(rows []Row) {
	heads := s.heads[:0]
	for i, r := range rows {
		if i == 0 || r.key>>32 != rows[i-1].key>>32 {
			heads = append(heads, head{position: r.Position(), next: i})
		}
		heads[len(heads)-1].end = i + 1
	}
	s.heads = heads
	var losers [256]uint8
	winner := s.playOff(&losers, 1)
	for i := range rows {
		h := &heads[winner]
		rows[i].key = rows[h.next].value
		h.next++
		h.position = -1
		if h.next < h.end {
			h.position = rows[h.next].Position()
			s.wantRanks(rows[min(h.next+1, h.end-1)])
			s.wanted.Flush()
		}
		winner = s.replay(&losers, winner)
	}
	for i := range rows {
		rows[i].value = rows[i].key
	}
}

// playOff fills the tree under a node, whose children are twice its number and
// one more, and returns the winner. The lists are the leaves.
func (s *sorter) playOff(losers *[256]uint8, node int) (winner uint8) {
	if node >= len(s.heads) {
		return uint8(node - len(s.heads))
	}
	winner = s.playOff(losers, 2*node)
	losers[node] = s.playOff(losers, 2*node+1)
	if s.beats(losers[node], winner) {
		losers[node], winner = winner, losers[node]
	}
	return winner
}

// replay takes a list whose head has changed up the tree, and returns the winner.
// It is most of the work on a long repeat, so it has lessByRank written out.
func (s *sorter) replay(losers *[256]uint8, winner uint8) uint8 {
	heads, meetings, ranks := s.heads, s.meetings, s.cover.Ranks
	mask, periodBits, perPiece := len(meetings)-1, s.periodBits&63, s.perPiece
	q := heads[winner].position
	for node := uint8((len(heads) + int(winner)) / 2); node > 0; node /= 2 {
		rival := losers[node]
		p := heads[rival].position
		swap := q >> 63 // all ones if the rival wins; a branch would be mispredicted half the time
		if p|q >= 0 {
			m := meetings[(p-q)&mask]
			symbols := (p - int(m.residue)) & mask
			rankP := ranks[(p-symbols)>>periodBits*perPiece+int(m.slot)]
			rankQ := ranks[(q-symbols)>>periodBits*perPiece+int(m.secondSlot)]
			swap = (int(rankP) - int(rankQ)) >> 63
		}
		change := (rival ^ winner) & uint8(swap)
		losers[node] ^= change
		winner ^= change
		q ^= (p ^ q) & swap
	}
	return winner
}

func (s *sorter) beats(list, other uint8) bool {
	p, q := s.heads[list].position, s.heads[other].position
	return p >= 0 && (q < 0 || s.lessByRank(p, q))
}
