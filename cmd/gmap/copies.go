package main

import (
	"fmt"
	"sync/atomic"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
)

// defineCopyFlags defines --un, --al and their kin.
func (j *readsJob) defineCopyFlags(flags *pflag.FlagSet) {
	group(flags, "Copies of the reads", func() {
		pathVar(flags, &j.unmappedPaths[0], "un", "", "also write unmapped reads to `FILE`, as they came; .gz compresses")
		pathVar(flags, &j.unmappedPaths[1], "un2", "", "write their second mates to `FILE`, and not between the first")
		pathVar(flags, &j.mappedPaths[0], "al", "", "also write mapped reads to `FILE`, likewise")
		pathVar(flags, &j.mappedPaths[1], "al2", "", "write their second mates to `FILE`")
		flags.Var(oneOf(&j.Copies.UnmappedWhen, records.AnyMate, records.BothMates), "un-when", "a pair goes to --un if any mate is unmapped, or only if both are")
	})
}

func (j *readsJob) checkCopyFlags() error {
	switch {
	case j.unmappedPaths[0] == "" && j.unmappedPaths[1] != "":
		return usagef("--un2 needs --un, for the first mates")
	case j.mappedPaths[0] == "" && j.mappedPaths[1] != "":
		return usagef("--al2 needs --al, for the first mates")
	}
	return nil
}

// createCopies starts those files of --un and --un2, or of --al and --al2, that were named.
func (j *readsJob) createCopies(files *records.CopyFiles, paths [2]string) (err error) {
	files.Singles = new(atomic.Int64)
	for i, path := range paths {
		if path == "" {
			continue
		}
		files.Streams[i], err = j.app.createStream(path, false)
		if err != nil {
			return err
		}
		warnOfAlignmentName(j.app.warn, path, "FASTQ or FASTA", "--un and --al copy reads, and -o writes SAM or BAM")
	}
	return nil
}

// warnOfSingles says that two files of mates cannot be read side by side, as the next program would.
func (j *readsJob) warnOfSingles() {
	warn := func(paths [2]string, singles int64) {
		if singles > 0 {
			j.app.warn(fmt.Sprintf("%s also holds %s, and so is out of step with %s; without a file for second mates, all go to one, which -p can read", paths[0], plural(singles, "single read"), paths[1]))
		}
	}
	warn(j.unmappedPaths, j.Copies.Unmapped.Singles.Load())
	warn(j.mappedPaths, j.Copies.Mapped.Singles.Load())
}
