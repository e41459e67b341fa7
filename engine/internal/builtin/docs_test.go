package builtin_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/builtin"
)

func TestManualListsEachFunctionOnce(t *testing.T) {
	listed, name := map[string]int{}, regexp.MustCompile("`([^`]+)`")
	for line := range strings.Lines(readFile(t, "../../../docs/clips-functions.md")) {
		if !strings.HasPrefix(line, "|") {
			continue
		}
		for _, match := range name.FindAllStringSubmatch(line, -1) {
			listed[match[1]]++
			if later := strings.Contains(line, "later versions"); builtin.Lookup(match[1]) == nil {
				t.Errorf("the manual lists %s, which does not exist", match[1])
			} else if builtin.IsExtension(match[1]) != later {
				t.Errorf("the manual is wrong about whether CLIPS 6.30 has %s", match[1])
			}
		}
	}
	for _, name := range builtin.Names() {
		if listed[name] != 1 {
			t.Errorf("the manual lists %s %d times", name, listed[name])
		}
	}
}
