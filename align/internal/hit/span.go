package hit

// A Span is a half-open stretch of a read or of a contig.
type Span struct{ Start, End int }

// Between returns the span from start up to end.
func Between(start, end int) Span { return Span{start, end} }

func (s Span) Length() int              { return s.End - s.Start }
func (s Span) Contains(t Span) bool     { return s.Start <= t.Start && t.End <= s.End }
func (s Span) Overlap(t Span) int       { return min(s.End, t.End) - max(s.Start, t.Start) }
func (s Span) Hull(t Span) Span         { return Span{min(s.Start, t.Start), max(s.End, t.End)} }
func (s Span) Shifted(by int) Span      { return Span{s.Start + by, s.End + by} }
func (s Span) Of(letters []byte) []byte { return letters[s.Start:s.End] }

// Distance returns how far apart two numbers are.
func Distance[N ~int | ~int64](a, b N) int { return int(max(a-b, b-a)) }
