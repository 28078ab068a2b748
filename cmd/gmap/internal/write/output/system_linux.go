package output

import (
	"os"

	"golang.org/x/sys/unix"
)

// enlargePipe asks for a buffer that takes a whole batch, so that gmap and its
// reader wake each other less often. A refusal does no harm.
func enlargePipe(pipe *os.File) {
	if conn, err := pipe.SyscallConn(); err == nil {
		conn.Control(func(fd uintptr) { unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
	}
}
