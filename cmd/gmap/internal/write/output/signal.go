package output

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// DiscardOnSignal makes SIGINT, SIGTERM and SIGHUP remove the set's unfinished files
// before they end the process. It also turns SIGPIPE into a failed write, so that
// a closed pipe leaves no files behind either.
func (s *Set) DiscardOnSignal() {
	signal.Ignore(syscall.SIGPIPE)
	caught := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(caught, sig)
		}
	}
	go func() {
		sig := (<-caught).(syscall.Signal)
		s.mu.Lock() // for good: nothing may be created or renamed from now on
		for _, f := range s.files {
			f.discard()
		}
		// Dying of the signal tells a calling shell to stop its script too.
		signal.Reset(sig)
		syscall.Kill(os.Getpid(), sig)
		time.Sleep(time.Second)
		os.Exit(128 + int(sig))
	}()
}
