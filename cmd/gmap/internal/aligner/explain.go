package aligner

import (
	"errors"
	"os"
	"strings"
	"sync/atomic"

	"github.com/gmap/gmap/io/fastq"
)

// An explainer passes on what the aligners of all threads say of one read.
type explainer struct {
	name  []byte // as in SAM
	spoke atomic.Bool
}

func (e *explainer) Write(text []byte) (int, error) {
	e.spoke.Store(true)
	return os.Stderr.Write(text)
}

// setExplained takes a read's name as SAM has it, or its header line.
func (j *Job) setExplained(text string) error {
	words := strings.Fields(strings.TrimLeft(text, "@>"))
	if len(words) == 0 {
		return errors.New("want a read's name")
	}
	j.Options.explainer = &explainer{name: fastq.TrimName([]byte(words[0]))}
	return nil
}

func (j *Job) warnIfUnexplained() {
	if e := j.Options.explainer; e != nil && !e.spoke.Load() {
		j.App.Warn("--explain: no read is called " + string(e.name) + "; give its name as SAM has it")
	}
}
