// Package assets holds Retescope's icon and the fonts that it draws with.
package assets

import _ "embed" // for the icon

//go:generate go run ./internal/mkicon

// Icon is the application's icon, a PNG image 512 pixels square made from icon.svg.
//
//go:embed icon.png
var Icon []byte
