package publish

import (
	"io/fs"
	"syscall"
)

func device(info fs.FileInfo) uint64 {
	return uint64(info.Sys().(*syscall.Stat_t).Dev) //nolint:unconvert // Dev is narrower on macOS.
}

func removeIfEmpty(dir string) {
	_ = syscall.Rmdir(dir) // unlike os.Remove, this spares a link to a folder
}
