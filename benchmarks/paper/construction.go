package main

import (
	"bytes"
	"fmt"
	"io"
	"syscall"
	"time"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func printConstruction(n int) {
	everyByte := make([]byte, 256)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	texts := []struct {
		name string
		text []byte
	}{
		{"random, 20 letters", oracle.NewRandom(1).From(string(everyByte[:20]), n)},
		{"random bytes", oracle.NewRandom(1).From(string(everyByte), n)},
		{"one letter", bytes.Repeat([]byte("a"), n)},
		{"Fibonacci", oracle.Fibonacci(n)},
		{"source text", readInput("source.txt")},
	}
	printHeading(fmt.Sprintf("Building %d symbols on two threads", n), "Kind", "Text", "Wall, s", "CPU, s", "Against random", "Against a tenth of it")
	for _, kind := range []index.Kind{index.KindCompact, index.KindCompressed} {
		var walls []float64
		for _, t := range texts {
			if len(t.text) < n {
				fmt.Printf("| %v | %s | too short | | | |\n", kind, t.name)
				continue
			}
			tenth, _ := timeBuild(t.text[:n/10], kind)
			wall, cpu := timeBuild(t.text[:n], kind)
			walls = append(walls, wall)
			fmt.Printf("| %v | %s | %.2f | %.2f | %.2f | %.1f |\n", kind, t.name, wall, cpu, wall/walls[0], wall/tenth)
		}
	}
}

// timeBuild returns seconds.
func timeBuild(text []byte, kind index.Kind) (wall, cpu float64) {
	start, used := time.Now(), processorTime()
	must(index.WriteText(io.Discard, text, index.BuildOptions{Kind: kind, Threads: 2}))
	return time.Since(start).Seconds(), (processorTime() - used).Seconds()
}

// processorTime returns how much all threads have used so far.
func processorTime() time.Duration {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
