package container

import (
	"bytes"
	"errors"
	"testing"
)

func TestAFileHasTheHighestVersionRequired(t *testing.T) {
	for want, required := range map[int][]int{1: nil, 2: {2, 1}} {
		var file bytes.Buffer
		w := NewWriter(&file)
		for _, version := range required {
			w.RequireVersion(version)
		}
		w.Ints("n", 5)
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		f, err := FromBytes("f", file.Bytes())
		if err != nil || f.Version() != want {
			t.Errorf("required %v: version %d, error %v", required, f.Version(), err)
		}
	}
}

func TestAVersionRequiredTooLateIsAnError(t *testing.T) {
	w := NewWriter(new(bytes.Buffer))
	w.Ints("n", 5)
	w.RequireVersion(2)
	if err := w.Close(); !errors.Is(err, errLateVersion) {
		t.Error(err)
	}
}
