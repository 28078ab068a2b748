package sam

import (
	"bytes"
	"encoding/binary"
	"os/exec"
	"slices"
	"testing"

	"github.com/biogo/hts/bgzf"
	hts "github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/needs"
)

func operations(text string) (cigar []uint32) {
	parsed, _ := hts.ParseCigar([]byte(text))
	for _, op := range parsed {
		cigar = append(cigar, uint32(op))
	}
	return cigar
}

func TestGappedRecords(t *testing.T) {
	at := Alignment{Position: 9, Length: 6, Before: 1, After: 2, Reverse: true}
	mate := Alignment{Reference: 1, Position: 4, Length: 8}
	g := Gapped{CIGAR: operations("2S1M3D1M1I1M1S"), MateCIGAR: operations("3M1D4M"), MD: []byte("1^CCC2"), Edits: 4, Score: -13}
	split := g
	split.Parts, split.Others, split.NextScore = []byte("b,1,+,7M,60,0;"), []byte("b,-3,7M,1;"), -1
	long := g
	long.Divergence, long.HasDivergence = 0.0125, true
	const tags = "NM:i:4|MD:Z:1^CCC2|AS:i:-13"
	for want, r := range map[string]Record{
		"r|4|*|0|0|*|*|0|0|ACGTTCA|ABCDEFG":                                                {Gapped: &g},
		"r|69|b|5|0|*|=|5|0|ACGTTCA|ABCDEFG|MC:Z:3M1D4M|MQ:i:7":                            {Gapped: &g, Flags: FirstMate, Mate: mate, MateMapQ: 7},
		"r|16|a|10|0|2S1M3D1M1I1M1S|*|0|0|TGAACGT|GFEDCBA|" + tags + "|XS:i:0|YS:Z:c":      {Gapped: &g, Alignment: at, Comment: []byte("XS:Z:a\tYS:Z:c\tSA:i:1\tAS:i:2")},
		"r|16|a|10|0|2S1M3D1M1I1M1S|*|0|0|TGAACGT|GFEDCBA|" + tags + "|XS:i:0|de:f:0.0125": {Gapped: &long, Alignment: at, Comment: []byte("de:Z:a")},
		"r|2193|a|10|0|2H1M3D1M1I1M1H|b|5|0|AACG|EDCB|" + tags + "|MC:Z:3M1D4M|MQ:i:0|SA:Z:b,1,+,7M,60,0;|XA:Z:b,-3,7M,1;": {
			Gapped: &split, Alignment: at, Mate: mate, Flags: SecondMate | Supplementary, HardClip: true,
		},
	} {
		r.Name, r.Seq, r.Qual = []byte("r"), []byte("ACGTTCA"), []byte("ABCDEFG")
		check(t, testEncoder(t, ""), &r, want)
	}
}

func TestBinCoversADeletion(t *testing.T) {
	r := Record{Seq: []byte("AC"), Alignment: Alignment{Position: 1<<14 - 10, Length: 22}, Gapped: &Gapped{CIGAR: operations("1M20D1M")}}
	if got := binary.LittleEndian.Uint16(testEncoder(t, "").AppendBAM(nil, &r)[14:]); got != 585 {
		t.Errorf("got bin %d, and not the first of 128 kbp", got)
	}
}

func TestSamtoolsReadsLongCIGARs(t *testing.T) {
	needs.Programs(t, "samtools")
	e := testEncoder(t, `@RG\tID:g`)
	text, records := []byte(nil), e.AppendBAMHeader(nil)
	// These have 65,535 operations, which BAM's own field still holds, and then more.
	for _, clips := range []string{"", "3S"} {
		for _, hard := range []bool{false, true} {
			const gaps = 32767
			r := Record{Name: []byte("r"), HardClip: hard, Comment: []byte("RX:Z:AC\tCG:Z:old")}
			r.Alignment = Alignment{Position: 5, Length: 3*gaps + 1, Before: 3 * len(clips) / 2}
			r.Seq = bytes.Repeat([]byte("A"), r.Alignment.Before+gaps+1)
			r.Gapped = &Gapped{CIGAR: slices.Concat(operations(clips), slices.Repeat(operations("1M2D"), gaps), operations("1M")), MD: []byte("0")}
			text, records = e.AppendSAM(text, &r), e.AppendBAM(records, &r)
		}
	}
	var file bytes.Buffer
	compressor := bgzf.NewWriter(&file, 1)
	compressor.Write(records)
	compressor.Close()
	view := exec.Command("samtools", "view")
	view.Stdin = &file
	if got, err := view.CombinedOutput(); err != nil || !bytes.Equal(got, text) {
		t.Errorf("%v; samtools gives %d bytes, not %d: %.200s", err, len(got), len(text), got)
	}
}
