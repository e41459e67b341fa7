package assets

import (
	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
)

// Font and BoldFont are DejaVu Sans Condensed in TrueType form. They cover
// Latin, Greek, Cyrillic and the signs of logic and arithmetic.
var (
	Font     = dejavusanscondensed.TTF
	BoldFont = dejavusanscondensedbold.TTF
)
