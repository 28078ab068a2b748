package tags

import (
	"strings"
	"testing"

	"github.com/gmap/gmap/io/sam"
)

// The kinds of record that a read of four bases can get.
var (
	unmapped     = sam.Record{}
	forward      = sam.Record{Alignment: sam.Alignment{Length: 4}}
	reversed     = sam.Record{Alignment: sam.Alignment{Length: 4, Reverse: true}}
	softClipped  = sam.Record{Alignment: sam.Alignment{Length: 3, After: 1}}
	hardClipped  = sam.Record{Alignment: softClipped.Alignment, HardClip: true}
	nothingToCut = sam.Record{Alignment: forward.Alignment, HardClip: true}
	mateReversed = sam.Record{Alignment: forward.Alignment, Mate: reversed.Alignment}

	everyRecord = []sam.Record{unmapped, forward, reversed, softClipped, hardClipped, nothingToCut, mateReversed}
)

// check fits a comment, written with '|' for tabs, to each record.
func check(t *testing.T, c *Copier, comment, want string, records ...sam.Record) {
	t.Helper()
	comment = strings.ReplaceAll(comment, "|", "\t")
	for _, r := range records {
		r.Seq, r.Comment = []byte("ACGT"), []byte(comment)
		if got := strings.ReplaceAll(string(c.Fit(&r).Comment), "\t", "|"); got != want {
			t.Errorf("%q on %+v gives %q, want %q", comment, r.Alignment, got, want)
		}
		if string(r.Comment) != comment {
			t.Errorf("%q was changed to %q", comment, r.Comment)
		}
	}
}

func TestTagsOfTheReadStay(t *testing.T) {
	const tags = "BC:Z:ACGT|BZ:Z:ABCD|CB:Z:ACGT|CO:Z:a b|CR:Z:ACGT|CY:Z:ABCD|FI:i:1|FS:Z:x|LB:Z:l|MI:Z:1|OA:Z:c,1,+,4M,9,;|OC:Z:4M|OP:i:1|" +
		"OX:Z:ACGT|PU:Z:u|QT:Z:ABCD|QX:Z:ABCD|RG:Z:g|RX:Z:ACGT|TC:i:2|XT:i:3|XM:Z:ACG|ts:i:10|ch:i:7|rq:f:0.5|sn:B:f,1,2"
	check(t, new(Copier), tags, tags, everyRecord...)
}

func TestTagsOfAnOldAlignmentGo(t *testing.T) {
	const tags = "AM:i:1|AS:i:1|BQ:Z:@@@@|CC:Z:c|CG:B:I,64|CM:i:1|CP:i:1|H0:i:1|H1:i:1|H2:i:1|HI:i:1|IH:i:1|MC:Z:4M|MD:Z:4|MQ:i:1|NH:i:1|" +
		"NM:i:1|PG:Z:bwa|PQ:i:1|SA:Z:c,1,+,4M,9,0;|SM:i:1|TS:A:+|UQ:i:1|X0:i:1|X1:i:1|XA:Z:c,+1,4M,0;|XS:i:0|XT:A:U|ms:i:9|de:f:nan|ts:A:+|AS:f:1|" +
		"ZS:i:3|Zs:Z:1|ch:A:1|rB:B:i,1|vA:B:c,1|vG:B:i,9|vW:i:1|XM:Z:z..h|XG:Z:CT|XR:Z:GA|mc:f:99|mg:f:99|mi:f:99"
	check(t, new(Copier), tags, "", everyRecord...)
	check(t, new(Copier), "RX:Z:AC|"+tags, "RX:Z:AC", everyRecord...)
}

func TestTagsPerBase(t *testing.T) {
	c := new(Copier)
	const alongSeq = "OQ:Z:ABCD|U2:Z:EFGH|E2:Z:AACG|BD:Z:IJKL|BI:Z:MNOP"
	check(t, c, alongSeq, alongSeq, unmapped, forward, softClipped, nothingToCut, mateReversed)
	check(t, c, alongSeq, "OQ:Z:DCBA|U2:Z:HGFE|E2:Z:CGTT|BD:Z:LKJI|BI:Z:PONM", reversed)
	check(t, c, "OQ:Z:ABCDE", "", everyRecord...)

	const asSequenced = "MM:Z:C+m,0;|ML:B:C,9|MN:i:4|Mm:Z:C+m;|Ml:B:C|CS:Z:T0123|CQ:Z:ABCDE|FZ:B:S,1|mv:B:c,5,1|ip:B:C,1,2,3,4|aq:Z:ABCD"
	check(t, c, asSequenced, asSequenced, unmapped, forward, reversed, softClipped, nothingToCut)

	const onStrand = "CT:Z:+;gene|PT:Z:1;2;+;x"
	check(t, c, onStrand, onStrand, unmapped, forward, softClipped)
	check(t, c, onStrand, "", reversed)

	check(t, c, alongSeq+"|"+asSequenced+"|CB:Z:AC|"+onStrand, "CB:Z:AC", hardClipped)
}

func TestTagsOfMateAndGroup(t *testing.T) {
	check(t, new(Copier), "R2:Z:AC|Q2:Z:AB", "R2:Z:AC|Q2:Z:AB", forward, reversed)
	check(t, new(Copier), "R2:Z:AC|Q2:Z:AB", "", mateReversed)
	check(t, &Copier{Group: "@RG\tID:g\tLB:same\tPU:new"}, "LB:Z:same|PU:Z:old", "LB:Z:same", forward)
}

func TestOddFieldsSpareTheOthers(t *testing.T) {
	c := new(Copier)
	for comment, want := range map[string]string{
		"CB:Z:AC|rq:f:nan|RX:Z:T":    "CB:Z:AC|RX:Z:T|CO:Z:rq:f:nan",
		"1:N:0:ACGT|CB:Z:AC||a word": "CB:Z:AC|CO:Z:1:N:0:ACGT a word",
		"CB:Z:AC|CB:Z:GG":            "CB:Z:AC|CO:Z:CB:Z:GG",
		"CO:Z:old|Xa:Z:\xe9|CB:Z:AC": `CO:Z:old Xa:Z:\xe9|CB:Z:AC`,
		"Xa:i:1x|CB:Z:AC|CO:i:7":     "CB:Z:AC|CO:Z:7 Xa:i:1x",
		"AS:i:5 CB:Z:AC":             "CO:Z:AS:i:5 CB:Z:AC",
		"RG:i:5|RG:B:c,1|CB:Z:AC":    "CB:Z:AC|CO:Z:RG:i:5 RG:B:c,1",
		"free||text":                 "free||text",
	} {
		check(t, c, comment, want, forward)
	}
}

func TestFlowTagsFollowTheQualities(t *testing.T) {
	c := new(Copier)
	const flow = "tp:B:c,-1,0,12,3|t0:Z:ABCD"
	check(t, c, flow, flow, unmapped, forward, softClipped, nothingToCut, mateReversed)
	check(t, c, flow, "tp:B:c,3,12,0,-1|t0:Z:DCBA", reversed)
	check(t, c, flow, "tp:B:c,-1,0,12|t0:Z:ABC", hardClipped)
	check(t, c, flow, "tp:B:c,3,12|t0:Z:DC", sam.Record{Alignment: sam.Alignment{Length: 2, Before: 2, Reverse: true}, HardClip: true})
	check(t, c, "tp:B:c,1,2|t0:Z:AB", "tp:B:c,1,2|t0:Z:AB", everyRecord...)
	check(t, c, "tp:A:P", "", everyRecord...)
	check(t, c, "tp:B:,,,,", "CO:Z:tp:B:,,,,", everyRecord...)
}
