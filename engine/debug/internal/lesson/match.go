package lesson

import (
	"regexp"
	"strings"
)

var (
	spaces  = regexp.MustCompile(`\s+`)
	padding = regexp.MustCompile(` ?([(),=<>+*/]|\.\.\.) ?`)
)

// squeeze removes the spaces and the letter case that do not tell two texts of a program apart.
func squeeze(text string) string {
	return padding.ReplaceAllString(spaces.ReplaceAllString(strings.ToLower(strings.TrimSpace(text)), " "), "$1")
}

// Like returns a test for the texts that a lesson means by one of its own, in which "..." stands for anything.
func Like(pattern string) func(text string) bool {
	pieces := strings.Split(squeeze(pattern), "...")
	return func(text string) bool {
		rest, ok := strings.CutPrefix(squeeze(text), pieces[0])
		if len(pieces) == 1 {
			return ok && rest == ""
		}
		for _, piece := range pieces[1 : len(pieces)-1] {
			if ok {
				_, rest, ok = strings.Cut(rest, piece)
			}
		}
		return ok && strings.HasSuffix(rest, pieces[len(pieces)-1])
	}
}
