//go:build !unix

package wasmcache

// ours trusts the system, whose cache and temporary folders are the user's own.
func ours(string) bool { return true }
