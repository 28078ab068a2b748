package main

import (
	"fmt"
	"io"
	"strings"
)

func compressedIndex(name, suffix string, flags ...string) *builtIndex {
	file := name + ".compressed" + suffix + ".gmi"
	words := append([]string{"gmap index -q -t2 --kind compressed"}, flags...)
	return &builtIndex{command: fmt.Sprintf("%s -o %s %s.fa", strings.Join(words, " "), file, name), files: file}
}

var (
	compressedChrX = compressedIndex("chrX", "")
	sparseChrX     = compressedIndex("chrX", "256", "--sample 256")
	compressedX45  = compressedIndex("x45", "")
)

func compressedRaces(*bench) ([]*race, error) {
	races := []*race{building("index", compressedChrX, sparseChrX, compressedIndex("strains", "256", "--sample 256"))}
	for _, reads := range []string{"r150_1.fq", "r25.fq"} {
		races = append(races, &race{title: "map " + reads, cores: 1, read: mappedReads, entrants: []*entrant{
			using(compressedChrX, "gmap map -t1 %s %s", compressedChrX.files, reads),
			using(bowtieIndex, "bowtie -v0 -S -p1 -x chrX.bowtie %s", reads),
			using(sparseChrX, "gmap map -t1 %s %s", sparseChrX.files, reads),
			using(chrX, "gmap map -t1 chrX.fa.gmi %s --engine compressed", reads),
		}})
	}
	const seeds = "gmap seeds -t1 -O fastmap -l19 -w20 %s %s"
	for _, job := range []struct {
		reads     string
		tolerance float64 // as in seedRaces
	}{{"r150_1.fq", 0.001}, {"noisy.fq", 0.001}, {"long.fq", 0.02}} {
		races = append(races, &race{title: "seeds " + job.reads, cores: 1, read: seedsAndPlaces, entrants: []*entrant{
			using(compressedChrX, seeds, compressedChrX.files, job.reads),
			using(minibwaIndex("chrX"), "minibwa fastmap -b64 -l19 -w20 chrX.minibwa %s", job.reads).tolerating(job.tolerance),
			using(chrX, seeds+" --engine compressed", "chrX.fa.gmi", job.reads),
		}})
	}
	return races, nil
}

func humanCompressedRaces(*bench) ([]*race, error) {
	all := &race{title: "places on X", read: placesOnX, untimed: true, entrants: []*entrant{
		using(chrX, "gmap map -a chrX.fa.gmi r150_1.fq"),
		using(compressedX45, "gmap map -a %s r150_1.fq", compressedX45.files),
	}}
	search := &race{title: "search", cores: 1, entrants: []*entrant{
		using(compressedX45, "gmap map -t1 %s r150_1.fq", compressedX45.files),
		using(compressedX45, "gmap find %s GGCTCTCTGTTTGTCTATTCTTGGTGTATAGG", compressedX45.files),
	}}
	return []*race{building("index", compressedX45), all, search}, nil
}

// summarizeCompressed gives the sizes of the indexes that a suite's first race built.
func summarizeCompressed(w io.Writer, races []*race) {
	bases := map[string]float64{"strains": 98_778_400}
	for _, size := range sizes {
		bases[size.name] = size.bases
	}
	fmt.Fprintln(w, "| Index | Bytes per base | Peak of its build, bytes per base |")
	fmt.Fprintln(w, "|---|--:|--:|")
	for _, build := range races[0].entrants {
		reference, _, _ := strings.Cut(build.makes.files, ".")
		fmt.Fprintf(w, "| %s | %.3f | %.2f |\n", build.makes.files, float64(build.makes.size)/bases[reference], float64(build.peak)/bases[reference])
	}
	fmt.Fprintln(w)
}
