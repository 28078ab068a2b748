//go:build !linux

package container

// Preload is Verify where the system has no transparent huge pages.
func (f *File) Preload() error { return f.Verify() }
