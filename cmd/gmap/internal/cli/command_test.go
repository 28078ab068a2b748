package cli

import (
	"runtime"
	"testing"
)

func TestThreadsHeedSlurm(t *testing.T) {
	const available = 4
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		allotted     string
		wanted, want int
	}{
		{"1", 0, 1}, {"", 0, available}, {"0", 0, available}, {"many", 0, available},
		{"99", 0, min(available, runtime.NumCPU())}, {"1", 2, min(2, runtime.NumCPU())},
	} {
		runtime.GOMAXPROCS(available)
		t.Setenv("SLURM_CPUS_PER_TASK", c.allotted)
		if got := NewApp(nil).UseThreads(c.wanted); got != c.want {
			t.Errorf("%+v gives %d threads", c, got)
		}
	}
}
