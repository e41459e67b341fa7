package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(text), 0o600))
}

// A spy receives what the watched file holds at each report.
type spy chan string

func watching(t *testing.T, path, text string, begin func(func()) *Watcher) spy {
	t.Helper()
	seen := make(spy, 100)
	w := begin(func() {
		data, err := os.ReadFile(path)
		if err != nil {
			data = []byte("missing")
		}
		seen <- string(data)
	})
	t.Cleanup(w.Close)
	w.Set(map[string]Content{path: ContentOf([]byte(text))})
	return seen
}

// await skips reports of half a save, which come if the writer is slow.
func (s spy) await(t *testing.T, want string) {
	t.Helper()
	for {
		select {
		case got := <-s:
			if got == want {
				return
			}
		case <-time.After(10 * time.Second):
			t.Fatalf("no report of %q", want)
		}
	}
}

func TestEverySaveIsReported(t *testing.T) {
	saves := map[string]func(t *testing.T, path, text string){
		"in place": write,
		"rename over": func(t *testing.T, path, text string) {
			write(t, path+".tmp", text)
			must(t, os.Rename(path+".tmp", path))
		},
		"vim": func(t *testing.T, path, text string) {
			must(t, os.Rename(path, path+"~"))
			write(t, path, text)
			must(t, os.Remove(path+"~"))
		},
		"new folder": func(t *testing.T, path, text string) {
			must(t, os.RemoveAll(filepath.Dir(path)))
			write(t, path, text)
		},
		"link to a new target": func(t *testing.T, path, text string) {
			target := filepath.Join(t.TempDir(), "target.rete")
			write(t, target, text)
			must(t, os.Symlink(target, path+".tmp"))
			must(t, os.Rename(path+".tmp", path))
		},
	}
	ways := map[string]func(func()) *Watcher{
		"notified": New,
		"polled":   func(changed func()) *Watcher { return start(nil, changed) },
	}
	for name, save := range saves {
		for way, begin := range ways {
			for _, linked := range []bool{false, true} {
				t.Run(name+"/"+way+map[bool]string{true: "/behind a link"}[linked], func(t *testing.T) {
					t.Parallel()
					file := filepath.Join(t.TempDir(), "rules", "a.rete")
					write(t, file, "0")
					path := file
					if linked {
						path = filepath.Join(t.TempDir(), "link.rete")
						must(t, os.Symlink(file, path))
					}
					seen := watching(t, path, "0", begin)
					for _, text := range []string{"1", "2", "3"} {
						save(t, file, text)
						seen.await(t, text)
					}
				})
			}
		}
	}
}

func TestMissingFileAndItsReturn(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.rete")
	write(t, path, "rules")
	seen := watching(t, path, "rules", New)
	must(t, os.Remove(path))
	seen.await(t, "missing")
	write(t, path, "rules")
	seen.await(t, "rules")
	write(t, path, "")
	seen.await(t, "")
}

func TestSaveBeforeTheWatchBegan(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.rete")
	write(t, path, "new")
	watching(t, path, "old", New).await(t, "new")
}

func TestSameContentAndNeighboursAreNotReported(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.rete")
	write(t, path, "rules")
	seen := watching(t, path, "rules", New)
	write(t, path+".tmp", "rules")
	must(t, os.Rename(path+".tmp", path))
	write(t, path+".swp", "other")
	select {
	case got := <-seen:
		t.Fatalf("reported %q", got)
	case <-time.After(2 * pollInterval):
	}
}
