//go:build gc && !go1.27

package graphviz

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"github.com/retescope/retescope/layout/internal/dormant"
)

func TestOnlyTheChildStartsTheLibrary(t *testing.T) {
	for value, want := range map[string]bool{"": false, "1": true} {
		cmd := exec.Command(os.Args[0], "-test.run=^$")
		cmd.Env = append(os.Environ(), "GODEBUG=inittrace=1", dormant.ChildVariable+"="+value)
		out, err := cmd.CombinedOutput()
		if got := bytes.Contains(out, []byte("init github.com/goccy/go-graphviz")); err != nil || got != want {
			t.Errorf("with %q: started %v, want %v; %v\n%s", value, got, want, err, out)
		}
	}
}
