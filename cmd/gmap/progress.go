package main

import (
	"os"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/gmap/gmap/index"
)

// A progress shows the current stage of a build as a bar.
type progress struct {
	mu      sync.Mutex
	display *mpb.Progress // started by the first report, so that it cannot garble earlier messages
	bar     *mpb.Bar
	stage   string
}

// newProgress makes a build report to a bar, if standard error is a terminal.
func (app *app) newProgress(opts *index.BuildOptions) *progress {
	p := new(progress)
	if !app.quiet && term.IsTerminal(int(os.Stderr.Fd())) {
		opts.Progress = p.report
	}
	return p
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
