package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func write(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "settings.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// load returns only what a file says.
func load(t *testing.T, path string) *Settings {
	s, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	s.path, s.read = "", nil
	return s
}

func TestVersion1Opens(t *testing.T) {
	want := &Settings{
		Version: 1, Theme: Dark, Reload: KeepFacts, AllowFiles: true, Width: 1600, Height: 900, TextSize: 16,
		Recent: [][]string{{"/rules/a.clp", "/rules/b.clp"}, {"/rules/fibonacci.rete"}},
		Panes:  map[string]float64{"left": 0.3},
	}
	if got := load(t, "testdata/version1.json"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestUnsoundValuesFallBackOneByOne(t *testing.T) {
	got := load(t, write(t, `{"theme": 7, "reload": "never", "width": -1, "text_size": 900, "panes": {"left": 8}, "allow_files": true}`))
	want := Defaults()
	want.TextSize, want.AllowFiles = MaxTextSize, true
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSavingKeepsTheKeysOfALaterRelease(t *testing.T) {
	path := write(t, `{"version": 9, "legend": "below"}`)
	s, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	s.Theme = Light
	if err := s.Save(); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	for _, want := range []string{`"version": 9`, `"legend": "below"`, `"theme": "light"`} {
		if !strings.Contains(string(data), want) {
			t.Errorf("%s is missing from %s", want, data)
		}
	}
}

func TestADamagedFileIsPutAside(t *testing.T) {
	const text = `{"theme": "da`
	path := write(t, text)
	s, err := Load(path)
	if err == nil || s.Theme != System {
		t.Errorf("got theme %q and error %v", s.Theme, err)
	}
	if kept, _ := os.ReadFile(path + ".damaged"); string(kept) != text {
		t.Errorf("kept %q", kept)
	}
}

func TestRecentProgramsAreFewAndDistinct(t *testing.T) {
	s := Defaults()
	for i := range 15 {
		s.Remember([]string{fmt.Sprint(i)})
	}
	s.Remember([]string{"12"})
	if got, want := fmt.Sprint(s.Recent), "[[12] [14] [13] [11] [10] [9] [8] [7] [6] [5]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
