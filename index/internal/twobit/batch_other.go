//go:build !amd64

package twobit

import "github.com/gmap/gmap/index/bwtrev"

// useAssembly is never set here, so the loops below are never called.
var useAssembly = false

const noAssembly = "twobit: no assembly for this processor"

func stepLanesBMI(*BWT, []bwtrev.Lane, []bwtrev.Lane, []uint64, int) int { panic(noAssembly) }
func nextRowsBMI(*BWT, []int, []int, []note, int) int                    { panic(noAssembly) }
func childrenBMI(*BWT, []bwtrev.Range, [][4]bwtrev.Range, int) int       { panic(noAssembly) }
func indexAllBMI(*marks, []int, []bucket) bool                           { panic(noAssembly) }
