package blocksort

import (
	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

const (
	bucketBits = 12
	// memberBytes are a row and a place in the sorted list, which is more than cover.RankingBytes.
	memberBytes = rowBytes + 4
	// tiedRow takes the place of a member's symbol if it is tied with the one before.
	tiedRow = 1
)

// rankMembers gives the cover its ranks.
func (t *text) rankMembers(threads int) {
	rows, starts := t.bucketMembers(threads)
	defer memory.Free(&rows)
	order := memory.Alloc[uint32](len(rows))
	sorters := make([]*sorter, threads)
	parallel.Each(threads, 1<<bucketBits, func(worker, bucket int) {
		if sorters[worker] == nil {
			sorters[worker] = &sorter{text: t, settle: markTied}
		}
		sorters[worker].sort(rows[starts[bucket]:starts[bucket+1]])
		for i := starts[bucket]; i < starts[bucket+1]; i++ {
			position := rows[i].Position()
			order[i] = uint32(t.pieceStart(position) + t.cover.Slots[position&(t.cover.Period-1)])
			if rows[i].Symbol() == tiedRow {
				order[i] |= cover.Tied
			}
		}
	})
	memory.Free(&rows)
	t.cover.Rank(order, threads)
}

func markTied(tie []Row) {
	for i := 1; i < len(tie); i++ {
		tie[i].value |= tiedRow
	}
}

// bucketMembers returns the members, without symbols, in buckets by their keys' top bits.
func (t *text) bucketMembers(threads int) (rows []Row, starts []int) {
	members := t.cover.Members(t.length)
	share := max(members/threads+1, 1<<bucketBits)
	next := make([][1 << bucketBits]int, (members+share-1)/share)
	visitMembers := func(visit func(r Row, slot *int)) {
		parallel.Blocks(threads, members, share, func(_, from, to int) {
			slots := &next[from/share]
			for member := from; member < to; member++ {
				position := t.cover.Position(uint32(member))
				key := t.word(position, 0)
				visit(Row{key, uint64(position) << symbolBits}, &slots[key>>(wordBits-bucketBits)])
			}
		})
	}
	visitMembers(func(_ Row, count *int) { *count++ })
	starts = make([]int, 1<<bucketBits+1)
	for bucket := range 1 << bucketBits {
		sum := starts[bucket]
		for i := range next {
			count := next[i][bucket]
			next[i][bucket] = sum
			sum += count
		}
		starts[bucket+1] = sum
	}
	rows = memory.Alloc[Row](members)
	visitMembers(func(r Row, slot *int) {
		rows[*slot] = r
		*slot++
	})
	return rows, starts
}
