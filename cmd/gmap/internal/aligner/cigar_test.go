package aligner

import (
	"testing"

	hts "github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/samtag"
)

func TestEqualsAndXFollowMD(t *testing.T) {
	for _, c := range []struct{ cigar, md, want string }{
		{"10M", "10", "10="},
		{"2S5M3S", "0A0C2N0", "2S2X2=1X3S"},
		{"3M2I4M", "7", "3=2I4="},
		{"3M1I3M", "2A0C2", "2=1X1I1X2="},
		{"3M2D3M", "2G0^AC0T2", "2=1X2D1X2="},
		{"120M1D1M1I30M", "120^A31", "120=1D1=1I30="},
	} {
		parsed, _ := hts.ParseCigar([]byte(c.cigar))
		var cigar []uint32
		for _, op := range parsed {
			cigar = append(cigar, uint32(op))
		}
		earlier := []uint32{5<<4 | samtag.OpEqual} // another CIGAR's, which must not grow
		if got := samtag.AppendCIGAR(nil, appendEqualsAndX(earlier, cigar, []byte(c.md)), false); string(got) != "5="+c.want {
			t.Errorf("%s with %s gives %s, want %s", c.cigar, c.md, got, c.want)
		}
	}
}
