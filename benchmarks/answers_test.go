package main

import (
	"strings"
	"testing"
)

func TestMEMAnswersIgnoreOnlyLayoutAndOrder(t *testing.T) {
	const text = "> q\n  X  1  5  20\n  X  9  7  21\n> q Reverse\n  X  1  30  20\n  X  1  40  20\n"
	read := func(text string, reversePositions bool) answer {
		a, err := mems(reversePositions).read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	for _, c := range []struct {
		other            string
		reversePositions bool
		differences      int
	}{
		{"> q\n X\t9\t7\t21\n X\t1\t5\t20\n\n> q Reverse\n X\t1\t40\t20\n X\t1\t30\t20\n", true, 0},
		{strings.Replace(text, "40", "41", 1), true, 2},
		{strings.Replace(text, "40", "41", 1), false, 0},
		{strings.Replace(text, "  X  1  40  20\n", "", 1), false, 1},
		{strings.Replace(text, " Reverse", "", 1), true, 4},
	} {
		if got := read(text, c.reversePositions).differences(read(c.other, c.reversePositions)); got != c.differences {
			t.Errorf("%q: %d differences, want %d", c.other, got, c.differences)
		}
	}
}

func TestSeedsAreComparedWithTheirPlacesInAnyOrder(t *testing.T) {
	read := func(seed string) answer {
		a, err := format(seedsAndPlaces).read(strings.NewReader(strings.ReplaceAll("SQ r 30\nEM "+seed+"\n//\n", " ", "\t")))
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	for seed, want := range map[string]int{"0 20 2 X:-9 X:+4": 0, "0 20 2 X:+4 X:+9": 1, "0 21 2 X:+4 X:-9": 1} {
		if got := read("0 20 2 X:+4 X:-9").differences(read(seed)); got != want {
			t.Errorf("%s: %d differences, want %d", seed, got, want)
		}
	}
}
