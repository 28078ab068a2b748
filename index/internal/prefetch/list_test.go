package prefetch

import "testing"

func TestAListKeepsItsLastBurstWhileTheNextIsNoted(t *testing.T) {
	defer func(was bool) { Repeating = was }(Repeating)
	Repeating = true
	var l List
	words := make([]uint64, 2*Ahead)
	for i := range words {
		l.AddTwo(&words[i], &words[i])
	}
	l.Flush()
	l.Flush()
	first := l.flushed[0]
	for i := range words {
		l.Again(i)
		l.Add(&words[1])
	}
	if len(l.flushed) != len(words) || l.flushed[0] != first || len(l.addresses) != len(words) {
		t.Errorf("%d addresses are kept, and %d noted", len(l.flushed), len(l.addresses))
	}
}

func TestAddTwoDropsASecondAddressInTheSameLine(t *testing.T) {
	var l List
	words := make([]uint64, 8*lineBytes)
	for i := range lineBytes {
		l.AddTwo(&words[i], &words[i+1])
	}
	if len(l.addresses) != lineBytes || len(l.seconds) != 8 {
		t.Errorf("%d first addresses are noted, and %d second ones", len(l.addresses), len(l.seconds))
	}
}
