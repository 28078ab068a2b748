package bwtrev

// ChildrenAll gives each range's extension by each of the four bases, empty or
// not. It overlaps their cache misses, and needs a verified file.
func (d *DNA) ChildrenAll(ranges []Range, children [][4]Range) {
	if len(ranges) == 0 {
		return
	}
	nearSeparators := branchRanges(d, ranges, children[:len(ranges)])
	d.requireInside(nearSeparators)
	if nearSeparators == 0 {
		return
	}
	for i, r := range ranges {
		if d.NearSeparator(r) {
			children[i][0] = d.Extend(r, 0)
		}
	}
}

// NearSeparator reports whether StepAll may leave a descent with these rows to its caller because of a separator.
func (d *DNA) NearSeparator(r Range) bool {
	return d.line(r.Lo).hasSeparator() || d.line(r.Hi).hasSeparator()
}

// branchRanges is a loop that assembly replaces where the processor allows. That
// one takes separators for A, and returns 1 if it may have met any.
var branchRanges = branchRangesGo

func branchRangesGo(d *DNA, ranges []Range, children [][4]Range) (nearSeparators int) {
	for _, r := range ranges {
		d.Prefetch(r.Lo)
		d.Prefetch(r.Hi)
	}
	for i, r := range ranges {
		lo, hi := d.line(r.Lo), d.line(r.Hi)
		for code := range children[i] {
			children[i][code] = Range{d.advance(lo, r.Lo, code), d.advance(hi, r.Hi, code)}
		}
	}
	return 0
}
