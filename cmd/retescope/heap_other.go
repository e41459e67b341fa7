//go:build !linux

package main

// useHugePages has nothing to ask of this system.
func useHugePages() {}
