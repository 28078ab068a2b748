package main

// The commands of the aligners, for cases that begin with a reference and reads.
// strobealign also needs the reads' length, and minimap2 a preset.
const (
	gmapAlign   = "gmap align -t1 $1.fa.gmi $2\n"
	lastRelease = release + " align -t1 $1.fa.gmi $2\n"
	bwaMem3     = "bwa-mem3 mem --fast -t1 $1.mem3 $2\n"
	bwaMem      = "bwa mem -t1 $1.bwa $2\n"
	minibwa     = "minibwa map -t1 $1.minibwa $2\n"
	strobealign = "strobealign -t1 -r $3 --use-index $1.fa $2 # reads $1.fa.r$3.sti\n"
	minimap2    = "minimap2 -t1 -ax $3 $1.$3.mmi $2\n"
)

// racing times and judges all the aligners of short reads.
func racing(j *judge, cases ...string) race {
	return race{title: "$2", cases: cases, judge: j, commands: gmapAlign + bwaMem + minibwa + strobealign, alsoTimed: lastRelease}
}

// judging only judges gmap, beside bwa mem.
func judging(j *judge, cases ...string) race {
	return race{title: "$2", cases: cases, judge: j, commands: gmapAlign + bwaMem, untimed: true}
}

var alignRaces = []race{
	racing(likeBWA(0.0005), "chrX, wgs_1.fq wgs_2.fq, 150"),
	judging(likeBWA(0.0005), "chrX, wgs_1.fq"),
	racing(likeBWA(0.001), "chrX, wgs75_1.fq wgs75_2.fq, 75"),
	judging(likeBWA(0.001), "chrX, wgs75_1.fq"),
	racing(likeBWA(0.005), "chrX, diverged_1.fq diverged_2.fq, 150"),
	judging(likeBWA(0.005), "chrX, diverged_1.fq", "malaria, malaria_1.fq malaria_2.fq", "malaria, malaria_1.fq"),
	racing(nil, "human, human_1.fq human_2.fq, 100"),
	judging(&judge{"calls scores", callsLikePeer}, "human, NA12878_1.fq NA12878_2.fq"),
	judging(&judge{"scores", []limit{{atLeast: "mapped beyond the peer's", plus: -1000}}}, "viruses, SRR059298.fq.gz"),
	judging(&judge{"places events", clipsAdapters}, "chrX, -p adapters.fq"),
	judging(&judge{"places events", []limit{{atLeast: "with both parts", perRead: 0.925}}}, "chrX, chimeras.fq"),
	{title: "compressed kind", commands: "gmap align -t1 chrX.compressed.gmi wgs_1.fq wgs_2.fq"},
}

// inRepeats times and judges the aligners beside minibwa.
func inRepeats(limits []limit, cases ...string) race {
	return race{title: "$2", cases: cases, judge: &judge{"places", limits}, commands: gmapAlign + minibwa + bwaMem3 + bwaMem, alsoTimed: lastRelease}
}

var genomeRaces = []race{
	inRepeats(asRightAsPeer, "crowded, crowded_1.fq crowded_2.fq", "centromeres, centromeres_1.fq centromeres_2.fq"),
	inRepeats([]limit{{atMost: "wrong at MAPQ>=10", ofPeer: 1.1}, {atMost: "wrong at MAPQ>=30", ofPeer: 1.1}}, "chrX, strangers_1.fq strangers_2.fq"),
	judging(&judge{"alts", []limit{offALT}}, "mhc, mhc_1.fq mhc_2.fq"),
	judging(&judge{"alts", []limit{offALT, {atLeast: "supplementary on ALT", ofPeer: 0.8}}}, "mhc, mhc_other_1.fq mhc_other_2.fq"),
}

var genomeCostRaces = []race{
	{title: "index", commands: `
		gmap index -q -t1 centromeres.fa -o scratch
		minibwa index -t1 centromeres.fa scratch`},
	{title: "crowded", commands: `
		gmap align -t2 crowded.fa.gmi crowded_1.fq crowded_2.fq
		gmap align -t1 crowded.fa.gmi crowded_1.fq crowded_2.fq
		gmap align -t1 crowded.fa.gmi crowdedx10_1.fq crowdedx10_2.fq
		gmap align -t1 crowded.compressed.gmi crowded_1.fq crowded_2.fq`},
}

// long times and judges the aligners of long reads. No limit needs a peer.
func long(asks, words string, limits ...limit) race {
	return race{title: "$2", cases: []string{words}, judge: &judge{asks, limits}, commands: gmapAlign + minibwa + minimap2, alsoTimed: lastRelease}
}

func falseGaps(n float64) limit       { return limit{atMost: "false gaps", plus: n} }
func supplementaries(n float64) limit { return limit{atMost: "confident supplementaries", plus: n} }
func wholeGaps(percent float64) limit { return limit{atLeast: "long gaps whole, %", plus: percent} }

var (
	mostlyRight = limit{atLeast: "right at MAPQ>=10", perRead: 0.99}
	hardlyWrong = limit{atMost: "wrong at MAPQ>=10", plus: 1}
	unclipped   = limit{atMost: "clipped by over 50", plus: 4}
)

var longRaces = []race{
	long("places events parts", "chrX, hifi.fq, map-hifi", mostlyRight, hardlyWrong, unclipped, wholeGaps(100), falseGaps(0)),
	long("places events parts", "chrX, q20.fq, map-hifi", mostlyRight, hardlyWrong, unclipped, wholeGaps(99)),
	long("places parts", "chrX, nanopore.fq, map-ont", mostlyRight, limit{atLeast: "true gaps, %", plus: 96}, falseGaps(5), supplementaries(2)),
	long("parts", "chrX, strangers_hifi.fq, map-hifi", limit{atMost: "confident primaries", plus: 25}, falseGaps(20), supplementaries(15)),
	long("parts", "crowded, crowded_hifi.fq, map-hifi", falseGaps(4), supplementaries(2)),
	long("parts", "centromeres, centromeres_hifi.fq, map-hifi", falseGaps(5), supplementaries(1)),
	long("parts", "hg002, hg002_reads.fa, map-hifi", supplementaries(2)),
}

// Both of gmap's commands read one index, so that its pages are cached alike.
var bwaRaces = []race{{title: "wgs", format: recordsWithoutTags,
	commands: `
		gmap align -t1 chrX.gmap-bwa wgs_1.fq wgs_2.fq
		gmap bwa mem chrX.gmap-bwa wgs_1.fq wgs_2.fq`,
	alsoTimed: "bwa mem -t1 chrX.bwa wgs_1.fq wgs_2.fq"}}

var alignX10Races = []race{{title: "wgs", cases: []string{"x10, wgs_1.fq wgs_2.fq"}, judge: &judge{"places", placesLikePeer}, commands: gmapAlign + minibwa}}

var alignX45Races = []race{{title: "wgs", judge: &judge{asks: "places"}, commands: `
	gmap align -t1 x45.fa.gmi wgs_1.fq wgs_2.fq
	gmap align -t1 x45.compressed.gmi wgs_1.fq wgs_2.fq`}}

// likeBWA takes the share of reads that may score below bwa's.
func likeBWA(below float64) *judge {
	return &judge{"places scores", append([]limit{{atMost: "worse or lost", perRead: below}}, placesLikePeer...)}
}

var placesLikePeer = []limit{
	{atLeast: "right at MAPQ>=0", ofPeer: 1, perRead: -0.001},
	{atLeast: "right at MAPQ>=10", ofPeer: 1, perRead: -0.0015},
	{atLeast: "right at MAPQ>=30", ofPeer: 1, perRead: -0.003},
	{atMost: "wrong at MAPQ>=0", ofPeer: 2, plus: 10},
	{atMost: "wrong at MAPQ>=10", ofPeer: 2, plus: 10},
	{atMost: "wrong at MAPQ>=30", ofPeer: 2, plus: 10},
}

var callsLikePeer = []limit{
	{atMost: "worse or lost", plus: 60},
	{atLeast: "found SNPs", ofPeer: 1, plus: -1},
	{atLeast: "found indels", ofPeer: 1, plus: -1},
	{atMost: "other SNPs", ofPeer: 1, plus: 3},
	{atMost: "other indels", ofPeer: 1, plus: 3},
}

var clipsAdapters = []limit{
	{atLeast: "proper", perRead: 0.995},
	{atLeast: "right at MAPQ>=10", perRead: 0.965},
}

var asRightAsPeer = []limit{
	{atLeast: "right at MAPQ>=0", ofPeer: 1},
	{atLeast: "right at MAPQ>=10", ofPeer: 1},
	{atLeast: "right at MAPQ>=30", ofPeer: 1},
	{atMost: "wrong at MAPQ>=10", ofPeer: 1, plus: 15},
	{atMost: "wrong at MAPQ>=30", ofPeer: 1, plus: 5},
}

var offALT = limit{atLeast: "off ALT at MAPQ>=20", ofPeer: 0.99}
