package main

import "fmt"

// proteinRaces builds proteins10, then a tenth of it, and then all of it under a cap on memory.
func proteinRaces(*bench) (races []*race, _ error) {
	for _, kind := range []struct{ name, limit string }{{"compact", "256M"}, {"compressed", "220M"}} {
		build := func(program, name, flags string) *builtIndex {
			file := fmt.Sprintf("%s.%s.%s.gmi", name, kind.name, program)
			command := fmt.Sprintf("%s index -q -t2 --alphabet protein --kind %s%s -o %s %s.fa", program, kind.name, flags, file, name)
			return &builtIndex{command: command, files: file}
		}
		races = append(races, building(kind.name, build("gmap", "proteins10", ""), build("gmap-0.1.0", "proteins10", ""),
			build("gmap", "proteins", ""), build("gmap", "proteins10", " --memory "+kind.limit)))
	}
	return races, nil
}
