package job

import (
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/index"
)

// A progress shows the current stage of a run as a bar.
type progress struct {
	mu      sync.Mutex
	display *mpb.Progress // started by the first report, so that it cannot garble earlier messages
	bar     *mpb.Bar
	stage   string
}

// newProgress makes a build report to a bar, if standard error is a terminal.
func newProgress(app *cli.App, opts *index.BuildOptions) *progress {
	p := new(progress)
	if showsProgress(app) {
		opts.Progress = p.report
	}
	return p
}

func showsProgress(app *cli.App) bool { return !app.Quiet && isTerminal(os.Stderr) }

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// followReads shows how much of the files has been read, until stop is called. It shows
// nothing for a pipe, whose length is unknown, nor while records go to the terminal.
func followReads(app *cli.App, in *reads.Reader) (stop func()) {
	toTerminal := (app.Output == "" || app.Output == "-") && isTerminal(os.Stdout)
	if _, total := in.Progress(); total <= 0 || toTerminal || !showsProgress(app) {
		return func() {}
	}
	stopped := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		var p progress
		defer p.close()
		for tick := time.Tick(500 * time.Millisecond); ; {
			select {
			case <-stopped:
				return
			case <-tick:
				done, total := in.Progress()
				p.report("Reads", done, total)
			}
		}
	})
	return func() {
		close(stopped)
		running.Wait()
	}
}

func (p *progress) report(stage string, done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.display == nil {
		p.display = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
	}
	if p.bar == nil || stage != p.stage {
		if p.bar != nil {
			p.bar.Abort(true)
		}
		// A bar that starts without a total never completes by itself, so Abort can always remove it.
		p.stage, p.bar = stage, p.display.AddBar(0,
			mpb.PrependDecorators(decor.Name(stage, decor.WCSyncSpaceR)),
			mpb.AppendDecorators(decor.Percentage()))
	}
	p.bar.SetTotal(max(total, 1), false)
	p.bar.SetCurrent(done)
}

// close removes the bar. It may be called again.
func (p *progress) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.display != nil {
		p.bar.Abort(true)
		p.display.Wait()
		p.display, p.bar = nil, nil
	}
}
