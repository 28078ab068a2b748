// Package fastq reads sequencing reads in batches, from FASTQ, FASTA or BAM,
// singly or in pairs. No read is dropped or cut short: input that is not well
// formed gives an error that names the file, the record, the line and the cause.
// Reader.Tolerate admits the untidy files whose meaning is still clear.
//
// A clean record is parsed in place by a few vector scans, which validate it as
// they find its fields (clean.go). Every other record goes to a general parser,
// which alone defines the formats (general.go). biogo's FASTQ reader is not
// used, because it drops, merges and cuts malformed records without an error.
package fastq

import "bytes"

// A Record is one read. Its slices point into its Batch, and are valid until
// that is read into again.
type Record struct {
	Name    []byte // the header's first word, with any /1 or /2
	Comment []byte // the rest of the header; for BAM, the tags as SAM text
	Seq     []byte // letters as they came, '-', '.' and '*'
	Qual    []byte // as long as Seq, from '!' to '~'; nil if the input has none

	// Mate is 0 for a single read, 1 for a pair's first mate, and 2 for its
	// second, which is the next record of the same Batch.
	Mate     uint8
	FailedQC bool // BAM's flag 0x200

	repeated bool   // the '+' line repeats the header
	flagged  uint8  // the mate that BAM's flags say this is, for which Name got /1 or /2
	ending   uint8  // how many bytes of a mate's Name are not part of QName
	gap      []byte // the blanks between Name and Comment
}

// QName returns the name for SAM, which mates share: Name without an ending
// such as /1. It is valid once the Batch has passed Check.
func (r *Record) QName() []byte {
	if r.Mate == 0 {
		return TrimName(r.Name)
	}
	return r.Name[:len(r.Name)-int(r.ending)]
}

func (r *Record) setQName(name []byte) { r.ending = uint8(len(r.Name) - len(name)) }

// storedName returns the name as the file has it.
func (r *Record) storedName() []byte {
	if r.flagged > 0 {
		return r.Name[:len(r.Name)-len("/1")]
	}
	return r.Name
}

// AppendTo appends the record as FASTQ, or as FASTA if it has no qualities.
// A record that came unwrapped, with LF line ends and no stray blanks, is
// reproduced byte for byte.
func (r *Record) AppendTo(dst []byte) []byte {
	mark := byte('@')
	if r.Qual == nil {
		mark = '>'
	}
	dst = append(r.AppendTitle(append(dst, mark)), '\n')
	dst = append(append(dst, r.Seq...), '\n')
	if r.Qual == nil {
		return dst
	}
	dst = append(dst, '+')
	if r.repeated {
		dst = r.AppendTitle(dst)
	}
	return append(append(append(dst, '\n'), r.Qual...), '\n')
}

// AppendTitle appends the header line, without its mark and its line end.
func (r *Record) AppendTitle(dst []byte) []byte {
	dst = append(append(dst, r.Name...), r.gap...)
	if len(r.gap) == 0 && len(r.Comment) > 0 {
		dst = append(dst, ' ')
	}
	return append(dst, r.Comment...)
}

// size is about the record's length as text, and depends on its content alone.
func (r *Record) size() int {
	const punctuation = len("@\n\n+\n\n")
	return len(r.Name) + len(r.Comment) + len(r.Seq) + len(r.Qual) + punctuation
}

// TrimName returns name without a trailing /1 or /2, unless that is all of it.
func TrimName(name []byte) []byte { return trimMate(name, '/') }

func trimMate(name []byte, separator byte) []byte {
	if n := len(name); n > 2 && name[n-2] == separator && (name[n-1] == '1' || name[n-1] == '2') {
		return name[:n-2]
	}
	return name
}

// PairName returns the name that two mates share: what TrimName leaves, less a
// last .1 and .2 where the names differ in just that. It returns nil if the
// names disagree, which they do not in a Batch that passed Check, unless its
// Reader was told to Tolerate other endings.
func PairName(first, second []byte) []byte {
	first, second = TrimName(first), TrimName(second)
	if bytes.Equal(first, second) {
		return first
	}
	if stem := trimMate(first, '.'); len(first) == len(second) && bytes.Equal(stem, trimMate(second, '.')) {
		return stem
	}
	return nil
}
