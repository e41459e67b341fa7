//go:build !gc || go1.27

package dormant

// skipInit leaves an unknown runtime alone. Programs then only start more slowly.
func skipInit() bool { return false }
