package memory

import "golang.org/x/sys/unix"

// AdviseHuge asks for huge pages behind a mapping. A refusal costs only speed.
func AdviseHuge(mapping []byte) { _ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) }

func adviseSmall(mapping []byte) { _ = unix.Madvise(mapping, unix.MADV_NOHUGEPAGE) }
