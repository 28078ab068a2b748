package container

import (
	"os"
	"slices"
	"testing"
)

func TestACopyInHugePagesOutlivesChangesToTheFile(t *testing.T) {
	content, bulk := sample(t, 700_000)
	f, path := openSaved(t, content)
	words := f.Unchecked("bulk", len(bulk))
	if err := f.copyToHugePages(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, make([]byte, len(content)), 0o666); err != nil {
		t.Fatal(err)
	}
	if !f.Verified() || !slices.Equal(words, bulk) {
		t.Error("the copy is not the verified file")
	}
}
