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

// reserve allocates a stretch of a file on ext4, which otherwise accounts for each block as it is written. That is a
// quarter of the cost of writing, which all threads wait for. Some other file systems would stop compressing. A refusal does no harm.
func reserve(file *os.File, start, end int64) {
	if conn, err := file.SyscallConn(); err == nil {
		conn.Control(func(fd uintptr) {
			var system unix.Statfs_t
			if unix.Fstatfs(int(fd), &system) == nil && system.Type == unix.EXT4_SUPER_MAGIC {
				unix.Fallocate(int(fd), unix.FALLOC_FL_KEEP_SIZE, start, end-start)
			}
		})
	}
}
