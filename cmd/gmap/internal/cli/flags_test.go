package cli

import "testing"

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"100": 100, "8G": 8 << 30, "1.5gb": 3 << 29, "512MiB": 512 << 20, "2 GB": 2 << 30, "3k": 3072, "1T": 1 << 40,
		"": 0, "0": 0, "-1G": 0, "G": 0, "8X": 0, "1e3": 0, "9999999999T": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}
