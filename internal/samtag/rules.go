// Package samtag knows SAM's optional fields, each given as text such as
// "NM:i:0": which are valid, how BAM holds them, and what each depends on.
package samtag

import (
	"bytes"
	"cmp"
	"strings"
)

// A Class says what a tag depends on, and so on which records it is true.
type Class uint8

const (
	// OfRead tags hold on any record of the read.
	OfRead Class = iota
	// OfAlignment tags describe one alignment of the read or its mate.
	OfAlignment
	// AlongSeq tags have a character for each base of SEQ, in SEQ's order.
	AlongSeq
	// AlongQual tags have an item for each quality, in QUAL's order, and are clipped with it.
	// Their names are local, so one of another length is someone else's.
	AlongQual
	// AsSequenced tags count the whole read's bases from its 5' end, on either strand.
	AsSequenced
	// OnStrand tags name a strand or positions of SEQ, and are not rewritten.
	OnStrand
	// OfMateSeq tags hold the mate's bases or qualities, in an order that SAM leaves open.
	OfMateSeq
	// OfGroup tags must agree with an @RG line.
	OfGroup
)

// tagsByClass follows the SAM tags specification, and then the local tags of
// common programs. A type is given where the name has other uses: XT:A is bwa's
// kind of hit, but XT:i is where Picard found an adapter. A star is for IsAligners.
var tagsByClass = map[Class]string{
	OfAlignment: "*AM:i *AS BQ:Z *CC:Z *CG:B CM:i *CP:i *H0:i *H1:i *H2:i *HI:i *IH:i *MC *MD *MQ *NH *NM *PG:Z *PQ:i *SA:Z *SM:i TS:A *UQ:i" +
		" *X0 *X1 *XA:Z *XA:i *XG:i *XM:i *XN:i *XO:i *XS:i *XS:A *XT:A *YS:i *YT:Z ZS:i Zs:Z pa:f" + // bwa, bowtie, bowtie2, HISAT2
		" cg:Z *cm:i cs:Z *de:f dv:f *nn:i rl:i *s1:i *s2:i *tp:A ts:A zd:i" + // minimap2
		" ch:A jI:B jM:B nM:i rB:B uT:A vA:B vG:B vW:i" + // STAR
		" *XG:Z XR:Z mc:f mg:f mi:f" + // Bismark, pbmm2
		" ZQ:Z ct:Z *ms:i", // samtools calmd and fixmate
	AlongSeq:    "E2:Z OQ:Z U2:Z BD:Z BI:Z",
	AlongQual:   "t0:Z tp:B", // Ultima's flow errors
	AsSequenced: "CQ:Z CS:Z FZ:B ML:B MM:Z MN:i Ml:B Mm:Z mv:B",
	OnStrand:    "CT:Z PT:Z",
	OfMateSeq:   "Q2:Z R2:Z",
	OfGroup:     "LB:Z PU:Z",
}

// types are SAM's.
const types = "AifZHB"

// typeCodes numbers them from 1.
var typeCodes = [256]uint8{'A': 1, 'i': 2, 'f': 3, 'Z': 4, 'H': 5, 'B': 6}

// A rule is what a name means with one type.
type rule struct {
	class   Class
	starred bool
}

// rules is indexed by the codes of a name's characters and of a type, as every tag of every record is looked up.
var rules = func() *[64][64][len(types) + 1]rule {
	table := new([64][64][len(types) + 1]rule)
	for class, tags := range tagsByClass {
		for tag := range strings.FieldsSeq(tags) {
			tag, starred := strings.CutPrefix(tag, "*")
			_, ownType, _ := strings.Cut(tag, ":")
			for _, kind := range cmp.Or(ownType, types) {
				table[nameCodes[tag[0]]][nameCodes[tag[1]]][typeCodes[kind]] = rule{class, starred}
			}
		}
	}
	return table
}()

func ruleOf(field []byte) rule {
	return rules[nameCodes[field[0]]][nameCodes[field[1]]][typeCodes[field[3]]]
}

// ClassOf returns the class of a field for which HasForm holds, on a read of so many bases.
func ClassOf(field []byte, bases int) Class {
	class := ruleOf(field).class
	if class == AlongQual && Items(field) != bases {
		return OfRead
	}
	return class
}

// IsAligners reports whether a tag of an aligned record of so many bases is taken for its aligner's.
func IsAligners(field []byte, bases int) bool {
	return ruleOf(field).starred || IsMethylation(field, bases)
}

// IsMethylation tells Bismark's XM:Z, which has a call for each base of the read, from Drop-seq's, which is a UMI.
func IsMethylation(field []byte, bases int) bool {
	return bytes.HasPrefix(field, []byte("XM:Z:")) && len(Value(field)) == bases
}
