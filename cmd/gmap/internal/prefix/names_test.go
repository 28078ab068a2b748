package prefix

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestTheIndexIsCopiedWhereNoLinkCanBeMade(t *testing.T) {
	link = func(string, string) error { return errors.ErrUnsupported }
	defer func() { link = os.Link }()
	prefix := filepath.Join(t.TempDir(), "x")
	if err := errors.Join(os.WriteFile(prefix+Extension, []byte("index"), 0o666), BWA.At(prefix).Publish(nil)); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(prefix + "*")
	if content, _ := os.ReadFile(prefix + ".pac"); string(content) != "index" || len(files) != 6 {
		t.Errorf("the copy holds %q, among %v", content, files)
	}
}
