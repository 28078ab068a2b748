package main

import (
	"bufio"
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// The driver's name keeps the go command from taking it for cgo.
//
//go:embed sdsl.cpp.txt
var sdslSource []byte

func compileSDSL(scratch string) (driver string, err error) {
	driver = filepath.Join(scratch, "sdsl")
	compile := exec.Command("g++", "-O3", "-march=native", "-DNDEBUG", "-x", "c++", "-", "-o", driver, "-lsdsl", "-ldivsufsort", "-ldivsufsort64")
	compile.Stdin = bytes.NewReader(sdslSource)
	if output, err := compile.CombinedOutput(); err != nil {
		firstLine, _, _ := bytes.Cut(output, []byte("\n"))
		return "", fmt.Errorf("g++: %w %s", err, firstLine)
	}
	return driver, nil
}

// An sdslProcess holds one text's csa_wt<wt_huff<rrr_vector<63>>>.
type sdslProcess struct {
	command  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	bwtBytes int64
}

func startSDSL(driver, scratch, name string, text []byte) (*sdslProcess, error) {
	if err := os.WriteFile(filepath.Join(scratch, name), text, 0o666); err != nil {
		return nil, err
	}
	p := &sdslProcess{command: exec.Command(driver, name)}
	p.command.Dir, p.command.Stderr = scratch, os.Stderr
	answers, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if p.requests, err = p.command.StdinPipe(); err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	p.answers = bufio.NewReader(answers)
	if _, err := fmt.Fscanln(p.answers, &p.bwtBytes); err != nil {
		p.stop()
		return nil, fmt.Errorf("sdsl-lite did not index %s: %w", name, err)
	}
	return p, nil
}

// count is a counter. The patterns have one length.
func (p *sdslProcess) count(patterns [][]byte, counts []int) (taken time.Duration, err error) {
	if _, err := fmt.Fprintf(p.requests, "%d %d\n%s", len(patterns), len(patterns[0]), bytes.Join(patterns, nil)); err != nil {
		return 0, err
	}
	_, err = fmt.Fscanln(p.answers, &taken)
	for i := 0; i < len(counts) && err == nil; i++ {
		_, err = fmt.Fscanln(p.answers, &counts[i])
	}
	return taken, err
}

// stop ends the process, whose answers have all been checked by then.
func (p *sdslProcess) stop() {
	p.requests.Close()
	_ = p.command.Wait()
}
