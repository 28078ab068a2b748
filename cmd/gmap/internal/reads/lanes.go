package reads

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// Lanes are files to be read in turn: each lane is one file, or two of mates.
type Lanes [][]string

// ParseLanes takes a READS operand and, if there is one, MATES. Each is a file
// or, if no file has that whole name, a comma list of files.
func ParseLanes(operands ...string) (Lanes, error) {
	var lanes Lanes
	for i, operand := range operands {
		paths := []string{operand}
		if _, err := os.Lstat(operand); err != nil {
			paths = strings.Split(operand, ",")
		}
		switch {
		case len(paths) > 1 && slices.Contains(paths, ""):
			return nil, fmt.Errorf("the list of lanes %q has an empty name", operand)
		case i == 0:
			lanes = make(Lanes, len(paths))
		case len(paths) != len(lanes):
			return nil, fmt.Errorf("READS and MATES must list as many lanes, but have %d and %d", len(lanes), len(paths))
		}
		for lane, path := range paths {
			lanes[lane] = append(lanes[lane], path)
		}
	}
	return lanes, nil
}

// Paths returns all the files.
func (l Lanes) Paths() []string { return slices.Concat(l...) }
