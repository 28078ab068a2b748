package job

import (
	"fmt"
	"sync/atomic"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
)

// DefineCopyFlags defines --un, --al and their kin.
func (j *ReadsJob) DefineCopyFlags(flags *pflag.FlagSet) {
	cli.Group(flags, "Copies of the reads", func() {
		cli.PathVar(flags, &j.unmappedPaths[0], "un", "", "also write unmapped reads to `FILE`, as they came; .gz compresses")
		cli.PathVar(flags, &j.unmappedPaths[1], "un2", "", "write their second mates to `FILE`, and not between the first")
		cli.PathVar(flags, &j.mappedPaths[0], "al", "", "also write mapped reads to `FILE`, likewise")
		cli.PathVar(flags, &j.mappedPaths[1], "al2", "", "write their second mates to `FILE`")
		flags.Var(cli.OneOf(&j.Copies.UnmappedWhen, records.AnyMate, records.BothMates), "un-when", "a pair goes to --un if any mate is unmapped, or only if both are")
	})
}

func (j *ReadsJob) checkCopyFlags() error {
	switch {
	case j.unmappedPaths[0] == "" && j.unmappedPaths[1] != "":
		return cli.Usagef("--un2 needs --un, for the first mates")
	case j.mappedPaths[0] == "" && j.mappedPaths[1] != "":
		return cli.Usagef("--al2 needs --al, for the first mates")
	}
	return nil
}

// createCopies starts those files of --un and --un2, or of --al and --al2, that were named.
func (j *ReadsJob) createCopies(files *records.CopyFiles, paths [2]string) (err error) {
	files.Singles = new(atomic.Int64)
	for i, path := range paths {
		if path == "" {
			continue
		}
		files.Streams[i], err = j.App.CreateStream(path, false)
		if err != nil {
			return err
		}
		cli.WarnOfAlignmentName(j.App.Warn, path, "FASTQ or FASTA", "--un and --al copy reads, and -o writes SAM or BAM")
	}
	return nil
}

// WarnOfSingles says that two files of mates cannot be read side by side, as the next program would.
func (j *ReadsJob) WarnOfSingles() {
	warn := func(paths [2]string, singles int64) {
		if singles > 0 {
			j.App.Warn(fmt.Sprintf("%s also holds %s, and so is out of step with %s; without a file for second mates, all go to one, which -p can read", paths[0], cli.Plural(singles, "single read"), paths[1]))
		}
	}
	warn(j.unmappedPaths, j.Copies.Unmapped.Singles.Load())
	warn(j.mappedPaths, j.Copies.Mapped.Singles.Load())
}
