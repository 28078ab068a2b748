package output

import "os"

// Writing is the one step of a job that all threads wait for. On ext4, aligned pieces
// written into reserved space take about half the time of writes as they come.
const (
	pieceSize   = 256 << 10 // larger pieces gain no more, and leave the L2 cache
	reserveSize = 16 << 20
)

// A pieceWriter writes a new file in aligned pieces, and reserves space ahead of them.
type pieceWriter struct {
	file     *os.File
	piece    []byte
	written  int64
	reserved bool
}

func (w *pieceWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		taken := min(len(p)-n, pieceSize-len(w.piece))
		w.piece = append(w.piece, p[n:n+taken]...)
		n += taken
		if len(w.piece) < pieceSize {
			break
		}
		if w.written%reserveSize == 0 && reserve(w.file, w.written, reserveSize) {
			w.reserved = true
		}
		err = w.flush()
	}
	return n, err
}

func (w *pieceWriter) flush() error {
	n, err := w.file.Write(w.piece)
	w.written += int64(n)
	w.piece = w.piece[:0]
	return err
}

// finish writes the last piece, gives back the space beyond it, and syncs the file.
func (w *pieceWriter) finish() error {
	err := w.flush()
	if err == nil && w.reserved {
		err = w.file.Truncate(w.written)
	}
	if err != nil {
		return err
	}
	return syncFile(w.file)
}
