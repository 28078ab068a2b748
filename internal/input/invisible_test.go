package input

import "testing"

func TestInvisible(t *testing.T) {
	for _, want := range "\x01\x7f\u0085\u00a0\u00ad\u034f\u061c\u115f\u180e\u2003\u200b\u200d\u200e\u2028\u202e\u2060\u2800\u3164\ufe0f\ufeff\uffa0\U000e0041" {
		for _, name := range []string{string(want) + "chr1", "é" + string(want)} {
			if got, found := Invisible([]byte(name)); !found || got != want {
				t.Errorf("%q has %U, found %v", name, got, found)
			}
		}
	}
	if got, _ := Invisible([]byte("chr1\xa0")); got != 0xa0 {
		t.Errorf("Latin-1's no-break space is taken for %U", got)
	}
	for _, name := range []string{"chr1", "caf\xe9", "voilà", "e\u0301", "染色体"} {
		if got, found := Invisible([]byte(name)); found {
			t.Errorf("%q has %U", name, got)
		}
	}
}
