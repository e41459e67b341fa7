package source

import (
	"iter"
	"strings"
)

// longestSuggestion keeps the quadratic comparison away from absurd names.
const longestSuggestion = 100

// Nearest returns the candidate that name is most likely a misspelling of, or "".
// The choice does not depend on the order of the candidates.
func Nearest(name string, candidates iter.Seq[string]) string {
	if len(name) > longestSuggestion {
		return ""
	}
	best, least := "", max(1, (len([]rune(name))+1)/3)+1
	for candidate := range candidates {
		if candidate == name || len(candidate) > longestSuggestion {
			continue
		}
		d := Distance(strings.ToLower(name), strings.ToLower(candidate))
		if d < len([]rune(name)) && (d < least || d == least && candidate < best) {
			best, least = candidate, d
		}
	}
	return best
}

// Suggest returns the end of a message that offers the likely right spelling, with prefix before it, or "".
func Suggest(prefix, name string, candidates iter.Seq[string]) string {
	if near := Nearest(name, candidates); near != "" {
		return "; did you mean " + prefix + near + "?"
	}
	return ""
}

// Distance counts the insertions, deletions, replacements and swaps of
// neighbouring characters that turn a into b.
func Distance(a, b string) int {
	s, t := []rune(a), []rune(b)
	older, above, row := make([]int, len(t)+1), make([]int, len(t)+1), make([]int, len(t)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(s); i++ {
		older, above, row = above, row, older
		row[0] = i
		for j := 1; j <= len(t); j++ {
			replace := above[j-1]
			if s[i-1] != t[j-1] {
				replace++
			}
			row[j] = min(replace, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && s[i-1] == t[j-2] && s[i-2] == t[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(t)]
}
