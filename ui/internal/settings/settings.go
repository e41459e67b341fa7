// Package settings keeps what the window remembers between sessions.
//
// The file is one JSON object. A key never changes its meaning, so every release
// reads every file: it takes the keys that it knows and finds sound, and writes
// the others back as they were.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/retescope/retescope/engine/atomicfile"
)

const (
	version   = 1
	maxRecent = 10
)

// The values of Settings.Theme.
const (
	System = "system"
	Light  = "light"
	Dark   = "dark"
)

// The values of Settings.Reload.
const (
	Replay    = "replay"
	KeepFacts = "keep-facts"
)

// The bounds of Settings.TextSize.
const (
	MinTextSize = 10
	MaxTextSize = 24
)

// Settings are the user's choices.
type Settings struct {
	Version int `json:"version"`
	// Recent has the files of each program, the latest program first.
	Recent     [][]string `json:"recent"`
	Theme      string     `json:"theme"`
	Reload     string     `json:"reload"`
	AllowFiles bool       `json:"allow_files"`
	Width      float32    `json:"width"`
	Height     float32    `json:"height"`
	TextSize   float32    `json:"text_size"`
	// Panes has the place of each divider, from 0 to 1.
	Panes map[string]float64 `json:"panes"`

	path string
	read map[string]json.RawMessage
}

// Defaults returns the settings of a new user. They are saved nowhere.
func Defaults() *Settings {
	return &Settings{
		Version: version, Theme: System, Reload: Replay,
		Width: 1280, Height: 720, TextSize: 13, Panes: map[string]float64{},
	}
}

// Path returns where the user's settings are kept.
func Path() (string, error) {
	dir, err := os.UserConfigDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, "retescope", "settings.json"), nil
}

// Load reads the settings at path. They are usable even with an error, which
// says that the file was damaged and where it has been put aside.
func Load(path string) (*Settings, error) {
	s := Defaults()
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return s, err // with no path, so that what could not be read is not overwritten
	}
	s.path = path
	if len(data) == 0 {
		return s, nil
	}
	if err := json.Unmarshal(data, &s.read); err != nil {
		aside := path + ".damaged"
		return s, errors.Join(fmt.Errorf("the settings were damaged, and are kept as %s: %w", aside, err), os.Rename(path, aside))
	}
	_ = json.Unmarshal(data, s) // a key of the wrong type is skipped, and keeps its default
	s.mend()
	return s, nil
}

func (s *Settings) mend() {
	d := Defaults()
	s.Version = max(s.Version, version)
	if s.Theme != Light && s.Theme != Dark {
		s.Theme = d.Theme
	}
	if s.Reload != KeepFacts {
		s.Reload = d.Reload
	}
	if min(s.Width, s.Height) < 300 || max(s.Width, s.Height) > 16384 {
		s.Width, s.Height = d.Width, d.Height
	}
	s.TextSize = min(max(s.TextSize, MinTextSize), MaxTextSize)
	s.Recent = slices.DeleteFunc(s.Recent, func(files []string) bool { return len(files) == 0 || slices.Contains(files, "") })
	for name, offset := range s.Panes {
		if offset >= 0 && offset <= 1 {
			d.Panes[name] = offset
		}
	}
	s.Panes = d.Panes
}

// Remember puts a program at the head of the recent ones.
func (s *Settings) Remember(files []string) {
	s.Recent = slices.DeleteFunc(s.Recent, func(other []string) bool { return slices.Equal(other, files) })
	s.Recent = slices.Insert(s.Recent, 0, slices.Clone(files))
	s.Recent = s.Recent[:min(len(s.Recent), maxRecent)]
}

// Save writes the settings back, all or nothing.
func (s *Settings) Save() error {
	if s.path == "" {
		return nil
	}
	data, err := s.encode()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(s.path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(s.path, data)
}

// encode lays the known keys over those that were read.
func (s *Settings) encode() ([]byte, error) {
	known, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(known, &s.read); err != nil {
		return nil, err
	}
	return json.MarshalIndent(s.read, "", "  ")
}
