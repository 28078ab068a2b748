//go:build !linux

package output

import "os"

func enlargePipe(*os.File) {}

func reserve(*os.File, int64, int64) {}
