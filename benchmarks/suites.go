package main

import "slices"

// A suite is the races of one table.
type suite struct {
	name, about string
	workloads   string // for workloads/make
	races       []race
}

var suites = []suite{
	{"index", "building the index of chrX", "chrX",
		[]race{{title: "chrX", builds: "chrX.fa.gmi chrX.minibwa chrX.map-hifi.mmi chrX.fa.r150.sti chrX.snap chrX.bowtie chrX.bwa"}}},
	{"map", "whole reads and pairs on chrX", "reads gzipped", mapRaces},
	{"seeds", "seeds on chrX, and their agreement on E. coli", "reads ecoli-reads", seedRaces},
	{"align", "aligning simulated and real reads, judged beside bwa mem; needs seqan-apps and GMAP_SHARED",
		"wgs wgs75 diverged malaria human viruses adapters chimeras", alignRaces},
	{"genome", "aligning in a model of a whole genome, in centromeres and with ALT contigs; needs the same, and 9 GB",
		"crowded centromeres strangers mhc", genomeRaces},
	{"genome-costs", "indexing centromeres; ten times the reads, two threads and the compressed kind", "crowdedx10 centromeres", genomeCostRaces},
	{"long", "aligning HiFi and nanopore reads, judged by their parts and gaps", "hifi nanopore strangers crowded centromeres hg002", longRaces},
	{"bwa", "gmap bwa mem beside gmap align and bwa mem", "wgs", bwaRaces},
	{"no-avx512", "the main jobs without AVX-512, beside the last release and a peer", "wgs wgs75 diverged human reads", portableRaces},
	{"align-x10", "aligning on 0.7 Gbp; minibwa needs 8 GB", "wgs x10", alignX10Races},
	{"align-x45", "aligning on 3.15 Gbp, in both kinds; needs 16 GB", "wgs x45", alignX45Races},
	{"mismatches", "reads and pairs with mismatches on chrX", "heads", mismatchRaces},
	{"guides", "off-targets of 1,000 CRISPR guides on chrX", "guides", guideRaces},
	{"bowtie", "the command lines of two pipelines, through gmap bowtie", "r25-fasta", pipelineRaces},
	{"awkward", "poly-A, satellite and 12-base reads with 3 mismatches", "awkward", awkwardRaces},
	{"mismatches-x45", "reads and guides with mismatches on 3.15 Gbp; needs 16 GB", "heads guides x45", humanMismatchRaces},
	{"release", "against the last release, on PATH as " + release, "heads", releaseRaces},
	{"compressed", "the compressed kind on chrX and strains", "reads strains", compressedRaces},
	{"compressed-x45", "the compressed kind on 3.15 Gbp; needs 8 GB", "reads x45", humanCompressedRaces},
	{"proteins", "building the indexes of proteins: all, a tenth, and all in limited memory", "proteins10",
		[]race{{title: "$1", cases: []string{"compact, 256M", "compressed, 220M"}, builds: "proteins10.$1.gmi proteins.$1.gmi proteins10.$1.$2.gmi"}}},
	{"mems", "comparing genomes, and tandem repeats with themselves", "aureus near tandems", memRaces},
	{"threads", "two threads against one, in turn", "reads", threadRaces},
	{"bam", "gzipped pairs to BAM, unsorted and through samtools sort", "gzipped-pairs wgs-gzipped",
		slices.Concat(toBAM("1", "0"), toBAM("2", "1"))},
	{"output", "SAM and BAM files, and the other engines", "reads", outputRaces},
	{"x10", "a reference of 0.7 Gbp; minibwa needs 8 GB", "reads x10", x10Races},
	{"sizes", "references of 0.07, 0.7 and 3.15 Gbp; needs 16 GB", "r150x5 x10 x45", sizeRaces},
	{"repeats", "building on the kinds of sequence that make comparison sorts quadratic", "repeats", repeatRaces},
	{"copies", "counting long patterns in collections of copies, by Theorems 2 and 1", "copies", copyRaces},
}

const (
	release = "gmap-0.3.0"
	// withoutAVX512 makes the command after it take the code path of a processor that lacks it.
	withoutAVX512 = "GODEBUG=cpu.avx512bw=off "
)

var portableRaces = []race{{title: "$1", commands: withoutAVX512 + "gmap $1\n" + withoutAVX512 + release + " $1\n$2\ngmap $1", cases: []string{
	"align -t1 chrX.fa.gmi wgs_1.fq wgs_2.fq, minibwa map -t1 chrX.minibwa wgs_1.fq wgs_2.fq",
	"align -t1 chrX.fa.gmi wgs75_1.fq wgs75_2.fq, minibwa map -t1 chrX.minibwa wgs75_1.fq wgs75_2.fq",
	"align -t1 chrX.fa.gmi diverged_1.fq diverged_2.fq, minibwa map -t1 chrX.minibwa diverged_1.fq diverged_2.fq",
	"align -t1 human.fa.gmi human_1.fq human_2.fq, minibwa map -t1 human.minibwa human_1.fq human_2.fq",
	"map -t1 chrX.fa.gmi r150_1.fq, bowtie -v0 -S -p1 -x chrX.bowtie r150_1.fq",
	"seeds -t1 -O fastmap -l19 -w20 chrX.fa.gmi r150_1.fq, minibwa fastmap -b64 -l19 -w20 chrX.minibwa r150_1.fq",
	"seeds -t1 -O fastmap -l19 -w20 chrX.fa.gmi noisy.fq, minibwa fastmap -b64 -l19 -w20 chrX.minibwa noisy.fq",
}}}

var mapRaces = []race{
	// SNAP is a heuristic aligner, which may miss a few reads.
	{title: "150 bases, -t$1", cases: []string{"1", "2"}, format: mappedReads, tolerance: map[string]float64{"snap-aligner": 0.01},
		commands: `
			gmap map -t$1 chrX.fa.gmi r150_1.fq
			bowtie -v0 -S -p$1 -x chrX.bowtie r150_1.fq
			snap-aligner single chrX.snap r150_1.fq -t $1 -d 0 -o -sam -`,
		alsoTimed: "cat r150_1.fq"},
	{title: "$1", cases: []string{"r25.fq, cat", "r150_1.fq.gz, gzip -dc"}, format: mappedReads,
		commands: `
			gmap map -t1 chrX.fa.gmi $1
			bowtie -v0 -S -p1 -x chrX.bowtie $1`,
		alsoTimed: "$2 $1"},
	{title: "pairs", format: concordantPairs, commands: `
		gmap map -t1 chrX.fa.gmi r150_1.fq r150_2.fq
		bowtie -v0 -S -p1 -X 1000 -x chrX.bowtie -1 r150_1.fq -2 r150_2.fq`},
	{title: "all places", format: placesOnX, untimed: true, commands: `
		gmap map -a chrX.fa.gmi r150_1.fq
		bowtie -v0 -a -S -p2 -x chrX.bowtie r150_1.fq`},
}

// seeding races the seeders on cases of a reference and reads. bwa and minibwa put
// random bases in place of N, which adds a few seeds on a reference that has some.
func seeding(tolerance float64, cases ...string) race {
	return race{title: "$2", cases: cases, format: seedsAndPlaces, tolerance: map[string]float64{"minibwa": tolerance, "bwa": tolerance},
		commands: `
			gmap seeds -t1 -O fastmap -l19 -w20 $1.fa.gmi $2
			minibwa fastmap -b64 -l19 -w20 $1.minibwa $2
			bwa fastmap -l19 -w20 $1.bwa $2`}
}

var seedRaces = []race{
	seeding(0.001, "chrX, r150_1.fq", "chrX, noisy.fq"),
	seeding(0.02, "chrX, long.fq"),
	seeding(0, "ecoli, ecoli_r150.fq", "ecoli, ecoli_noisy.fq", "ecoli, ecoli_long.fq"),
}

// mismatching races gmap and bowtie on cases of gmap's flags, bowtie's and reads.
func mismatching(f format, alsoTimed string, cases ...string) race {
	return race{title: "$1 $3", cases: cases, format: f, alsoTimed: alsoTimed, commands: `
		gmap map -t1 $1 chrX.fa.gmi $3
		bowtie -S -p1 $2 -x chrX.bowtie $3`}
}

// Columba puts random bases in place of N, so its answer is not compared.
const columba = "columba -t 1 -m hamming -r chrX.columba -f $3 -o columba.sam "

var mismatchRaces = []race{
	mismatching(bestStrata, columba+"-a best -I 98", "-v 3, -v3 --best, r150_1.100k.fq", "-v 3, -v3 --best, noisy.20k.fq"),
	mismatching(placesWithMismatches, columba+"-a all -e 3", "-v 3 -a --all-strata, -v3 -a, r150_1.100k.fq"),
	mismatching(placesWithMismatches, "", "-v 2 -m 1, -v2 -m1 --best --strata, r25.100k.fq"),
	// bowtie gives up on some pairs in repeats.
	{title: "pairs", format: pairsWithMismatches, tolerance: map[string]float64{"bowtie": 0.005}, commands: `
		gmap map -t1 -v 2 chrX.fa.gmi r150_1.100k.fq r150_2.100k.fq
		bowtie -S -p1 -v2 -X 1000 -x chrX.bowtie -1 r150_1.100k.fq -2 r150_2.100k.fq`},
}

var guideRaces = []race{
	{title: "3 mismatches", format: guidePlaces,
		commands: `
			gmap find -t1 -v 3 chrX.fa.gmi -f guides.fa
			bowtie -v3 -a -p1 -f -x chrX.bowtie guides.fa`,
		alsoTimed: "sahara search -d ham -e 3 -i chrX.fa.idx -q guides.fa -o /dev/null"},
	{title: "4 mismatches", commands: `
		gmap find -t1 -v 4 chrX.fa.gmi -f guides.fa
		bwa aln -o 0 -m 1980000 -n 4 -k 4 -N -l 20 chrX.bwa guides.fa
		sahara search -d ham -e 4 -i chrX.fa.idx -q guides.fa -o /dev/null`},
	{title: "every NGG site", commands: `
		gmap find -t1 -d --pam NGG chrX.fa.gmi NNNNNNNNNNNNNNNNNNNN
		gmap find -t1 -d --pam NGG --count chrX.fa.gmi NNNNNNNNNNNNNNNNNNNN`},
}

// pipeline gives both programs one command line. Without -y, bowtie gives up on a few reads.
func pipeline(title string, f format, line string) race {
	return race{title: title, cases: []string{line}, format: f, tolerance: map[string]float64{"bowtie": 0.0002}, commands: `
		gmap bowtie $1 -x chrX.gmap $2
		bowtie $1 -x chrX.bowtie $2`}
}

var pipelineRaces = []race{
	pipeline("smrnaseq", upTo50Records, "--sam -q -t -k 50 --best --strata -e 99999 --chunkmbs 2048 --un un.fq, r25.fq"),
	pipeline("miRDeep2", wholeLines, "-f -n 0 -e 80 -l 18 -a -m 5 --best --strata --al al.fa --un un.fa, r25.fa"),
}

var awkwardRaces = []race{{title: "$1", cases: []string{"poly-a", "satellite", "r12"}, commands: `
	gmap map -t1 -v 3 chrX.fa.gmi $1.fa
	gmap map -t1 -v 3 --all-strata chrX.fa.gmi $1.fa`}}

var humanMismatchRaces = []race{{title: "x45", commands: `
	gmap map -t1 -v 3 x45.fa.gmi r150_1.100k.fq
	gmap find -t1 -v 3 x45.fa.gmi -f guides.fa
	gmap find -t1 -v 4 x45.fa.gmi -f guides.fa`}}

func againstRelease(f format, arguments ...string) race {
	return race{title: "$1", cases: arguments, format: f, commands: "gmap $1\n" + release + " $1"}
}

var releaseRaces = []race{
	againstRelease(placesOnX, "map -t1 chrX.fa.gmi r150_1.fq", "map -t1 -a chrX.fa.gmi r25.100k.fq"),
	againstRelease(seedsAndPlaces, "seeds -t1 -O fastmap chrX.fa.gmi r150_1.fq"),
	againstRelease(nil,
		"map -t1 chrX.fa.gmi r25.fq",
		"map -t1 chrX.fa.gmi r150_1.fq r150_2.fq",
		"map -t1 -v3 chrX.fa.gmi r150_1.fq",
		"seeds -t1 chrX.fa.gmi noisy.fq",
		"find -t1 chrX.fa.gmi -f r25.100k.fq",
		"find -t1 --count --strand forward chrX.fa.gmi ACG",
		"index -t2 -o /dev/null chrX.fa"),
}

func compressedSeeding(tolerance float64, reads ...string) race {
	return race{title: "seeds $1", cases: reads, format: seedsAndPlaces, tolerance: map[string]float64{"minibwa": tolerance}, commands: `
		gmap seeds -t1 -O fastmap -l19 -w20 chrX.compressed.gmi $1
		minibwa fastmap -b64 -l19 -w20 chrX.minibwa $1
		gmap seeds -t1 -O fastmap -l19 -w20 chrX.fa.gmi $1 --engine compressed`}
}

var compressedRaces = []race{
	{title: "index", builds: "chrX.compressed.gmi chrX.compressed256.gmi strains.compressed256.gmi"},
	{title: "map $1", cases: []string{"r150_1.fq", "r25.fq"}, format: mappedReads, commands: `
		gmap map -t1 chrX.compressed.gmi $1
		bowtie -v0 -S -p1 -x chrX.bowtie $1
		gmap map -t1 chrX.compressed256.gmi $1
		gmap map -t1 chrX.fa.gmi $1 --engine compressed`},
	compressedSeeding(0.001, "r150_1.fq", "noisy.fq"),
	compressedSeeding(0.02, "long.fq"),
}

// asOnChrX checks that indexes of references that hold chrX give the places that its own does.
func asOnChrX(indexes ...string) race {
	return race{title: "places on X", cases: indexes, format: placesOnX, untimed: true, commands: `
		gmap map -a chrX.fa.gmi r150_1.fq
		gmap map -a $1 r150_1.fq`}
}

const onePattern = " GGCTCTCTGTTTGTCTATTCTTGGTGTATAGG"

var humanCompressedRaces = []race{
	{title: "index", builds: "x45.compressed.gmi"},
	asOnChrX("x45.compressed.gmi"),
	{title: "search", commands: `
		gmap map -t1 x45.compressed.gmi r150_1.fq
		gmap find x45.compressed.gmi` + onePattern},
}

// The sizes take turns within one race, so that a drift in the machine's speed does not pass for one of size.
var sizeRaces = []race{
	{title: "index", builds: "chrX.fa.gmi x10.fa.gmi x45.fa.gmi"},
	asOnChrX("x10.fa.gmi", "x45.fa.gmi"),
	{title: "find", cases: []string{"chrX", "x10", "x45"}, commands: "gmap find $1.fa.gmi" + onePattern},
	{title: "map", summarize: printRates, commands: `
		gmap map -t1 chrX.fa.gmi r150_1.fq
		gmap map -t1 chrX.fa.gmi r150x5.fq
		gmap map -t1 x10.fa.gmi r150_1.fq
		gmap map -t1 x10.fa.gmi r150x5.fq
		gmap map -t1 x45.fa.gmi r150_1.fq
		gmap map -t1 x45.fa.gmi r150x5.fq`},
}

// bwa is left out, since it takes a quarter of an hour to index x10.
var x10Races = []race{
	{title: "index", builds: "x10.fa.gmi x10.minibwa"},
	{title: "seeds", format: seedsAndPlaces, tolerance: map[string]float64{"minibwa": 0.005}, commands: `
		gmap seeds -t1 -O fastmap -l19 -w20 x10.fa.gmi r150_1.fq
		minibwa fastmap -b64 -l19 -w20 x10.minibwa r150_1.fq`},
}

// A reference that comes through a pipe is indexed anew, whatever lies beside its file.
var memRaces = []race{
	{title: "aureus", format: mems(true), commands: `
		gmap mems -t1 -O mummer - aureus4.fa < <(cat aureus1.fa)
		mummer -maxmatch -n -b -c -F -l 20 aureus1.fa aureus4.fa`},
	{title: "near", format: mems(false), commands: `
		gmap mems -t1 -O mummer -l 100 chrX.fa.gmi near.fa
		gmap mems -t1 -O mummer -l 100 - near.fa < <(cat chrX.fa)
		e-mem -n -b -c -F -t 1 -l 100 chrX.fa near.fa
		copmem2 -q -b -t 1 -l 100 -o near.copmem2 chrX.fa near.fa > /dev/null && cat near.copmem2`},
	{title: "$1, 1 and 4 Mbp", cases: []string{"one-letter", "satellite"}, commands: `
		gmap mems -t1 $1-1.fa.gmi $1-1.fa
		gmap mems -t1 $1-4.fa.gmi $1-4.fa`},
}

var threadRaces = []race{{title: "$1", cases: []string{"map", "seeds -O fastmap"}, commands: `
	gmap $1 -t2 chrX.fa.gmi r150_1.fq
	gmap $1 -t1 chrX.fa.gmi r150_1.fq`}}

// toBAM times the whole job from gzipped pairs to BAM, as it comes and sorted.
func toBAM(threads, moreForSorting string) []race {
	job := "gmap $1 -t" + threads + " $2"
	sort := " | samtools sort -m 1G -l 1 -@" + moreForSorting
	unsorted := race{title: "$1 $2", format: recordsWithoutTags, filter: " | samtools view", commands: job + " -O bam\n" + job + " -u",
		cases: []string{
			"map, chrX.fa.gmi r150_1.fq.gz r150_2.fq.gz",
			"align, chrX.fa.gmi wgs_1.fq.gz wgs_2.fq.gz",
			"map, viruses.fa.gmi -p SRR059298x10.fq.gz",
		}}
	sorted := unsorted
	sorted.commands = job + " -u" + sort + "\n" + job + sort
	return []race{unsorted, sorted}
}

var outputRaces = []race{
	{title: "SAM file", builds: "out.sam copy.fq"},
	{title: "BAM file", builds: "out.bam piped.bam"},
	{title: "kinds", builds: "chrX.fa.gmi chrX.compressed.gmi chrX.heavy-path.gmi"},
	{title: "engines", format: placesOnX, commands: `
		gmap map -t1 chrX.fa.gmi r150_1.fq
		gmap map -t1 chrX.fa.gmi r150_1.fq --engine compressed
		gmap map -t1 chrX.compressed.gmi r150_1.fq --engine compressed
		gmap map -t1 chrX.heavy-path.gmi r150_1.fq --engine heavy-path`},
}

var repeatRaces = []race{{title: "$1 Mbp", cases: []string{"10", "100"}, builds: `
	random-$1.fa.gmi one-letter-$1.fa.gmi AC-$1.fa.gmi satellite-$1.fa.gmi
	fibonacci-$1.fa.gmi halves-$1.fa.gmi strains-$1.fa.gmi contigs-$1.fa.gmi`}}

// In the copies of a unit, every node that a search meets is heavy.
var copyRaces = []race{{title: "$1 copies, $2 changes in each", cases: []string{"150, 0", "150, 30", "50, 30", "1000, 30"}, format: linesInOrder, commands: `
	gmap find -t1 --count --engine compact copies$1-$2.fa.gmi -f stretches.fa
	gmap find -t1 --count --engine compressed copies$1-$2.fa.gmi -f stretches.fa`}}
