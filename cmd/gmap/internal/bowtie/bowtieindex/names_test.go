package bowtieindex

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
	if err := errors.Join(os.WriteFile(prefix+Extension, []byte("index"), 0o666), Publish(prefix, nil)); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(prefix + "*")
	if content, _ := os.ReadFile(prefix + ".2.ebwt"); string(content) != "index" || len(files) != 7 {
		t.Errorf("the copy holds %q, among %v", content, files)
	}
}
