//go:build !linux

package memory

// AdviseHuge does nothing where the system has no transparent huge pages.
func AdviseHuge([]byte) {}

func adviseSmall([]byte) {}
