//go:build !linux

package output

import "os"

func enlargePipe(*os.File) {}
