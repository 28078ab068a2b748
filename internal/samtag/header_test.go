package samtag

import (
	"strings"
	"testing"
)

func TestGroupFault(t *testing.T) {
	const valid = "SM:a b|DS:é|PI:300|PL:ILLUMINA|PL:illumina|FO:*|FO:TACG|DT:2024-05-31|DT:20240531|DT:2024-05-31T09:30:00.5+02:00|DT:2024-05-31T09:30:00Z|xy:1"
	for field := range strings.SplitSeq(valid, "|") {
		if fault := GroupFault("@RG\tID:a\t" + field); fault != "" {
			t.Error(fault)
		}
	}
	for field := range strings.SplitSeq("SM:é|SM:|sample|DS:\xe9|PI:x|PI:1.5|PL:HiSeq|FO:tacg|DT:31/05/2024|DT:2024-31-05", "|") {
		if GroupFault("@RG\tID:a\t"+field) == "" {
			t.Errorf("%q passes", field)
		}
	}
}
