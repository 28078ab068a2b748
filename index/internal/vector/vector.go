// Package vector has what the vector loops of bwtrev and twobit share, most of it in vector_amd64.h.
//
// A backward step is a cache miss, yet its instructions still matter: the fewer they are, the
// more misses the processor sees at once. Taking four searches at a time halves them.
package vector

import "golang.org/x/sys/cpu"

// Lanes is the number of searches in a block: one to each word of a vector.
const Lanes = 4

// Available says whether the processor runs twobit's loops, which need AVX-512. Those of bwtrev need AVX2.
var Available = cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasBMI2
