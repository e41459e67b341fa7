//go:build unix

package wasmcache

import (
	"os"
	"syscall"
)

// ours reports whether only this user can write in dir. What it holds is run as code.
func ours(dir string) bool {
	info, err := os.Lstat(dir)
	if err != nil {
		return false
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && info.IsDir() && int(stat.Uid) == os.Geteuid() && info.Mode().Perm()&0o022 == 0
}
