//go:build !linux

package main

// These have nothing to ask of this system.

func useHugePages(uint64) {}
func dropStartupPages()   {}
