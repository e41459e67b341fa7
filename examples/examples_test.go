package examples_test

import (
	"io/fs"
	"slices"
	"testing"

	"github.com/retescope/retescope/examples"
)

func TestEveryFileIsListedOnce(t *testing.T) {
	files, err := fs.Glob(examples.FS(), "*")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, e := range examples.All() {
		listed = append(listed, e.Name)
	}
	if slices.Sort(listed); !slices.Equal(listed, files) {
		t.Errorf("All lists %v, but the files are %v", listed, files)
	}
}
