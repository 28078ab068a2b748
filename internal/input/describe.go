package input

import (
	"bytes"
	"regexp"
	"sync"
)

// HeadLength is how many of a file's first bytes Describe can make use of.
const HeadLength = 1024

// The results of Describe that readers act on.
const (
	FASTA = "FASTA"
	FASTQ = "FASTQ"
	BAM   = "BAM"
	Text  = "plain text"
	Index = "a gmap index"
)

var magicNumbers = []struct {
	offset      int
	magic, kind string
}{
	{0, "\x89GMI\r\n\x1a\n", Index},
	{0, "BAM\x01", BAM},
	{0, "BAI\x01", "a BAM index"},
	{0, "BCF\x02", "BCF"},
	{0, "CRAM\x02", "CRAM"},
	{0, "CRAM\x03", "CRAM"},
	{0, "\x43\x27\x41\x1a", "a 2bit file"},
	{0, "NCBI.sra", "an SRA archive"},
	{0, "\x89HDF\r\n\x1a\n", "HDF5 (FAST5)"},
	{0, "\x8bPOD\r\n\x1a\n", "POD5"},
	{0, "PK\x03\x04", "a zip archive or an Office document"},
	{0, "\xd0\xcf\x11\xe0", "an Office document"},
	{0, "\x04\x22\x4d\x18", "lz4 data"},
	{0, "%PDF-", "PDF"},
	{0, "{\\rtf", "rich text (RTF)"},
	{257, "ustar\x00", "a tar archive"},
	{257, "ustar  \x00", "a tar archive"},
}

type textFormat struct {
	start *regexp.Regexp
	kind  string
}

// textFormats are compiled only when a file proves not to be FASTA or FASTQ.
var textFormats = sync.OnceValue(func() []textFormat {
	format := func(start, kind string) textFormat {
		return textFormat{regexp.MustCompile(`\A(?:` + start + `)`), kind}
	}
	return []textFormat{
		format(`[!-~]+\t\d+\t[!-~]+\t\d+\t\d+\t[*0-9]`, "SAM"),
		format(`##fileformat=VCF`, "VCF"),
		format(`##gff-version`, "GFF"),
		format(`LOCUS  `, "GenBank"),
		format(`ID   `, "EMBL or UniProt text"),
		format(`version https://git-lfs`, "a Git LFS pointer"),
		format(`(?i)<!doctype html|<html`, "a web page (HTML)"),
		format(`<\?xml`, "XML"),
		format(`[!-~]+(\t\d+){4,5}\r?\n`, "a FASTA index (.fai)"),
		format(`[!-~]+\t\d+\t\d+\s`, "BED"),
	}
})

// Describe says what a file that starts with head looks like, in words that
// follow "looks like": "a gmap index", "FASTQ", "SAM", "binary data".
func Describe(head []byte) string {
	if len(head) == 0 {
		return "an empty file"
	}
	for _, m := range magicNumbers {
		if bytes.HasPrefix(head[min(m.offset, len(head)):], []byte(m.magic)) {
			return m.kind
		}
	}
	if c := compressionOf(head); c != nil {
		return c.name + " data"
	}
	if wide := wideEncoding(head); wide != nil {
		head, _ = wide.NewDecoder().Bytes(head) // it replaces what it cannot decode
	}
	return describeText(head)
}

func describeText(head []byte) string {
	text := bytes.TrimLeft(head, " \t\r\n"+byteOrderMark)
	for len(text) > 0 && text[0] == ';' {
		text = bytes.TrimLeft(bytes.TrimLeftFunc(text, func(r rune) bool { return r != '\r' && r != '\n' }), " \t\r\n")
	}
	starts := func(prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }
	switch {
	case starts("@HD\t"), starts("@SQ\t"), starts("@RG\t"), starts("@PG\t"), starts("@CO\t"):
		return "SAM"
	case starts("@"):
		return FASTQ
	case starts(">"):
		return FASTA
	}
	for _, f := range textFormats() {
		if f.start.Match(text) {
			return f.kind
		}
	}
	if bytes.ContainsFunc(text, func(r rune) bool { return r < '\t' }) {
		return "binary data"
	}
	return Text
}

// A KindError is the cause of an Error for the wrong kind of file.
type KindError struct {
	Expected string
	Found    string // what Describe said
}

func (e *KindError) Error() string {
	message := "expected " + e.Expected + ", but this looks like " + e.Found
	if remedy := remedies[e.Found]; remedy != "" {
		message += "; " + remedy
	}
	return message
}

// remedies says how to get sequences out of the kinds of file that hold them.
var remedies = map[string]string{
	"SAM":            "convert it with samtools fastq or samtools fasta",
	"CRAM":           "convert it with samtools fastq or samtools fasta",
	BAM:              "convert it with samtools fasta",
	FASTQ:            "check the order of the arguments",
	Index:            "check the order of the arguments",
	"an SRA archive": "convert it with fasterq-dump",
	"a 2bit file":    "convert it with twoBitToFa",
	"a tar archive":  "unpack it first",
	"gzip data":      "decompress it first",
	"zstd data":      "decompress it first",
	"bzip2 data":     "decompress it first",
	"xz data":        "decompress it first",
	"lz4 data":       "decompress it first",
}
