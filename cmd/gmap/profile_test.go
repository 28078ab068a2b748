package main

import (
	"os"
	"strings"
	"testing"
)

// BenchmarkWorkloads runs the jobs that default.pgo is a profile of; scripts/profile makes it.
// GMAP_DATA names a folder that the benchmarks' suites have filled.
func BenchmarkWorkloads(b *testing.B) {
	folder := os.Getenv("GMAP_DATA")
	if folder == "" {
		b.Skip("GMAP_DATA is not set")
	}
	b.Chdir(folder)
	for b.Loop() {
		for job, times := range map[string]int{
			"align chrX.fa.gmi wgs_1.fq wgs_2.fq":                        4,
			"align crowded.fa.gmi crowded_1.fq crowded_2.fq":             2,
			"align centromeres.fa.gmi centromeres_1.fq centromeres_2.fq": 1,
			"align chrX.fa.gmi nanopore.fq":                              1,
			"align chrX.fa.gmi wgs75_1.fq":                               1,
			"align chrX.fa.gmi diverged_1.fq diverged_2.fq":              1,
			"align chrX.fa.gmi hifi.fq":                                  1,
			"index ecoli.fa":                                             4,
			"index --kind compressed ecoli.fa":                           1,
			"index --alphabet protein proteins.fa":                       1,
			"map chrX.fa.gmi r150_1.fq":                                  12,
			"map chrX.fa.gmi r25.fq":                                     4,
			"map -a chrX.fa.gmi r25.100k.fq":                             4,
			"map chrX.fa.gmi r150_1.fq r150_2.fq":                        2,
			"map chrX.fa.gmi r150_1.fq.gz -O bam":                        1,
			"map chrX.compressed.gmi r150_1.100k.fq":                     2,
			"map -v 3 chrX.fa.gmi r150_1.100k.fq":                        4,
			"map -v 3 chrX.fa.gmi noisy.fq":                              1,
			"map -v 2 -m 1 chrX.fa.gmi r25.fq":                           1,
			"map -v 2 chrX.fa.gmi r150_1.100k.fq r150_2.100k.fq":         2,
			"map -v 3 -a --all-strata chrX.fa.gmi r150_1.100k.fq":        1,
			"find -v 3 chrX.fa.gmi -f guides.fa":                         2,
			"find --count copies150-30.fa.gmi -f stretches.fa":           4,
			"mems -l 100 chrX.fa.gmi near.fa":                            1,
			"seeds chrX.fa.gmi r150_1.fq":                                1,
			"seeds chrX.fa.gmi r150_1.fq -O fastmap":                     1,
			"seeds chrX.fa.gmi noisy.fq -O fastmap":                      2,
		} {
			for range times {
				if status := run(append(strings.Fields(job), "-q", "-t1", "-o", os.DevNull)); status != exitSuccess {
					b.Fatalf("gmap %s: exit status %d", job, status)
				}
			}
		}
	}
}
