package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

type namedText struct {
	name string
	text []byte
}

// constructionTexts returns texts of n bytes, the one that the rest are compared with first.
func constructionTexts(folder string, n int) ([]namedText, error) {
	random := func(sigma int) []byte {
		rng, text := rand.New(rand.NewPCG(uint64(sigma), 1)), make([]byte, n)
		for i := range text {
			text[i] = byte(rng.IntN(sigma))
		}
		return text
	}
	texts := []namedText{
		{"random, 20 letters", random(20)},
		{"random bytes", random(256)},
		{"one letter", bytes.Repeat([]byte("a"), n)},
		{"Fibonacci", oracle.Fibonacci(n)},
	}
	source, err := os.ReadFile(filepath.Join(folder, "source.txt"))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		log.Printf("leaving out the source text: %v", err)
	case err != nil:
		return nil, err
	case len(source) < n:
		log.Printf("leaving out the source text, which has only %d bytes", len(source))
	default:
		texts = append(texts, namedText{"source text", source[:n]})
	}
	return texts, nil
}

func printConstruction(folder string, n int) error {
	texts, err := constructionTexts(folder, n)
	if err != nil {
		return err
	}
	printHeading(fmt.Sprintf("Building %d symbols on two threads", n), "Kind", "Text", "Wall, s", "CPU, s", "Against random", "Against a tenth of it")
	for _, kind := range []index.Kind{index.KindCompact, index.KindCompressed} {
		var random time.Duration
		for i, t := range texts {
			tenth, _, err := timeBuild(t.text[:n/10], kind)
			if err != nil {
				return err
			}
			wall, cpu, err := timeBuild(t.text, kind)
			if err != nil {
				return err
			}
			if i == 0 {
				random = wall
			}
			fmt.Printf("| %v | %s | %.2f | %.2f | %.2f | %.1f |\n", kind, t.name, wall.Seconds(), cpu.Seconds(),
				wall.Seconds()/random.Seconds(), wall.Seconds()/tenth.Seconds())
		}
	}
	return nil
}

func timeBuild(text []byte, kind index.Kind) (wall, cpu time.Duration, err error) {
	start, used := time.Now(), processorTime()
	_, err = index.WriteText(io.Discard, text, index.BuildOptions{Kind: kind, Threads: 2})
	return time.Since(start), processorTime() - used, err
}

// processorTime returns how much all threads have used so far.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
