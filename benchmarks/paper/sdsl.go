package main

import (
	"bufio"
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"time"
)

// The driver's name keeps the go command from taking it for cgo.
//
//go:embed sdsl.cpp.txt
var sdslSource []byte

// An sdslProcess holds one text's csa_wt<wt_huff<rrr_vector<63>>>. It ends with this program, when its input does.
type sdslProcess struct {
	requests io.Writer
	answers  *bufio.Reader
	bwtBytes int64
}

// startSDSL returns nil if the driver cannot be compiled.
func startSDSL(text []byte) *sdslProcess {
	const driver, textFile = "./sdsl-driver", "sdsl-text"
	compile := exec.Command("g++", "-O3", "-march=native", "-DNDEBUG", "-x", "c++", "-", "-o", driver, "-lsdsl", "-ldivsufsort", "-ldivsufsort64")
	compile.Stdin = bytes.NewReader(sdslSource)
	if output, err := compile.CombinedOutput(); err != nil {
		log.Printf("leaving out sdsl-lite: g++: %v: %.200s", err, output)
		return nil
	}
	defer os.Remove(driver)
	check(os.WriteFile(textFile, text, 0o666))
	defer os.Remove(textFile)
	command := exec.Command(driver, textFile)
	command.Stderr = os.Stderr
	p := &sdslProcess{requests: must(command.StdinPipe()), answers: bufio.NewReader(must(command.StdoutPipe()))}
	check(command.Start())
	must(fmt.Fscanln(p.answers, &p.bwtBytes))
	return p
}

// count is a counter. The patterns have one length.
func (p *sdslProcess) count(patterns [][]byte) (counts []int, taken time.Duration) {
	must(fmt.Fprintf(p.requests, "%d %d\n%s", len(patterns), len(patterns[0]), bytes.Join(patterns, nil)))
	must(fmt.Fscanln(p.answers, &taken))
	counts = make([]int, len(patterns))
	for i := range counts {
		must(fmt.Fscanln(p.answers, &counts[i]))
	}
	return counts, taken
}
