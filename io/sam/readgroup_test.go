package sam

import "testing"

func TestNewReadGroupTakesFieldsAsTheyStand(t *testing.T) {
	const want = "@RG\tID:a\t" + `DS:C:\temp`
	if group, err := NewReadGroup("ID:a", `DS:C:\temp`); err != nil || group.String() != want {
		t.Errorf("got %q, %v; want %q", group, err, want)
	}
	for _, fields := range [][]string{nil, {"SM:s"}, {"ID:a", "ID:b"}, {"ID:a", "SM:s\tLB:l"}, {"@RG", "ID:a"}} {
		if group, err := NewReadGroup(fields...); err == nil {
			t.Errorf("%q is taken as %q", fields, group)
		}
	}
}
