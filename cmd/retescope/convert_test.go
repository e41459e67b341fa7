package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestConvert(t *testing.T) {
	const text = "facts n(1)\n[Double] if n(?x) add m(?x * 2)"
	path := writeTemporary(t, "a.rete", []byte(text))
	for name, want := range map[string]string{"clips": "(m 2)", "ops5": "(m ^arg1 2)"} {
		out := filepath.Join(t.TempDir(), "out") // its language must show from its content
		invoke(t, "", "convert", path, "--to", name, "-o", out).expect(t, exitDone)
		if written, _ := os.ReadFile(out); string(written) != invoke(t, "", "convert", path, "--to", name).stdout {
			t.Errorf("%s: the file differs from the standard output", name)
		}
		if got := invoke(t, "", "run", out, "--facts").expect(t, exitDone).stdout; !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}

	nested := writeTemporary(t, "b.rete", []byte("facts p(f(x))"))
	invoke(t, "", "convert", nested, "--to", "clips").expect(t, exitDone, "b.rete:1:9: warning: CLIPS has no nested terms")
	invoke(t, "", "convert", nested, "--to", "ops5", "-o", path).expect(t, exitProgram, "b.rete:1:9: OPS5 cannot express the nested term f(x)")
	invoke(t, "", "convert", path, "--to", "clips", "-o", filepath.Dir(path)+"/./a.rete").expect(t, exitUsage, "would be lost")
	invoke(t, "", "convert", path, "--to", "jess").expect(t, exitUsage, "--to clips or --to ops5")
	invoke(t, "", "convert", writeTemporary(t, "c.clp", nil), "--to", "ops5").expect(t, exitProgram, "only a program in the .rete notation")
	if kept, _ := os.ReadFile(path); string(kept) != text {
		t.Errorf("the file has become %q", kept)
	}
}
