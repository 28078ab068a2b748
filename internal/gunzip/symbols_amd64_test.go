package gunzip

import "testing"

func TestWithoutAssembly(t *testing.T) {
	defer func(old bool) { useAssembly = old }(useAssembly)
	useAssembly = false
	t.Run("round trip", TestRoundTrip)
	t.Run("flipped bits", TestEveryFlippedBit)
}
