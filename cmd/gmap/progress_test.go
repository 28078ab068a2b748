package main

import (
	"runtime"
	"strings"
	"testing"
)

func TestProgressOfReadsShowsOnATerminal(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs the script command of util-linux")
	}
	w := newWorkspace(t, "script")
	w.run("gmap index -q ref.fa")
	// The run stalls on its full pipe until the bar has been seen.
	shown, _, _ := w.try(`mkfifo out; yes A | head -n 100 | sed 's/^/>a\n/' > a.fa
		(exec < out; for _ in $(seq 200); do grep -qs Reads screen && break; sleep 0.1; done; cat > /dev/null) &
		script -qefc 'stty rows 24 cols 80; gmap map -a ref.fa.gmi a.fa > out' screen; wait`)
	if bar, summary := strings.Index(shown, "Reads"), strings.Index(shown, "gmap map: 100 reads"); bar < 0 || summary < strings.LastIndex(shown, "Reads") {
		t.Errorf("want a bar and then the summary, got %q", shown)
	}
}
