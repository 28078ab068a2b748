package pipeline

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
)

// A counter writes its batch's number as many times as it says, and once to the side.
type counter struct {
	out           *Output
	next          *int
	batch         int
	last, failsAt int
}

var errBatch = errors.New("bad batch")

func (c *counter) Read() error {
	if *c.next > c.last {
		return io.EOF
	}
	c.batch = *c.next
	*c.next++
	return nil
}

func (c *counter) Process() error {
	if c.batch >= c.failsAt {
		return fmt.Errorf("%w %d", errBatch, c.batch)
	}
	for range c.batch {
		c.out.Buf = fmt.Appendln(c.out.Buf, c.batch)
		c.out.SpillIfFull()
		runtime.Gosched()
	}
	c.out.Side[0] = fmt.Appendln(c.out.Side[0], c.batch)
	return nil
}

func TestOutputIsInOrderUpToTheFirstFailure(t *testing.T) {
	for _, test := range []struct{ last, failsAt int }{{-1, 99}, {40, 99}, {40, 25}} {
		wantMain, wantSide := "header\n", ""
		for batch := range min(test.last+1, test.failsAt) {
			wantMain += strings.Repeat(fmt.Sprintln(batch), batch)
			wantSide += fmt.Sprintln(batch)
		}
		var wantErr error
		if test.failsAt <= test.last {
			wantErr = fmt.Errorf("%w %d", errBatch, test.failsAt)
		}
		for threads := 1; threads <= 5; threads++ {
			var main, side strings.Builder
			next := 0
			err := Run(Config{
				Threads: threads, Main: Stream{Writer: &main}, Side: []Stream{{Writer: &side}}, SpillSize: 30,
				Header: func(out *Output) { out.Buf = append(out.Buf, "header\n"...) },
			}, func(out *Output) (Worker, error) {
				return &counter{out: out, next: &next, last: test.last, failsAt: test.failsAt}, nil
			})
			if main.String() != wantMain || side.String() != wantSide || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Errorf("%+v on %d threads: %q, %q, %v", test, threads, &main, &side, err)
			}
		}
	}
}
