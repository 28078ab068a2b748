package fastq

import (
	"errors"
	"io"
)

type bamSource struct{ r io.Reader }

func (s *bamSource) next(*Batch, *Record) error { return errors.New("BAM input is not supported yet") }
