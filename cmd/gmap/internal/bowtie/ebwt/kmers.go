package ebwt

// The first file tells how often each k-mer occurs in the text. A sum of hashes over
// the text's k-mers can be had from either file, and so serves as the text's checksum.

func hashKmer(kmer uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := (kmer + 1) * odd
	return (h ^ h>>32) * h
}

// Verify checks the bases, in constant memory.
func (x *Index) Verify() error {
	want, err := x.sumFromTable()
	if err != nil {
		return err
	}
	f := x.openPlain(".4")
	defer f.close()
	text := newText(f)
	mask := uint64(1)<<(2*x.KmerLength) - 1
	var kmer, sum uint64
	for seen := int64(0); seen < x.bases && f.err == nil; {
		for _, letter := range text.next(x.bases - seen) {
			kmer = (kmer<<2 | codeOf(letter)) & mask
			seen++
			if seen >= int64(x.KmerLength) {
				sum += hashKmer(kmer)
			}
		}
	}
	f.require(sum == want, "its bases are not those that "+x.Path(".1")+" counts")
	return f.err
}

// codeOf numbers A, C, G and T from 0.
func codeOf(letter byte) uint64 { return uint64(letter>>1^letter>>2) & 3 }

// sumFromTable reads the table of rows. Entry i is where those of k-mer i-1 end and those of
// k-mer i start. If shorter suffixes lie between, it is instead the complement of the number
// of a pair of words after the table, which are that end and that start.
func (x *Index) sumFromTable() (uint64, error) {
	f := x.open(".1")
	defer f.close()
	pairs := make([][2]uint64, x.KmerLength)
	f.seek(x.titlesAt - 2*int64(len(pairs))*f.width)
	for i := range pairs {
		pairs[i] = [2]uint64{f.word(), f.word()}
	}
	allOnes := ^uint64(0) >> (64 - 8*f.width)
	boundary := func() (end, start uint64) {
		entry := f.word()
		if pair := entry ^ allOnes; entry > uint64(x.bases) && pair < uint64(len(pairs)) {
			return pairs[pair][0], pairs[pair][1]
		}
		return entry, entry
	}

	f.seek(x.kmersAt)
	var sum uint64
	_, start := boundary()
	for kmer := uint64(0); kmer < 1<<(2*x.KmerLength) && f.err == nil; kmer++ {
		end, next := boundary()
		sum += (end - start) * hashKmer(kmer)
		start = next
	}
	return sum, f.err
}
